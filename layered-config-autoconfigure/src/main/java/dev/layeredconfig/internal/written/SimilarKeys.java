package dev.layeredconfig.internal.written;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.Supplier;

import dev.layeredconfig.internal.format.DocumentMerger;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.key.MalformedKey;
import dev.layeredconfig.internal.schema.KeyPath;
import dev.layeredconfig.internal.schema.PropertiesTypes;
import dev.layeredconfig.internal.schema.Schema;
import dev.layeredconfig.internal.stack.Layer;
import dev.layeredconfig.internal.stack.Source;
import dev.layeredconfig.internal.stack.Stack;
import dev.layeredconfig.internal.stack.Value;
import org.jspecify.annotations.Nullable;

import org.springframework.util.function.SingletonSupplier;

/**
 * Words the warnings about one source's keys that Boot takes for one and that have
 * different values, such as {@code pool-size} and {@code poolSize}.
 */
public final class SimilarKeys {

	private SimilarKeys() {
	}

	/** Looks at all keys of the layers, except those that a strict map keeps apart. */
	public static List<String> inLayers(Stack stack, PropertiesTypes types) {
		Supplier<List<Stack>> asTypesReadIt = SingletonSupplier
			.of(() -> types.all().map((schema) -> ExactMapKeys.forType(schema, stack, (problem) -> {
			})).filter((view) -> view != stack).toList());
		List<String> warnings = new ArrayList<>();
		for (Source source : stack.sources()) {
			Layer layer = source.layer();
			if (layer != null) {
				pairsIn(source, source.contents().keySet(),
						(pair) -> asTypesReadIt.get()
							.stream()
							.noneMatch((view) -> pair.isKeptApartIn(view.source(source.name()))))
					.forEach((pair) -> warnings.add(layer.name() + ": " + pair.warning()));
			}
		}
		return warnings;
	}

	/**
	 * Looks at a strict type's keys in all other sources.
	 * @param sources the sources as that type reads them
	 */
	public static List<String> outsideLayers(Schema schema, List<Source> sources) {
		return sources.stream()
			.filter((source) -> source.layer() == null && !source.info().variables())
			.flatMap((source) -> pairsIn(source, source.namesStartingLike(schema.prefix()),
					(pair) -> !pair.isKeptApartIn(source) && KeyPath.follow(schema, pair.first().key()).strict())
				.stream())
			.map(Pair::warning)
			.toList();
	}

	private static List<Pair> pairsIn(Source source, Collection<String> names, Predicate<Pair> matters) {
		Map<String, String> seen = new HashMap<>();
		List<Pair> pairs = new ArrayList<>(0);
		for (String name : names) {
			String earlier = seen.put(DocumentMerger.relaxed(name), name);
			Value first = (earlier != null) ? source.get(earlier) : null;
			Value second = (first != null) ? source.get(name) : null;
			if (first != null && second != null && !isSame(first, second)) {
				pairs.add(new Pair(first, second));
			}
		}
		return pairs.stream().filter(matters).toList();
	}

	static boolean isSame(Value one, Value other) {
		return (one.entry() != null && other.entry() != null)
				? Arrays.equals(one.entry().bytes(), other.entry().bytes())
				: Objects.equals(one.raw().toString(), other.raw().toString());
	}

	/** Names a key and where it is set, without its value. */
	static String describe(Value value) {
		return MalformedKey.mask(value.name()) + " (" + value.origin() + ")";
	}

	private record Pair(Value first, Value second) {

		boolean isKeptApartIn(@Nullable Source view) {
			return view != null
					&& !Key.of(view.boundName(this.first.name())).equals(Key.of(view.boundName(this.second.name())));
		}

		String warning() {
			return describe(this.first) + " and " + describe(this.second) + " both set "
					+ MalformedKey.mask(this.second.name())
					+ ", so a property may get only one of the values; remove one, or, if they are keys of a map, "
					+ "write them in brackets";
		}

	}

}
