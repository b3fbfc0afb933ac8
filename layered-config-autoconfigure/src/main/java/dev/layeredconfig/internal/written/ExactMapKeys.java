package dev.layeredconfig.internal.written;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;

import dev.layeredconfig.Problem;
import dev.layeredconfig.annotation.Strict;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.key.MalformedKey;
import dev.layeredconfig.internal.key.Spelling;
import dev.layeredconfig.internal.schema.Schema;
import dev.layeredconfig.internal.schema.Shape;
import dev.layeredconfig.internal.schema.Shape.Field;
import dev.layeredconfig.internal.stack.EntriesPropertySource;
import dev.layeredconfig.internal.stack.Source;
import dev.layeredconfig.internal.stack.Stack;
import dev.layeredconfig.internal.stack.Value;
import org.jspecify.annotations.Nullable;

/**
 * Puts the keys of a strict type's maps in brackets where Boot would alter them. Without
 * brackets, it reads {@code /files/*} as {@code files}, and gives {@code Foo} and
 * {@code foo} one value. A layer's keys are simply kept. In Boot's own sources such a key
 * is a problem, because a file should mean the same without the library.
 */
public final class ExactMapKeys {

	private final Stack stack;

	private final Consumer<Problem> problems;

	private final Map<Source, Map<String, String>> newNames = new IdentityHashMap<>();

	private final Set<List<String>> reported = new HashSet<>();

	private ExactMapKeys(Stack stack, Consumer<Problem> problems) {
		this.stack = stack;
		this.problems = problems;
	}

	/** Returns the stack as one type should read it. */
	public static Stack forType(Schema schema, Stack stack, Consumer<Problem> problems) {
		if (!schema.annotated() || schema.fields().noneMatch((field) -> leadsToMap(field.shape()))) {
			return stack;
		}
		if (schema.fields().allMatch((field) -> field.otherKeys().isEmpty())
				&& areAllReadAsWritten(schema.prefix(), stack)) {
			return stack;
		}
		ExactMapKeys keys = new ExactMapKeys(stack, problems);
		keys.walk(keys.below(schema.prefix(), stack.sources()), schema.root(), false);
		for (Shape.Fields object : schema.objects()) {
			for (Field field : object.fields()) {
				field.otherKeys()
					.forEach((other) -> keys.walk(keys.below(other, stack.sources()), field.shape(),
							isStrict(schema.root()) || isStrict(object)));
			}
		}
		return keys.newNames.isEmpty() ? stack : stack.with(stack.sources().stream().map(keys::renamed).toList());
	}

	/**
	 * Returns the keys that one text was cut into, as the value at a key should read
	 * them.
	 */
	public static Source forValue(Key key, Shape shape, boolean strict, Source parts, Stack stack,
			Consumer<Problem> problems) {
		ExactMapKeys keys = new ExactMapKeys(stack.with(List.of(parts)), problems);
		keys.walk(keys.below(key, List.of(parts)), shape, strict);
		return keys.renamed(parts);
	}

	/** Tells whether Boot keeps every segment, and could take none for another. */
	private static boolean areAllReadAsWritten(Key prefix, Stack stack) {
		Map<String, String> spellings = new HashMap<>();
		for (Source source : stack.sources()) {
			for (String name : source.info().variables() ? List.<String>of() : source.namesStartingLike(prefix)) {
				for (String segment : new KeyCursor(source, "." + name, "", 0).segments()) {
					String word = Spelling.squash(segment);
					String known = spellings.get(word);
					if ((known != null) ? !known.equals(segment) : !KeyCursor.isPlain(segment)) {
						return false;
					}
					spellings.put(word, segment);
				}
			}
		}
		return true;
	}

	private static boolean leadsToMap(Shape shape) {
		return shape instanceof Shape.MapOf || (shape instanceof Shape.ListOf && leadsToMap(shape.element()));
	}

	private static boolean isStrict(Shape shape) {
		return shape instanceof Shape.Fields object && object.annotation(Strict.class) != null;
	}

	private Source renamed(Source source) {
		Map<String, String> names = this.newNames.get(source);
		return (names != null) ? source.withNames(names) : source;
	}

	private List<KeyCursor> below(Key prefix, List<Source> sources) {
		return sources.stream()
			.filter((source) -> !source.info().variables())
			.flatMap((source) -> source.namesStartingLike(prefix)
				.stream()
				.map((name) -> KeyCursor.after(prefix, source, name)))
			.filter(Objects::nonNull)
			.toList();
	}

	/** Follows the keys that lead to one value, from all sources at once. */
	private void walk(List<KeyCursor> all, Shape shape, boolean strict) {
		List<KeyCursor> cursors = all.stream().filter((cursor) -> !cursor.isAtEnd()).toList();
		if (cursors.isEmpty()) {
			return;
		}
		if (shape instanceof Shape.Fields object) {
			walkFields(cursors, object, strict || isStrict(object));
		}
		else if (shape instanceof Shape.Variants variants) {
			variants.byName().values().forEach((variant) -> walk(cursors, variant, strict));
		}
		else if (shape instanceof Shape.MapOf map && strict) {
			walkEntries(cursors.stream().map((cursor) -> WrittenMapKey.at(cursor, map)).toList(), map);
		}
		else if (shape.isAggregate()) {
			groups(cursors.stream().map((cursor) -> cursor.skip(cursor.segments().get(0))).toList(),
					(cursor) -> Key.of(cursor.path()))
				.forEach((element) -> walk(element, shape.element(), strict));
		}
	}

	private void walkFields(List<KeyCursor> cursors, Shape.Fields object, boolean strict) {
		Map<Field, List<KeyCursor>> byField = new LinkedHashMap<>();
		for (KeyCursor cursor : cursors) {
			String path = "";
			for (String segment : cursor.segments()) {
				path += segment;
				Field field = object.atOwnOrOldKey(Key.of(path));
				if (field != null) {
					byField.computeIfAbsent(field, (absent) -> new ArrayList<>()).add(cursor.skip(path));
					break;
				}
			}
		}
		byField.forEach((field, own) -> walk(own, field.shape(), strict));
	}

	private void walkEntries(List<WrittenMapKey> keys, Shape.MapOf map) {
		// Boot binds the keys below an Object as a further map.
		Shape element = (map.element().type().toClass() == Object.class) ? map : map.element();
		List<KeyCursor> entries = new ArrayList<>();
		for (List<WrittenMapKey> alike : groups(keys, WrittenMapKey::relaxed)) {
			// All spellings of an enum's constant name one entry.
			List<List<WrittenMapKey>> confusing = groups(alike, (key) -> key.cursor().source().name()).stream()
				.filter((own) -> own.stream().map(WrittenMapKey::text).distinct().count() > 1
						&& !WrittenMapKey.hasEnumKeys(map))
				.toList();
			List<Source> misread = confusing.stream()
				.filter(ExactMapKeys::haveDifferentValues)
				.map((own) -> own.get(0).cursor().source())
				.toList();
			for (WrittenMapKey key : alike) {
				// If one source tells two keys apart, the others must name them exactly
				// too.
				boolean needsBrackets = !key.keptByBoot()
						|| (!confusing.isEmpty() && !KeyCursor.isBracketed(key.written()));
				entries.add(needsBrackets
						? putInBrackets(key, map.element(),
								!key.keptByBoot() || misread.contains(key.cursor().source()))
						: key.cursor().skip(key.written()));
			}
		}
		reportRepeated(keys);
		groups(entries, (cursor) -> Key.of(cursor.path())).forEach((entry) -> walk(entry, element, true));
	}

	/** Boot gives similar keys the same values, which is right if they have the same. */
	private static boolean haveDifferentValues(List<WrittenMapKey> alike) {
		return groups(alike, WrittenMapKey::text).stream()
			.map((entry) -> entry.stream()
				.map((key) -> List.of(Key.of(key.cursor().skip(key.written()).rest()), String.valueOf(rawValueOf(key))))
				.collect(Collectors.toSet()))
			.distinct()
			.count() > 1;
	}

	private KeyCursor putInBrackets(WrittenMapKey key, Shape element, boolean misreadByBoot) {
		Source source = key.cursor().source();
		boolean layer = source.original() instanceof EntriesPropertySource;
		MalformedKey malformed = (key.entry().equals(key.cursor().name()) && "".equals(rawValueOf(key)))
				? MalformedKey.of(key.written(), Set.of()) : null;
		if (malformed != null && !(layer && mayBeEmpty(element))) {
			// As in { bob:hunter2 }. The key is not bound, so no other message prints it.
			report(Problem.Kind.INVALID, key, malformed.advice() + ", or else put the key in brackets");
			rename(key.cursor(), "");
			return key.cursor().skip(key.cursor().rest());
		}
		if (!key.fitsInBrackets()) {
			report(Problem.Kind.INVALID, key,
					"a map key cannot be empty, or have a bracket without its partner; rename it");
			return key.cursor().skip(key.cursor().rest());
		}
		if (misreadByBoot && !layer) {
			String form = key.cursor().path() + key.bracketed();
			report(Problem.Kind.INVALID, key,
					(key.keptByBoot() ? "Boot cannot tell this map key from a similar one beside it"
							: "Boot drops all but ASCII letters, digits, - and _ from this map key")
							+ "; put it in brackets" + (MalformedKey.mask(form).equals(form)
									? ": " + form + ", or \"" + key.bracketed() + "\" in YAML" : ""));
		}
		KeyCursor next = key.cursor().respell(key.written(), key.bracketed());
		rename(next, next.path() + next.rest());
		return next;
	}

	private static boolean mayBeEmpty(Shape element) {
		return (element instanceof Shape.Fields object) ? object.fields().stream().noneMatch(Field::required)
				: element.isAggregate() || element.type().toClass().isAssignableFrom(String.class);
	}

	private void rename(KeyCursor cursor, String name) {
		this.newNames.computeIfAbsent(cursor.source(), (absent) -> new HashMap<>()).put(cursor.name(), name);
	}

	/** Reports a value that one source sets twice, as {@code a.b} and {@code [a.b]}. */
	private void reportRepeated(List<WrittenMapKey> keys) {
		groups(keys,
				(key) -> List.of(key.cursor().source().name(), key.text(), key.cursor().skip(key.written()).rest()))
			.stream()
			.filter((same) -> same.size() > 1 && same.get(0).cursor().path().equals(same.get(1).cursor().path()))
			.filter((same) -> !Objects.equals(rawValueOf(same.get(0)), rawValueOf(same.get(1))))
			.forEach((same) -> report(Problem.Kind.CONFLICT, same.get(1),
					"this map key is set twice, with and without brackets; remove one"));
	}

	private static @Nullable Object rawValueOf(WrittenMapKey key) {
		Value value = key.cursor().source().get(key.cursor().name());
		return (value != null) ? value.raw() : null;
	}

	private void report(Problem.Kind kind, WrittenMapKey key, String message) {
		Source source = key.cursor().source();
		Value value = source.get(key.cursor().name());
		if (value == null || !this.stack.wins(source.info(), value.key())
				|| !this.reported.add(List.of(source.name(), key.entry()))) {
			return;
		}
		this.problems.accept(new Problem(kind, MalformedKey.mask(key.entry()), value.origin(),
				message + " (" + value.origin() + ")"));
	}

	private static <T> Collection<List<T>> groups(List<T> items, Function<T, Object> by) {
		return items.stream().collect(Collectors.groupingBy(by, LinkedHashMap::new, Collectors.toList())).values();
	}

}
