package dev.layeredconfig.internal.stack;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import dev.layeredconfig.internal.format.Literals;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.key.VariableNames;
import dev.layeredconfig.internal.schema.SecretKeys;
import dev.layeredconfig.internal.stack.SourceInfo.Role;
import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.Limits;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;

/**
 * All sources in their order, highest first. Immutable.
 *
 * @param randomValues the {@code random.*} values drawn so far, by the place that asked
 * for each
 * @param overruns counts the values whose placeholders ran away
 */
public record Stack(List<Source> sources, SecretKeys secretKeys, Limits limits, Map<Object, String> randomValues,
		AtomicInteger overruns) {
	public Stack(List<Source> sources, SecretKeys secretKeys, Limits limits, Map<Object, String> randomValues) {
		this(sources.stream().map((source) -> source.with(secretKeys)).toList(), secretKeys, limits, randomValues,
				new AtomicInteger());
	}

	/**
	 * Returns a stack of other sources, with the same secret keys, limits and random
	 * values.
	 */
	public Stack with(List<Source> others) {
		return new Stack(others, this.secretKeys, this.limits, this.randomValues);
	}

	public Stack withOnTop(List<Source> top) {
		return top.isEmpty() ? this : with(Stream.concat(top.stream(), this.sources.stream()).toList());
	}

	public @Nullable Source source(String name) {
		return this.sources.stream().filter((source) -> source.name().equals(name)).findFirst().orElse(null);
	}

	public Stream<Layer> layers() {
		return this.sources.stream().map(Source::layer).filter(Objects::nonNull);
	}

	/**
	 * Tells whether one of a source's names is a variable that an {@code env:} layer has
	 * taken. It counts where that layer stands, and not again as a plain variable.
	 */
	public boolean isTakenByALayer(SourceInfo holder, String name) {
		return holder.variables() && layers().anyMatch((layer) -> layer.scheme().equals("env")
				&& VariableNames.withoutPrefix(layer.location().target(), name) != null);
	}

	/** Returns the sources as Boot's binder reads them. */
	public List<ConfigurationPropertySource> adapters() {
		return this.sources.stream().flatMap((source) -> source.adapters().stream()).toList();
	}

	/** Tells whether any source has a value at or below a key. */
	public boolean holds(Key key) {
		return this.sources.stream().anyMatch((source) -> source.holds(key));
	}

	/** Returns the value that wins. */
	public @Nullable Value find(Key key) {
		return needsExactSpelling(key) ? lookUp(key.toString()) : first((source) -> source.find(key));
	}

	/** Returns every source's value, highest first. */
	public List<Value> findAll(Key key) {
		boolean exact = needsExactSpelling(key);
		return this.sources.stream()
			.map((source) -> exact ? source.get(key.toString()) : source.find(key))
			.filter(Objects::nonNull)
			.toList();
	}

	/** Boot's relaxed names would take {@code /a/*} and {@code /a/**} for one key. */
	private boolean needsExactSpelling(Key key) {
		return !key.isAscii() || (key.hasPunctuation()
				&& this.sources.stream().anyMatch((source) -> source.contents().containsKey(key.toString())));
	}

	/** Returns a key's value with its placeholders expanded, or null if it is unset. */
	public @Nullable Resolved effective(Key key) {
		Value value = find(key);
		return (value != null) ? resolve(value) : null;
	}

	/** Looks a name up as the {@code Environment} does for a placeholder. */
	public @Nullable Value lookUp(String name) {
		ConfigurationPropertyName canonical = name.startsWith(Literals.PREFIX) ? null
				: ConfigurationPropertyName.ofIfValid(name);
		Key key = (canonical != null) ? Key.of(canonical) : null;
		Value value = (key != null) ? first((source) -> source.find(key)) : null;
		return (value != null) ? value : first((source) -> source.get(name));
	}

	private @Nullable Value first(Function<Source, @Nullable Value> search) {
		for (Source source : this.sources) {
			Value value = search.apply(source);
			if (value != null) {
				return value;
			}
		}
		return null;
	}

	/**
	 * Returns the winning values that hold placeholders or references. Settings are left
	 * out, because they are resolved when an extension asks for them.
	 */
	public List<Value> effectiveTemplates() {
		List<Value> values = new ArrayList<>();
		for (Source source : this.sources) {
			for (String name : source.templates().keySet()) {
				Key key = source.keyOf(name);
				boolean setting = key.isSetting() && !key.hasSameLetters(Key.of("layered-config.fingerprint.key"));
				Value value = (!setting && (wins(source.info(), key) || winsAsMapKey(source.info(), key)))
						? source.get(name) : null;
				if (value != null) {
					values.add(value);
				}
			}
		}
		return values;
	}

	/**
	 * Tells whether a source's value wins, given that a list comes whole from its highest
	 * source.
	 */
	public boolean wins(SourceInfo holder, Key key) {
		boolean exact = needsExactSpelling(key);
		return wins(holder, key, (source) -> exact);
	}

	/**
	 * Tells whether a value that a similar key shadows may still be an entry of its own,
	 * as {@code Foo} is beside {@code foo} in a strict type's map.
	 */
	private boolean winsAsMapKey(SourceInfo holder, Key key) {
		return wins(holder, key, (source) -> !source.info().variables()) && hasTwoSpellingsOf(key);
	}

	boolean hasTwoSpellingsOf(Key key) {
		return this.sources.stream()
			.anyMatch((source) -> !source.info().variables() && source.written().hasTwoSpellingsOf(key));
	}

	private boolean wins(SourceInfo holder, Key key, Predicate<Source> needsExactSpelling) {
		int index = IntStream.range(1, key.size()).filter(key::isIndex).findFirst().orElse(0);
		Key list = key.slice(0, index);
		Key head = list.append("[0]");
		// A map may have numbers for keys too, but they seldom start at zero.
		boolean startsAtZero = index > 0
				&& this.sources.stream().anyMatch((source) -> source.info() == holder && source.holds(head));
		for (Source higher : this.sources) {
			if (higher.info() == holder) {
				return true;
			}
			boolean exact = needsExactSpelling.test(higher);
			boolean replacesList = index > 0 && (higher.find(list) != null || (startsAtZero && higher.holds(head)));
			if ((exact ? higher.get(key.toString()) : higher.find(key)) != null
					|| (replacesList && (!exact || isSpelledIn(higher, list)))) {
				return false;
			}
		}
		return false;
	}

	/** Tells whether a source has a list in just this spelling, or as variables. */
	private static boolean isSpelledIn(Source source, Key list) {
		return source.info().variables() || source.namesStartingLike(list)
			.stream()
			.anyMatch((name) -> name.equals(list.toString()) || name.startsWith(list + "["));
	}

	public Resolved resolve(Value value) {
		return TracingPlaceholderResolver.expand(value,
				new TracingPlaceholderResolver.Context(this::lookUp, this.limits, this.randomValues, this.overruns));
	}

	/** Expands the placeholders in text that stands in no source, such as a default. */
	public Resolved resolve(String key, String text) {
		return resolve(Objects.requireNonNull(
				Source.of(Source.DEFAULT, Role.DEFAULTS, List.of(Entry.of(key, text))).with(this.secretKeys).get(key)));
	}

	/** Does what Boot's binder expects of its placeholders resolver. */
	public @Nullable Object resolvePlaceholders(@Nullable Object raw) {
		return (raw instanceof String text && text.contains("${")) ? resolve("", text).content() : raw;
	}

	/** Tells whether a layer that could not be read may be why a key is unset. */
	public boolean mayHide(Key key) {
		return layers().anyMatch((layer) -> layer.mayHold(key));
	}

	/** Tells whether such a layer may be why a value's placeholder has no answer. */
	public boolean mayHideAnswerTo(Resolved resolved) {
		return resolved.asked().stream().map(Key::of).anyMatch(this::mayHide);
	}

}
