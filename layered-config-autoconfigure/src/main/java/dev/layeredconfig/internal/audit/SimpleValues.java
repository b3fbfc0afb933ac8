package dev.layeredconfig.internal.audit;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

import dev.layeredconfig.internal.convert.ConversionMessages;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.schema.Metadata;
import dev.layeredconfig.internal.stack.Resolved;
import dev.layeredconfig.internal.stack.Stack;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.MapConfigurationPropertySource;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;
import org.springframework.util.NumberUtils;
import org.springframework.util.StringUtils;
import org.springframework.util.unit.DataSize;

/**
 * Tries a value against the type that metadata gives, if no custom converter is likely.
 */
record SimpleValues(Stack stack, KeyNode metadata, ClassLoader classLoader) {

	/** What another library, or Spring's expression language, replaces later. */
	private static final Pattern REPLACED_LATER = Pattern.compile("ENC\\(|\\{cipher}|[#$]\\{");

	@Nullable AuditFinding check(WrittenKey written) {
		Key key = written.value().key();
		// DEBUG and TRACE also belong to other programs.
		if ((written.shared() && key.size() == 1) || !this.stack.wins(written.value().source(), key)) {
			return null;
		}
		List<@Nullable String> types = new KeyWalk(List.of(this.metadata), key, written.variable())
			.propertiesAt(key.size())
			.stream()
			.filter((property) -> !property.isRemoved())
			.<@Nullable String>map(Metadata.Property::type)
			.distinct()
			.toList();
		String name = (types.size() == 1) ? types.get(0) : null;
		ResolvableType type = (name != null) ? TypeKeys.load(name, this.classLoader) : null;
		return (type != null && isSimple(type.toClass())) ? convert(written, type) : null;
	}

	private static boolean isSimple(Class<?> type) {
		Class<?> boxed = ClassUtils.resolvePrimitiveIfNecessary(type);
		return boxed.isEnum() || boxed == Boolean.class || boxed == Duration.class || boxed == DataSize.class
				|| NumberUtils.STANDARD_NUMBER_TYPES.contains(boxed);
	}

	private @Nullable AuditFinding convert(WrittenKey written, ResolvableType type) {
		Resolved resolved = this.stack.resolve(written.value());
		String text = resolved.text();
		if (!StringUtils.hasText(text) || resolved.unavailable() || resolved.fault() != null
				|| REPLACED_LATER.matcher(text).find()) {
			return null;
		}
		try {
			Object value = (resolved.content() instanceof Number || resolved.content() instanceof Boolean)
					? resolved.content() : text;
			new Binder(new MapConfigurationPropertySource(Map.of("value", value))).bind("value", Bindable.of(type));
			return null;
		}
		catch (BindException ex) {
			return written.finding(AuditFinding.Kind.INVALID_VALUE,
					ConversionMessages.notConvertible(type, "", null, ex));
		}
	}

}
