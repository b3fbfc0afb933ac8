package dev.layeredconfig.internal.stack;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;

import dev.layeredconfig.Problem;
import dev.layeredconfig.spi.Entry;
import org.jspecify.annotations.Nullable;

/**
 * Puts layers among Boot's sources at their precedence, and maps their keys.
 */
final class Assembly {

	private final Load load;

	private final List<Problem> problems = new ArrayList<>();

	Assembly(Load load) {
		this.load = load;
	}

	List<Problem> problems() {
		return this.problems;
	}

	/**
	 * Gives all levels, highest first.
	 * @param layers in the order declared
	 * @param onTop whether the layers go above a stack that is complete already
	 */
	List<Level> levels(List<Level> boot, List<Layer> layers, KeyTree records, boolean onTop) {
		List<Object> order = new ArrayList<>(boot);
		int variables = onTop ? -1 : indexOf(boot, (level) -> level.name().equals("systemEnvironment"));
		int files = indexOf(boot, (level) -> level.role() != Level.Role.PROCESS && level.role() != Level.Role.TEST);
		int above = onTop ? 0 : (variables >= 0) ? variables : (files >= 0) ? files : boot.size();
		int below = (variables >= 0) ? variables + 1 : above;
		Predicate<Layer> prefixed = (layer) -> !onTop && layer.spec().scheme().equals("env");
		Predicate<Layer> raised = (layer) -> !onTop && layer.spec().is("above-env", true);
		layers.stream().filter(prefixed.or(raised).negate()).forEach((layer) -> order.add(below, layer));
		layers.stream().filter(raised.and(prefixed.negate())).forEach((layer) -> order.add(above, layer));
		layers.stream().filter(prefixed).forEach((layer) -> order.add(above, layer));
		if (!onTop) {
			order.addAll(this.load.defaults());
		}
		return map(order, records, onTop);
	}

	private static int indexOf(List<Level> levels, Predicate<Level> test) {
		return IntStream.range(0, levels.size()).filter((i) -> test.test(levels.get(i))).findFirst().orElse(-1);
	}

	private List<Level> map(List<Object> order, KeyTree records, boolean onTop) {
		LinkedList<Level> levels = new LinkedList<>();
		Set<String> taken = new HashSet<>();
		KeyTree known = new KeyTree();
		int learnt = 0;
		for (int i = order.size() - 1; i >= 0; i--) {
			Level given = (order.get(i) instanceof Level level) ? level : null;
			Layer layer = (given == null) ? (Layer) order.get(i) : onTop ? null : given.layer();
			if (layer != null && layer.entries().stream().anyMatch(Entry::isVariable)) {
				levels.subList(0, levels.size() - learnt).forEach((lower) -> learn(known, lower));
				learnt = levels.size();
			}
			String name = (given != null) ? given.name() : Objects.requireNonNull(layer).name();
			while (!taken.add(name)) {
				name += " (again)";
			}
			levels.addFirst((layer == null) ? Objects.requireNonNull(given)
					: level(name, layer, given != null, new VariableNames(known, records)));
		}
		return new ArrayList<>(levels);
	}

	private static void learn(KeyTree known, Level level) {
		if (level.role() != Level.Role.VARIABLES && level.contents() != null) {
			Collection<String> guesses = (level.original() instanceof LayerSource layer)
					? new HashSet<>(layer.variables().guesses().values()) : Set.of();
			level.keys().stream().filter((key) -> !guesses.contains(key)).forEach((key) -> known.add(key).markLeaf());
		}
	}

	private Level level(String name, Layer layer, boolean imported, VariableNames names) {
		if (layer.problem() != null) {
			this.problems.add(layer.problem());
		}
		Level.Role role = layer.remote() ? Level.Role.REMOTE
				: layer.spec().scheme().equals(Load.DEFAULTS) ? Level.Role.DEFAULTS : Level.Role.LAYER;
		Supplier<Level> mapping = () -> new Level(name, role,
				new LayerMapping(layer, this.load.settings(), names, this.load::readOnce, this.problems::add).map(name),
				imported || (layer.status() == Layer.Status.LOADED));
		return this.load.reuse(
				layer.entries().stream().anyMatch(Entry::isVariable) ? mapping.get() : this.load.level(layer, mapping));
	}

	/** Reports what layers and remote imports may not set. */
	void checkTrust(List<Level> levels) {
		for (Level level : levels) {
			for (String key : level.role().trusted() ? List.<String>of() : level.keys()) {
				String refusal = refusal(level, key);
				Value value = (refusal != null) ? level.get(key) : null;
				if (refusal != null && value != null) {
					this.problems.add(new Problem(Problem.Kind.UNTRUSTED, key, value.origin(), refusal));
				}
			}
		}
	}

	private static @Nullable String refusal(Level level, String key) {
		if (SettingsReader.isSetting(key)) {
			return "the library's own settings cannot come from " + level.name()
					+ "; set this in a local application file, a LAYERED_CONFIG_ variable or an argument";
		}
		if (level.layer() == null || !key.regionMatches(true, 0, "spring.", 0, "spring.".length())) {
			return null;
		}
		String squashed = Names.squash(key);
		if (squashed.startsWith("springprofiles") && level.role() != Level.Role.LAYER) {
			return "profiles decide which files and stores are read, so they cannot come from " + level.name()
					+ "; set them in a variable, an argument or a local layer";
		}
		return (squashed.matches("springconfig(import|location|additionallocation|name)\\d*")
				&& !level.name().startsWith(Load.IMPORT))
						? "Boot has read its files before any layer loads, so this has no effect in " + level.name()
								+ "; set it in an application file, a plain variable or an argument"
						: null;
	}

}
