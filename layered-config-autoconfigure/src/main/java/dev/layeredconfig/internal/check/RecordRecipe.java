package dev.layeredconfig.internal.check;

import java.lang.reflect.Constructor;
import java.lang.reflect.Parameter;
import java.net.URI;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.Period;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.Stream;

import dev.layeredconfig.Secret;
import dev.layeredconfig.Timeout;
import dev.layeredconfig.annotation.ParseWith;
import dev.layeredconfig.internal.bind.BindNode;
import dev.layeredconfig.internal.convert.BinderCustomizations;
import dev.layeredconfig.internal.convert.SimpleValueConverter;
import dev.layeredconfig.internal.schema.Shape;
import dev.layeredconfig.internal.schema.Shape.Field;
import org.jspecify.annotations.Nullable;

import org.springframework.core.KotlinDetector;
import org.springframework.util.ReflectionUtils;
import org.springframework.validation.Validator;

/**
 * The arguments that a record was constructed from, for making it again with a few of
 * them replaced. There is a recipe only if all arguments are immutable, so that the two
 * records can share them.
 */
public final class RecordRecipe {

	private static final Set<Class<?>> OTHER_IMMUTABLE_TYPES = Set.of(Secret.class, Timeout.class, Character.class,
			URI.class, UUID.class, Path.class, Period.class, Locale.class, Charset.class, ZoneId.class);

	private final Constructor<?> constructor;

	private final List<Argument> arguments;

	private final Predicate<Object> constraints;

	private RecordRecipe(Constructor<?> constructor, List<Argument> arguments, Predicate<Object> constraints) {
		this.constructor = constructor;
		this.arguments = arguments;
		this.constraints = constraints;
	}

	/** Returns the recipe of a node that was bound without problems, if it has one. */
	static @Nullable RecordRecipe of(BindNode node, Validation validation, BinderCustomizations customizations) {
		BindNode.Outcome outcome = node.outcome();
		if (!(outcome.shape() instanceof Shape.Fields record) || !(outcome.result() instanceof Record made)
				|| made instanceof Validator || KotlinDetector.isKotlinType(made.getClass())
				|| outcome.resolved() != null) {
			return null;
		}
		Constructor<?> constructor = Objects.requireNonNull(record.constructor());
		List<Argument> arguments = new ArrayList<>();
		for (Parameter parameter : constructor.getParameters()) {
			BindNode child = node.child(record.fields().get(arguments.size()));
			Argument argument = (child != null) ? argumentOf(child, parameter, validation, customizations) : null;
			if (argument == null) {
				return null;
			}
			arguments.add(argument);
		}
		ReflectionUtils.makeAccessible(constructor);
		RecordRecipe recipe = new RecordRecipe(constructor, arguments, validation.constraintsOf(node));
		return SameValues.test(made, recipe.make(Map.of())) ? recipe : null;
	}

	private static @Nullable Argument argumentOf(BindNode node, Parameter parameter, Validation validation,
			BinderCustomizations customizations) {
		BindNode.Outcome outcome = node.outcome();
		Field field = Objects.requireNonNull(outcome.field());
		Class<?> type = parameter.getType();
		Object value = outcome.result();
		// Boot applies such a default itself, so the node does not have it.
		if (value == null && field.defaults() != null) {
			return null;
		}
		// A parser may answer differently each time, as one that reads a file does.
		if (field.annotation(ParseWith.class) != null) {
			return null;
		}
		String key = outcome.key().toString();
		if (type.isRecord() && !OTHER_IMMUTABLE_TYPES.contains(type)) {
			RecordRecipe nested = (value != null) ? of(node, validation, customizations) : null;
			return (value == null || nested != null) ? new Argument(key, value, null, nested) : null;
		}
		if (!SimpleValueConverter.isSimple(type) && !OTHER_IMMUTABLE_TYPES.contains(type)) {
			return null;
		}
		return new Argument(key, (value != null) ? value : Field.zeroOf(type),
				node.hasRulesOfOurs() ? null : SimpleValueConverter.of(parameter, customizations), null);
	}

	/** Returns the keys whose values {@link #make} can replace. */
	public Stream<String> replaceableKeys() {
		return this.arguments.stream()
			.flatMap((argument) -> (argument.nested() != null) ? argument.nested().replaceableKeys()
					: (argument.converter() != null) ? Stream.of(argument.key()) : Stream.empty());
	}

	/**
	 * Makes and validates the record.
	 * @param texts new values for some of the {@link #replaceableKeys}
	 * @return null if anything is amiss, which only a full bind can put into words
	 */
	public @Nullable Object make(Map<String, Object> texts) {
		try {
			@Nullable Object[] values = new Object[this.arguments.size()];
			for (int i = 0; i < values.length; i++) {
				Argument argument = this.arguments.get(i);
				boolean replaced = argument.isReplacedBy(texts);
				values[i] = replaced ? argument.make(texts) : argument.value();
				if (replaced && values[i] == null) {
					return null;
				}
			}
			Object record = this.constructor.newInstance(values);
			return this.constraints.test(record) ? record : null;
		}
		catch (ReflectiveOperationException | RuntimeException ex) {
			return null;
		}
	}

	/**
	 * One argument of the constructor.
	 *
	 * @param converter makes another value; null if it cannot be replaced
	 * @param nested the recipe of a value that is a record
	 */
	private record Argument(String key, @Nullable Object value, @Nullable SimpleValueConverter converter,
			@Nullable RecordRecipe nested) {

		boolean isReplacedBy(Map<String, Object> texts) {
			return (this.nested != null) ? this.nested.arguments.stream().anyMatch((each) -> each.isReplacedBy(texts))
					: texts.containsKey(this.key);
		}

		@Nullable Object make(Map<String, Object> texts) {
			return (this.nested != null) ? this.nested.make(texts)
					: (this.converter != null && texts.get(this.key) instanceof String text)
							? this.converter.convert(text) : null;
		}

		@Override
		public String toString() {
			return this.key;
		}

	}

}
