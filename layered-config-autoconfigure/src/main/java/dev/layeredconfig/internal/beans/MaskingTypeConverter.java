package dev.layeredconfig.internal.beans;

import java.lang.reflect.Field;
import java.util.function.Function;

import dev.layeredconfig.internal.application.ApplicationConfig;
import dev.layeredconfig.internal.secrecy.SecretTexts;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.SimpleTypeConverter;
import org.springframework.beans.TypeConverter;
import org.springframework.beans.TypeMismatchException;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.core.MethodParameter;
import org.springframework.core.convert.TypeDescriptor;

/** Converts injected values as Spring does, but a failure does not quote a secret. */
record MaskingTypeConverter(DefaultListableBeanFactory beans, ApplicationConfig config) implements TypeConverter {

	static void install(DefaultListableBeanFactory beans, ApplicationConfig config) {
		// Spring makes a new converter for each call, unless the application has set its
		// own.
		TypeConverter first = beans.getTypeConverter();
		boolean standard = first != beans.getTypeConverter();
		if (standard) {
			beans.setTypeConverter(new MaskingTypeConverter(beans, config));
		}
	}

	@Override
	public <T> @Nullable T convertIfNecessary(@Nullable Object value, @Nullable Class<T> type) {
		return convert(value, type, (converter) -> converter.convertIfNecessary(value, type));
	}

	@Override
	public <T> @Nullable T convertIfNecessary(@Nullable Object value, @Nullable Class<T> type,
			@Nullable MethodParameter parameter) {
		return convert(value, type, (converter) -> converter.convertIfNecessary(value, type, parameter));
	}

	@Override
	public <T> @Nullable T convertIfNecessary(@Nullable Object value, @Nullable Class<T> type, @Nullable Field field) {
		return convert(value, type, (converter) -> converter.convertIfNecessary(value, type, field));
	}

	@Override
	public <T> @Nullable T convertIfNecessary(@Nullable Object value, @Nullable Class<T> type,
			@Nullable TypeDescriptor descriptor) {
		return convert(value, type, (converter) -> converter.convertIfNecessary(value, type, descriptor));
	}

	private <T> @Nullable T convert(@Nullable Object value, @Nullable Class<T> type,
			Function<TypeConverter, @Nullable T> conversion) {
		SimpleTypeConverter converter = new SimpleTypeConverter();
		converter.setConversionService(this.beans.getConversionService());
		this.beans.copyRegisteredEditorsTo(converter);
		try {
			return conversion.apply(converter);
		}
		catch (TypeMismatchException ex) {
			SecretTexts secrets = this.config.generation().inEffect().redaction().texts();
			if (value instanceof String text && (secrets.isSecret(text) || secrets.occurIn(text))) {
				throw new TypeMismatchException(SecretTexts.MASK, type,
						new IllegalArgumentException("the value is secret, so it is not shown"));
			}
			throw ex;
		}
	}

}
