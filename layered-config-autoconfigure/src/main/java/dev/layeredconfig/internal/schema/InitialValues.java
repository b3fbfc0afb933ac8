package dev.layeredconfig.internal.schema;

import java.lang.reflect.Constructor;
import java.time.Duration;
import java.time.Period;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

import dev.layeredconfig.Secret;
import dev.layeredconfig.Timeout;
import dev.layeredconfig.internal.key.Spelling;
import dev.layeredconfig.internal.schema.Shape.Field;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.BeanInstantiationException;
import org.springframework.beans.BeanUtils;
import org.springframework.util.unit.DataSize;

/**
 * Reads the defaults that only an instance shows: initializers and Kotlin's default
 * arguments.
 */
public final class InitialValues {

	private static final ClassValue<Optional<Object>> UNBOUND = new ClassValue<>() {
		@Override
		protected Optional<Object> computeValue(Class<?> type) {
			try {
				return (OurAnnotations.areWithin(type) || SelfContainedClasses.contains(type))
						? Optional.of(instantiate(type)) : Optional.empty();
			}
			catch (NoSuchMethodException | BeanInstantiationException ex) {
				return Optional.empty();
			}
		}
	};

	private InitialValues() {
	}

	/** For an argument that is null, Kotlin takes the default. */
	private static Object instantiate(Class<?> type) throws NoSuchMethodException {
		Constructor<?> primary = BeanUtils.findPrimaryConstructor(type);
		return (primary != null) ? BeanUtils.instantiateClass(primary, new Object[primary.getParameterCount()])
				: BeanUtils.instantiateClass(type.getDeclaredConstructor());
	}

	/**
	 * Tells whether an instance of a field's class can be made to read its default from.
	 */
	public static boolean isReadable(Field field) {
		return UNBOUND.get(field.declaration().owner()).isPresent();
	}

	/**
	 * Returns what a field's initializer or default argument gives, if that is readable.
	 */
	public static @Nullable Object valueOf(Field field) {
		return UNBOUND.get(field.declaration().owner()).map(field.declaration()::valueIn).orElse(null);
	}

	/**
	 * Returns the values of {@code @DefaultValue}, or else of an initializer; null if
	 * there is none, or if it cannot be read without a risk of effects.
	 */
	public static @Nullable List<String> defaultsOf(Field field) {
		if (!field.initialized() || field.defaults() != null) {
			return field.defaults();
		}
		Object value = valueOf(field);
		List<Object> values = (value instanceof Collection<?> elements) ? new ArrayList<>(elements)
				: (value instanceof Object[] array) ? Arrays.asList(array) : Stream.ofNullable(value).toList();
		return (!values.isEmpty() && values.stream().allMatch(InitialValues::isPlain))
				? values.stream().map(InitialValues::text).toList() : null;
	}

	private static boolean isPlain(@Nullable Object value) {
		return value != null && (BeanUtils.isSimpleValueType(value.getClass()) || value instanceof Duration
				|| value instanceof Period || value instanceof DataSize || value instanceof Timeout
				|| value instanceof Secret);
	}

	private static String text(Object value) {
		if (value instanceof Enum<?> constant) {
			return Spelling.constant(constant);
		}
		if (value instanceof Duration duration && duration.toNanosPart() % 1_000_000 == 0) {
			return inLargestUnit(duration.toMillis(), List.of("ms", "s", "m", "h", "d"), 1000, 60, 60, 24);
		}
		if (value instanceof DataSize size) {
			return inLargestUnit(size.toBytes(), List.of("B", "KB", "MB", "GB", "TB"), 1024, 1024, 1024, 1024);
		}
		return (value instanceof Class<?> type) ? type.getName() : value.toString();
	}

	private static String inLargestUnit(long smallest, List<String> units, int... factors) {
		long amount = smallest;
		int unit = 0;
		while (unit < factors.length && amount != 0 && amount % factors[unit] == 0) {
			amount /= factors[unit++];
		}
		return amount + units.get(unit);
	}

}
