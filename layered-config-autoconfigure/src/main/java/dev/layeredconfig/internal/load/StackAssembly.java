package dev.layeredconfig.internal.load;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;

import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.key.KeyTree;
import dev.layeredconfig.internal.key.VariableNames;
import dev.layeredconfig.internal.stack.EntriesPropertySource;
import dev.layeredconfig.internal.stack.Layer;
import dev.layeredconfig.internal.stack.Source;
import dev.layeredconfig.internal.stack.SourceInfo;
import dev.layeredconfig.internal.stack.SourceInfo.Role;
import dev.layeredconfig.internal.stack.Stack;
import dev.layeredconfig.spi.Entry;
import org.jspecify.annotations.Nullable;

/**
 * Ranks layers among the other sources, and turns each layer into a source.
 *
 * @param mapped the load's layers that hold no variables, which are the same in every
 * assembly
 * @param previous a stack whose unchanged layers are reused
 * @param problems takes the layers' problems
 */
record StackAssembly(LoadSession session, Map<Layer, Source> mapped, KeyTree recordKeys, @Nullable Stack previous,
		List<Problem> problems) {

	/**
	 * Returns all sources, highest first.
	 * @param layers in the order that they were declared
	 * @param onTop whether the layers go above a stack that is complete already
	 */
	List<Source> rank(List<Source> base, List<Layer> layers, boolean onTop) {
		// An imported layer is mapped again, now that the keys below it are known.
		List<Ranked> order = new ArrayList<>(
				base.stream().map((source) -> new Ranked(source, onTop ? null : source.layer())).toList());
		if (onTop) {
			layers.forEach((layer) -> order.add(0, new Ranked(null, layer)));
			return toSources(order);
		}
		int variables = base.stream().map(Source::role).toList().indexOf(Role.VARIABLES);
		int above = (variables >= 0) ? variables
				: (int) base.stream()
					.takeWhile((source) -> source.role().isOfProcess() && !source.info().variables())
					.count();
		Predicate<Layer> prefixed = (layer) -> layer.scheme().equals("env");
		Predicate<Layer> raised = (layer) -> layer.has("above-env", true);
		layers.stream()
			.filter(prefixed.or(raised).negate())
			.forEach((layer) -> order.add((variables >= 0) ? above + 1 : above, new Ranked(null, layer)));
		layers.stream()
			.filter(raised.and(prefixed.negate()))
			.forEach((layer) -> order.add(above, new Ranked(null, layer)));
		layers.stream().filter(prefixed).forEach((layer) -> order.add(above, new Ranked(null, layer)));
		this.session.services.libraryDefaults(this.session.limits())
			.forEach((layer) -> order.add(new Ranked(null, layer)));
		return toSources(order);
	}

	/**
	 * Works from the lowest up, since a variable is matched against the keys below it.
	 */
	private List<Source> toSources(List<Ranked> order) {
		LinkedList<Source> sources = new LinkedList<>();
		Set<String> names = new HashSet<>();
		KeyTree lowerKeys = new KeyTree();
		int learnt = 0;
		for (int i = order.size() - 1; i >= 0; i--) {
			Source given = order.get(i).source();
			Layer layer = order.get(i).layer();
			String name = (given != null) ? given.name() : Objects.requireNonNull(layer).name();
			while (!names.add(name)) {
				name += " (again)";
			}
			if (layer != null && hasVariables(layer)) {
				sources.subList(0, sources.size() - learnt).forEach((lower) -> learn(lowerKeys, lower));
				learnt = sources.size();
			}
			sources.addFirst((layer == null) ? Objects.requireNonNull(given)
					: toSource(name, layer, (given != null) ? given.role() : roleOf(layer), lowerKeys));
		}
		return List.copyOf(sources);
	}

	private static boolean hasVariables(Layer layer) {
		return layer.entries().stream().anyMatch(Entry::isVariable);
	}

	private static Role roleOf(Layer layer) {
		return layer.remote() ? Role.REMOTE
				: layer.scheme().equals(LibraryDefaults.SCHEME) ? Role.DEFAULTS : Role.LAYER;
	}

	private static void learn(KeyTree keys, Source source) {
		if (!source.info().variables()) {
			Set<String> guesses = (source.original() instanceof EntriesPropertySource entries)
					? Set.copyOf(entries.variables().guesses().values()) : Set.of();
			source.contents()
				.keySet()
				.stream()
				.filter((key) -> !guesses.contains(key))
				.forEach((key) -> keys.add(key).markLeaf());
		}
	}

	private Source toSource(String name, Layer layer, Role role, KeyTree lowerKeys) {
		if (layer.problem() != null) {
			this.problems.add(layer.problem());
		}
		Function<Layer, Source> mapping = (each) -> Source.of(
				new SourceInfo(name, role, false, layer.scheme(), layer, (key) -> name),
				new LayerMapping(layer, this.session, new VariableNames(lowerKeys, this.recordKeys), this.problems)
					.map(name));
		Source fresh = hasVariables(layer) ? mapping.apply(layer) : this.mapped.computeIfAbsent(layer, mapping);
		Source old = (this.previous != null) ? this.previous.source(name) : null;
		boolean unchanged = old != null && old.original() instanceof EntriesPropertySource before
				&& old.hasSameContents(fresh)
				&& before.variables().equals(((EntriesPropertySource) fresh.original()).variables());
		return (unchanged && old != null && layer.status() == Layer.Status.LOADED) ? old.describedAs(fresh.info())
				: fresh;
	}

	/** A place in the order: a source as it is, or a layer that is yet to be mapped. */
	private record Ranked(@Nullable Source source, @Nullable Layer layer) {
	}

}
