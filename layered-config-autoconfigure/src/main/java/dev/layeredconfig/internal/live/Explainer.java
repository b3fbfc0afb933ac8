package dev.layeredconfig.internal.live;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;

import dev.layeredconfig.Explanation;
import dev.layeredconfig.annotation.DefaultFrom;
import dev.layeredconfig.internal.bind.Bound;
import dev.layeredconfig.internal.bind.Catalog;
import dev.layeredconfig.internal.schema.Field;
import dev.layeredconfig.internal.schema.Schema;
import dev.layeredconfig.internal.schema.Shape;
import dev.layeredconfig.internal.stack.Layer;
import dev.layeredconfig.internal.stack.Level;
import dev.layeredconfig.internal.stack.Names;
import dev.layeredconfig.internal.stack.Resolved;
import dev.layeredconfig.internal.stack.Secrecy;
import dev.layeredconfig.internal.stack.Stack;
import dev.layeredconfig.internal.stack.Value;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.source.ConfigurationPropertyName;

/** Says where one stack's values came from. All that it gives is masked. */
public final class Explainer {

	private final Stack stack;

	private final Catalog catalog;

	private final Collection<Bound> bounds;

	private @Nullable Map<ConfigurationPropertyName, Resolved> leaves;

	Explainer(Stack stack, Catalog catalog, Collection<Bound> bounds) {
		this.stack = stack;
		this.catalog = catalog;
		this.bounds = bounds;
	}

	/** Gives every source, highest first, with optional ones that were not found. */
	public List<Source> layers() {
		List<Source> sources = new ArrayList<>();
		for (Level level : this.stack.levels()) {
			Layer layer = level.layer();
			sources.add(new Source(sources.size() + 1, name(level),
					((layer != null) ? layer.status() : Layer.Status.LOADED).toString(), level.keys().size(),
					(layer != null) ? layer.millis() : null));
		}
		return sources;
	}

	private String name(Level level) {
		return Secrecy.withoutUrlPassword(this.stack.secrecy().withoutSecrets(level.name()));
	}

	/**
	 * Explains the keys at or below a prefix, sorted. Without a prefix, variables and
	 * system properties that nothing else knows of are left out.
	 */
	public List<Explanation> explainAll(String prefix) {
		ConfigurationPropertyName root = Names.of(prefix);
		return keys(!root.isEmpty()).stream().filter((key) -> {
			ConfigurationPropertyName name = root.isEmpty() ? root : Names.of(key);
			return root.equals(name) || root.isAncestorOf(name);
		}).map(this::explain).toList();
	}

	SortedSet<String> keys(boolean ambient) {
		Map<Object, String> keys = new HashMap<>();
		Consumer<String> add = (key) -> keys.putIfAbsent(Names.isPlain(key) ? Names.of(key) : key, key);
		this.bounds.forEach((bound) -> bound.leaves().keySet().forEach(add));
		for (Schema schema : this.catalog.records()) {
			schema.keys()
				.stream()
				.filter((key) -> key.concrete() && key.variant() == null
						&& (key.field().shape() instanceof Shape.Scalar || key.field().defaults() != null))
				.map(Schema.Key::key)
				.filter((key) -> this.stack.levels().stream().noneMatch((level) -> level.holds(Names.of(key))))
				.forEach(add);
		}
		// The lowest first, since files spell keys better than variables do.
		for (int i = this.stack.levels().size() - 1; i >= 0; i--) {
			Level level = this.stack.levels().get(i);
			if (ambient || (level.role() != Level.Role.VARIABLES && !level.name().equals("systemProperties"))) {
				level.keys().stream().map(level::propertyKey).filter((key) -> !key.isEmpty()).forEach(add);
			}
		}
		return new TreeSet<>(keys.values());
	}

	public Explanation explain(String key) {
		ConfigurationPropertyName name = Names.of(key);
		List<Value> all = this.stack.findAll(key);
		Resolved winner = winner(key);
		Field field = this.catalog.field(name);
		boolean own = field != null && !name.isEmpty() && name.toString().endsWith(field.path().toString());
		List<Resolved> losers = all.stream()
			.filter((value) -> winner == null || value.level() != winner.value().level())
			.map(this.stack::resolve)
			.toList();
		Secrecy secrecy = this.stack.secrecy();
		boolean secret = (field != null && field.secret()) || secrecy.covers(key)
				|| Stream.concat(Stream.ofNullable(winner), losers.stream())
					.anyMatch((each) -> secrecy.masks(key, each));
		String fallback = (own && field != null) ? defaultOf(field, secret || Secrecy.isCredential(key)) : null;
		return new Explanation(key,
				(winner != null) ? candidate(key, winner, secret)
						: (fallback != null) ? new Explanation.Candidate(Level.DEFAULT, Level.DEFAULT, fallback) : null,
				losers.stream().map((each) -> candidate(key, each, secret)).toList(),
				(winner != null) ? steps(winner) : List.of(), fallback, secret);
	}

	/** Gives the value in effect, which a record may have taken from another name. */
	@Nullable Resolved winner(String key) {
		ConfigurationPropertyName name = Names.of(key);
		Resolved direct = this.stack.effective(key);
		if (direct != null && direct.value().level().role() == Level.Role.OVERRIDE) {
			return direct;
		}
		Resolved read = leaves().get(name);
		if (read != null
				&& (direct == null || !Names.squash(read.value().key()).equals(Names.squash(direct.value().key())))) {
			return this.stack.resolve(read.value());
		}
		return (direct != null && (!key.contains("[") || this.stack.isEffective(direct.value().level(), name))) ? direct
				: null;
	}

	/**
	 * Gives the records' keys that were filled from a secret. Where a record read another
	 * name, the stack alone cannot tell.
	 */
	public List<String> keysFilledFromSecrets() {
		return this.bounds.stream()
			.flatMap((bound) -> bound.leaves().entrySet().stream())
			.filter((leaf) -> this.stack.isSecret(leaf.getValue().resolved()))
			.map(Map.Entry::getKey)
			.toList();
	}

	private Map<ConfigurationPropertyName, Resolved> leaves() {
		Map<ConfigurationPropertyName, Resolved> byName = this.leaves;
		if (byName == null) {
			byName = new HashMap<>();
			for (Bound bound : this.bounds) {
				for (Map.Entry<String, Bound.Leaf> leaf : bound.leaves().entrySet()) {
					byName.put(Names.of(leaf.getKey()), leaf.getValue().resolved());
				}
			}
			this.leaves = byName;
		}
		return byName;
	}

	private static @Nullable String defaultOf(Field field, boolean secret) {
		DefaultFrom from = field.annotation(DefaultFrom.class);
		List<String> defaults = field.defaults();
		if (defaults == null || defaults.isEmpty()) {
			return (from != null) ? "${" + from.value() + "}" : null;
		}
		return secret ? Secrecy.MASK : Secrecy.withoutUrlPassword(String.join(",", defaults));
	}

	private Explanation.Candidate candidate(String key, Resolved resolved, boolean secret) {
		return new Explanation.Candidate(name(resolved.value().level()), resolved.value().origin(),
				secret ? Secrecy.MASK : this.stack.secrecy().show(key, resolved));
	}

	private List<Explanation.Step> steps(Resolved resolved) {
		return resolved.trail()
			.stream()
			.map((hop) -> new Explanation.Step(this.stack.secrecy().withoutSecrets(hop.expression()),
					hop.value().origin()))
			.toList();
	}

	/**
	 * One source.
	 *
	 * @param order its rank, 1 being the highest
	 * @param millis how long it took to load; null for one of Boot's
	 */
	public record Source(int order, String name, String status, int keys, @Nullable Long millis) {
	}

}
