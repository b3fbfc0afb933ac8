package dev.layeredconfig.internal.report;

import java.lang.annotation.Annotation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.layeredconfig.annotation.DefaultFrom;
import dev.layeredconfig.annotation.EnvName;
import dev.layeredconfig.annotation.Fixed;
import dev.layeredconfig.annotation.OneOf;
import dev.layeredconfig.annotation.OnlyFrom;
import dev.layeredconfig.annotation.RenamedFrom;
import dev.layeredconfig.annotation.RequiredIf;
import dev.layeredconfig.internal.key.Spelling;
import dev.layeredconfig.internal.schema.Descriptions;
import dev.layeredconfig.internal.schema.InitialValues;
import dev.layeredconfig.internal.schema.Schema;
import dev.layeredconfig.internal.schema.Shape;
import dev.layeredconfig.internal.schema.Shape.Field;
import dev.layeredconfig.internal.secrecy.Credentials;
import dev.layeredconfig.internal.secrecy.SecretTexts;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.bind.DataObjectPropertyName;

/**
 * The documentation of some properties types, as rows that the commands print. It holds
 * no configured value.
 *
 * @param variables returns the variable that sets a key
 */
public record Manual(List<Schema> records, Descriptions descriptions, UnaryOperator<String> variables) {

	public List<Row> rows(Schema schema) {
		return schema.keys().stream().map(this::row).toList();
	}

	Row row(Schema.Place key) {
		Field field = key.field();
		EnvName variable = field.annotation(EnvName.class);
		RenamedFrom renamed = field.annotation(RenamedFrom.class);
		DefaultFrom from = field.annotation(DefaultFrom.class);
		String fallback = defaultOf(key.key(), field);
		String description = Stream
			.of(this.descriptions.of(field), (key.variant() != null) ? "For type " + key.variant() + "." : null,
					(renamed != null) ? "Formerly " + renamed.value() + "." : null)
			.filter(Objects::nonNull)
			.collect(Collectors.joining(" "));
		String name = key.key() + ((field.shape() instanceof Shape.Variants) ? "." + Shape.Variants.KEY : "");
		OnlyFrom only = inherited(key, OnlyFrom.class);
		boolean byVariable = only == null || Arrays.stream(only.value()).anyMatch(Set.of("env", "dotenv")::contains);
		return new Row(name,
				(field.shape() instanceof Shape.Variants) ? "String" : withoutPackages(field.shape().type().toString()),
				(from != null) ? "${" + from.value() + ((fallback != null) ? ":" + fallback : "") + "}" : fallback,
				required(key), constraints(key),
				!byVariable ? null : (variable != null) ? variable.value() : this.variables.apply(name), description,
				field.secret() || Credentials.isNamedLikeOne(key.key()));
	}

	static String withoutPackages(String type) {
		return type.replaceAll("[\\w.]+[.$]", "");
	}

	/** Gives a default that may be shown, or null. */
	@Nullable String defaultOf(String key, Field field) {
		List<String> defaults = InitialValues.defaultsOf(field);
		if (defaults == null || defaults.isEmpty()) {
			return null;
		}
		String text = String.join(",", defaults);
		boolean harmless = field.shape().type().toClass() != String.class && field.shape() instanceof Shape.Scalar;
		return (field.secret() || (!harmless && Credentials.isNamedLikeOne(key))
				|| !Credentials.withoutUrlPassword(text).equals(text)) ? SecretTexts.MASK : text;
	}

	private static String required(Schema.Place key) {
		RequiredIf condition = key.field().annotation(RequiredIf.class);
		if (condition != null) {
			return "if " + DataObjectPropertyName.toDashedForm(condition.field()) + " is "
					+ String.join(" or ", condition.is());
		}
		boolean constrained = key.field().defaults() == null && !key.field().initialized()
				&& Constraint.on(key.field())
					.stream()
					.anyMatch((constraint) -> Set.of("NotNull", "NotBlank", "NotEmpty").contains(constraint.name()));
		if (!constrained && !(key.strict() && key.field().required())) {
			return "no";
		}
		for (Schema.Place above = key.parent(); above != null; above = above.parent()) {
			if (above.field().mayBeAbsent()) {
				return "if " + above.key() + " is set";
			}
		}
		return (key.variant() != null) ? "if type is " + key.variant() : key.concrete() ? "yes" : "in each entry";
	}

	private static List<String> constraints(Schema.Place key) {
		Field field = key.field();
		List<String> words = new ArrayList<>();
		Constraint.on(field).forEach((constraint) -> words.add(constraint.words()));
		Constraint.onElements(field)
			.forEach((constraint) -> words.add((field.isOptionalType() ? "" : "each ") + constraint.words()));
		List<String> choices = choices(field, field.shape());
		if (!choices.isEmpty()) {
			words.add("one of " + String.join(", ", choices));
		}
		OnlyFrom only = inherited(key, OnlyFrom.class);
		if (only != null) {
			words.add("only from " + String.join(" or ", only.value()));
		}
		if (inherited(key, Fixed.class) != null) {
			words.add("fixed at start-up");
		}
		return words;
	}

	static List<String> choices(@Nullable Field field, Shape shape) {
		OneOf allowed = (field != null) ? field.annotation(OneOf.class) : null;

		if (allowed != null) {
			return List.of(allowed.value());
		}
		if (shape instanceof Shape.Variants variants) {
			return List.copyOf(variants.byName().keySet());
		}
		return shape.type().toClass().isEnum() ? Spelling.constants(shape.type().toClass()) : List.of();
	}

	private static <A extends Annotation> @Nullable A inherited(Schema.Place start, Class<A> type) {
		for (Schema.Place key = start; key != null; key = key.parent()) {
			A own = key.field().annotation(type);
			A found = (own != null) ? own : key.field().declaration().owner().getAnnotation(type);
			if (found != null) {
				return found;
			}
		}
		return null;
	}

	/**
	 * One key.
	 *
	 * @param required yes, no, or the condition
	 * @param variable null if no variable may set it
	 */
	public record Row(String key, String type, @Nullable String defaultValue, String required, List<String> constraints,
			@Nullable String variable, String description, boolean secret) {
	}

}
