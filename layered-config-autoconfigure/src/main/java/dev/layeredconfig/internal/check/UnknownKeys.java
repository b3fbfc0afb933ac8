package dev.layeredconfig.internal.check;

import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.bind.BindTask;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.key.MalformedKey;
import dev.layeredconfig.internal.key.Spelling;
import dev.layeredconfig.internal.schema.ClassProperty;
import dev.layeredconfig.internal.schema.KeyPath;
import dev.layeredconfig.internal.schema.PropertiesTypes;
import dev.layeredconfig.internal.schema.Schema;
import dev.layeredconfig.internal.schema.Shape;
import dev.layeredconfig.internal.schema.Shape.Field;
import dev.layeredconfig.internal.settings.Settings;
import dev.layeredconfig.internal.stack.Source;
import dev.layeredconfig.internal.stack.Stack;
import dev.layeredconfig.internal.stack.Value;
import org.jspecify.annotations.Nullable;

/** Finds keys that nothing reads, and the keys that were probably meant. */
public record UnknownKeys(PropertiesTypes types) {
	/**
	 * Reports the unknown keys under the prefix of a type that is strict, or does not
	 * ignore them.
	 */
	void checkRecord(BindTask task) {
		Schema schema = task.schema();
		boolean closed = !schema.properties().ignoreUnknownFields();
		for (Source source : task.sources().withKeys()) {
			for (Key key : source.keysBelow(schema.prefix())) {
				KeyPath path = KeyPath.follow(schema, key);
				if (path.known() || !(path.strict() || closed) || belongsElsewhere(schema, key)) {
					continue;
				}
				String meant = suggestion(schema, key);
				Value value = source.find(key);
				// Plain variables are shared with everything else on the machine.
				boolean shared = source.info().variables();
				boolean nearMiss = meant != null && !Key.of(meant).hasSameLetters(key);
				if (value != null && (!shared || nearMiss) && !isDeclaredElsewhere(schema, key)) {
					task.problems()
						.react(shared ? Settings.Reaction.WARN
								: closed ? Settings.Reaction.FAIL : task.inputs().settings().unknownKeys(),
								problem(key, value.origin(), meant,
										MalformedKey.of(value.name(), source.contents().keySet())));
				}
			}
		}
	}

	/**
	 * Returns the problem of an override's key, or null if something reads it.
	 * @param only the one record that the override is for; null if it is for the whole
	 * application
	 */
	public @Nullable Problem checkOverride(Key key, @Nullable Schema only, Stack stack) {
		if (key.isSetting()) {
			return new Problem(Problem.Kind.UNTRUSTED, key.toString(), null, Settings.NOT_OVERRIDABLE);
		}
		Collection<Schema> records = (only != null) ? List.of(only) : this.types.records();
		if (records.stream().anyMatch((schema) -> reads(schema, key)) || (only == null && mayBeRead(key, stack))) {
			return null;
		}
		return problem(key, null,
				records.stream()
					.map((schema) -> suggestion(schema, key))
					.filter(Objects::nonNull)
					.findFirst()
					.orElse(null),
				MalformedKey.of(key.toString(), Set.of()));
	}

	private boolean mayBeRead(Key key, Stack stack) {
		// Without an application context, no record is known until one has been asked
		// for.
		return (this.types.records().isEmpty() && this.types.classes().isEmpty())
				|| stack.lookUp(key.toString()) != null || stack.holds(key) || key.isBelow(Key.of("logging.level"))
				|| isRead(key);
	}

	/** Tells whether any properties type reads a key. */
	public boolean isRead(Key key) {

		return this.types.all()
			.anyMatch((schema) -> schema.hasOurConversions() ? reads(schema, key)
					: key.isBelow(schema.prefix()) && ClassProperty.allOf(schema.root().type())
						.stream()
						.anyMatch((property) -> key.isAtOrBelow(schema.prefix().append(property.key()))));
	}

	private static boolean reads(Schema record, Key key) {
		return KeyPath.follow(record, key).known() || record.borrows(key);
	}

	private static Problem problem(Key key, @Nullable String origin, @Nullable String meant,
			@Nullable MalformedKey malformed) {
		String advice = (malformed != null) ? malformed.advice()
				: (meant != null) ? "did you mean " + meant + "?" : "remove it, or add it to a record";
		return new Problem(Problem.Kind.UNKNOWN_KEY, (malformed != null) ? malformed.shown() : key.toString(), origin,
				"unknown key" + ((origin != null) ? " at " + origin : "") + "; " + advice);
	}

	private boolean belongsElsewhere(Schema schema, Key key) {
		return isRead(key) || this.types.all()
			.anyMatch((other) -> other.prefix().isBelow(schema.prefix()) && key.isAtOrBelow(other.prefix()));
	}

	/** A record that a test slice or a condition left out still owns its keys. */
	private boolean isDeclaredElsewhere(Schema schema, Key key) {
		return this.types.descriptions()
			.declarers(key)
			.stream()
			.anyMatch((type) -> schema.objects()
				.stream()
				.flatMap(
						(own) -> Stream.<Class<?>>iterate(own.type().toClass(), Objects::nonNull, Class::getSuperclass))
				.noneMatch((own) -> own.getName().equals(type)));
	}

	/** Returns the key with some segments as one map key, if that gives it a meaning. */
	private static @Nullable String withDottedMapKey(Schema schema, Key key) {
		for (int start = schema.prefix().size() + 1; start <= KeyPath.follow(schema, key).depth(); start++) {
			Key map = key.slice(0, start);
			for (int end = start + 2; end <= key.size()
					&& KeyPath.follow(schema, map).shape() instanceof Shape.MapOf; end++) {
				Key joined = map.append(key.slice(start, end).inBrackets()).append(key.from(end));
				KeyPath path = KeyPath.follow(schema, joined);
				if (path.known() && path.shape() instanceof Shape.Scalar) {
					return joined.toString();
				}
			}
		}
		return null;
	}

	private static @Nullable String suggestion(Schema schema, Key key) {
		KeyPath path = KeyPath.follow(schema, key);
		if (path.shape() instanceof Shape.Fields record && path.depth() < key.size()) {
			List<String> fields = record.fields().stream().map(Field::name).toList();
			Key above = key.slice(0, path.depth());
			String whole = Spelling.closest(key.from(path.depth()).toString(), fields);
			String first = Spelling.closest(key.word(path.depth()), fields);
			Key mended = (whole != null) ? above.append(whole)
					: (first != null) ? above.append(first).append(key.from(path.depth() + 1)) : null;
			if (mended != null && KeyPath.follow(schema, mended).known()) {
				return mended.toString();
			}
		}
		String dotted = withDottedMapKey(schema, key);
		if (dotted != null) {
			return dotted;
		}
		List<String> keys = schema.keys().stream().filter(Schema.Place::concrete).map(Schema.Place::key).toList();
		String close = Spelling.closest(key.toString(), keys);
		return (close != null || path.shape() == null) ? close
				: keys.stream()
					.filter((each) -> Key.of(each).from(Key.of(each).size() - 1).equals(key.from(key.size() - 1)))
					.findFirst()
					.orElse(null);
	}
}
