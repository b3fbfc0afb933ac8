package dev.layeredconfig.internal.convert;

import java.lang.reflect.Parameter;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.util.Set;

import dev.layeredconfig.internal.written.NumberChanges;
import org.jspecify.annotations.Nullable;

import org.springframework.core.ResolvableType;
import org.springframework.core.convert.ConversionService;
import org.springframework.core.convert.TypeDescriptor;
import org.springframework.util.ClassUtils;
import org.springframework.util.unit.DataSize;

/**
 * Converts the text of a number, boolean, string, enum, duration or size with the
 * conversion services that Boot's binder would use, but without a binder.
 */
public record SimpleValueConverter(ConversionService service, TypeDescriptor target) {

	private static final TypeDescriptor TEXT = TypeDescriptor.valueOf(String.class);

	private static final Set<Class<?>> TYPES = Set.of(String.class, Boolean.class, Byte.class, Short.class,
			Integer.class, Long.class, Float.class, Double.class, BigInteger.class, BigDecimal.class, Duration.class,
			DataSize.class);

	public static boolean isSimple(Class<?> type) {
		return type.isEnum() || TYPES.contains(ClassUtils.resolvePrimitiveIfNecessary(type));
	}

	/** Returns null unless the type is simple and no property editor would take part. */
	public static @Nullable SimpleValueConverter of(Parameter parameter, BinderCustomizations customizations) {
		Class<?> type = parameter.getType();
		if (!isSimple(type) || customizations.hasEditorFor(type)) {
			return null;
		}
		TypeDescriptor target = new TypeDescriptor(ResolvableType.forClass(type), null,
				parameter.getDeclaredAnnotations());
		return customizations.services()
			.stream()
			.filter((service) -> service.canConvert(TEXT, target))
			.findFirst()
			.map((service) -> new SimpleValueConverter(service, target))
			.orElse(null);
	}

	/** Returns null if the binder might make something else of the text, or refuse it. */
	public @Nullable Object convert(String text) {
		if (text.isEmpty() || text.contains("${")) {
			return null;
		}
		if (this.target.getType() == String.class) {
			return text;
		}
		Object value = this.service.convert(text, TEXT, this.target);
		return (value != null && NumberChanges.faultOf(text, value) == null) ? value : null;
	}

}
