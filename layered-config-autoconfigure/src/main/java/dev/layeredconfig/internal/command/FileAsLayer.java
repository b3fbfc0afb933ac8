package dev.layeredconfig.internal.command;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.internal.format.Resources;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.key.Spelling;
import dev.layeredconfig.internal.load.UnlistedLayers;
import dev.layeredconfig.internal.pipeline.Generation;
import dev.layeredconfig.internal.sops.SopsFormat;
import dev.layeredconfig.internal.stack.Layer;
import dev.layeredconfig.internal.stack.Source;
import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.Location;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

/**
 * A SOPS file as the application reads it: under the options of the layer that names it,
 * or else as it is.
 *
 * @param layer null if no active layer names the file
 */
record FileAsLayer(Generation generation, @Nullable Layer layer, String fileName) {

	static FileAsLayer find(Generation generation, Path file, Key key) {
		ClassLoader loader = generation.inputs().load().classLoader();
		Layer layer = generation.stack()
			.layers()
			.filter((each) -> each.scheme().equals("sops") && names(each.location().target(), file, loader))
			.max(Comparator.<Layer, Boolean>comparing((each) -> key.isBelow(Key.of(each.prefix())))
				.thenComparing((each) -> !isOnClassPath(each))
				.thenComparingInt((each) -> each.location().target().length()))
			.orElse(null);
		return new FileAsLayer(generation, layer, String.valueOf(file.getFileName()));
	}

	/**
	 * A resource is a build's copy, so any file whose path ends in its name may be it.
	 */
	private static boolean names(String target, Path file, ClassLoader loader) {
		try {
			String resource = Resources.resource(target);
			if (resource != null) {
				return file.toAbsolutePath().normalize().endsWith(resource);
			}
			Path path = Objects.requireNonNull(Resources.path(target, loader));
			return Files.isSameFile(path.toAbsolutePath().normalize(), file.toAbsolutePath().normalize());
		}
		catch (IOException | SourceException | InvalidPathException notThere) {
			return false;
		}
	}

	static boolean isOnClassPath(Layer layer) {
		return Resources.resource(layer.location().target()) != null;
	}

	SopsFormat format() {
		SopsFormat format = (this.layer != null)
				? SopsFormat.of(Resources.name(this.layer.location().target()), options().get("format"))
				: SopsFormat.of(this.fileName, null);
		if (format == SopsFormat.INI || format == SopsFormat.BINARY) {
			throw new SourceException(Kind.UNSUPPORTED, "only YAML, JSON and dotenv files can be written; "
					+ "end its name in .yaml, .json or .env, or use sops");
		}
		return format;
	}

	/**
	 * Returns the application's key for what the user has named: a key, or a variable.
	 */
	Key keyOf(String given) {
		return isVariable(given) ? mappedKeys(given).findFirst().orElse(Key.of(given)) : Key.of(given);
	}

	/** Returns the names, in whatever spelling, under which the file has a key. */
	List<String> namesOf(String given, List<Entry> entries) {
		Key key = keyOf(given);
		return entries.stream().map(Entry::key).filter((name) -> sets(name, key)).toList();
	}

	/** Returns the name to give a key that the file does not have yet. */
	String newNameOf(String given) {
		if (isVariable(given)) {
			return given;
		}
		Key key = Key.of(given);
		Key prefix = Key.of((this.layer != null) ? this.layer.prefix() : "");
		if (!key.isBelow(prefix)) {
			throw new SourceException(Kind.INVALID, "its layer has the prefix " + prefix + ", so it cannot set " + given
					+ "; give the whole key, such as " + prefix.append(key));
		}
		Key inner = key.from(prefix.size());
		List<String> names = new ArrayList<>();
		options().forEach((option, to) -> {
			if (option.startsWith("map.") && inner.isAtOrBelow(Key.of(to))) {
				names.add(Spelling.join(option.substring("map.".length()), inner.from(Key.of(to).size()).toString()));
			}
		});
		if (format() == SopsFormat.DOTENV) {
			names.add(variable(inner, "_"));
			names.add(variable(inner, "__"));
		}
		names.add(inner.toString());
		return names.stream()
			.filter((name) -> sets(name, key))
			.findFirst()
			.orElseThrow(() -> new SourceException(Kind.INVALID,
					"no name in it would set " + given + "; check its layer's map options, or use a YAML file"));
	}

	private static String variable(Key key, String separator) {
		return IntStream.range(0, key.size())
			.mapToObj((i) -> key.slice(i, i + 1).toString().replaceAll("[\\[\\]]", "").replace('-', '_'))
			.collect(Collectors.joining(separator))
			.toUpperCase(Locale.ROOT);
	}

	private boolean isVariable(String given) {
		return format() == SopsFormat.DOTENV && given.matches("[A-Z][A-Z0-9]*+|\\w*_\\w*+");
	}

	/** A variable that nothing declares answers every key with its letters. */
	private boolean sets(String name, Key key) {
		Key exact = exact(key);
		return mappedKeys(name).anyMatch(
				(mapped) -> exact(mapped).equals(exact) || (format() == SopsFormat.DOTENV && mapped.hasSameLetters(key)
						&& !mapKeys().isInMap(key) && toSource(List.of(sample(name))).find(key) != null));
	}

	/**
	 * Returns the test of whether a name in the file only looks like a key, or like a
	 * section above it.
	 */
	Predicate<String> lookalikesOf(Key key) {
		return (name) -> mapKeys().isInMap(key) && !name.isEmpty()
				&& mappedKeys(name).anyMatch((mapped) -> mapKeys().onlyLookAlike(mapped, key));
	}

	/** Returns a key in the form that equals only what the application takes for it. */
	Key exact(Key key) {
		return mapKeys().bracketed(key);
	}

	private StrictMapKeys mapKeys() {
		return new StrictMapKeys(this.generation.types());
	}

	private Stream<Key> mappedKeys(String name) {
		return toSource(List.of(sample(name))).contents().keySet().stream().map(Key::of);
	}

	private Entry sample(String name) {
		Entry entry = Entry.of(name, "sample").asLiteral();
		return (format() == SopsFormat.DOTENV) ? entry.asVariable() : entry;
	}

	/** Returns some entries under the application's keys, all of them secret. */
	Source toSource(List<Entry> entries) {
		Map<String, String> options = new LinkedHashMap<>(options());
		options.put("secret", "true");
		Location location = new Location("sops", (this.layer != null) ? this.layer.location().target() : this.fileName,
				options);
		Layer read = new Layer("sops:" + this.fileName, location, Layer.Status.LOADED, false, entries, 0, null);
		return new UnlistedLayers(this.generation.inputs().load()).toSource(read, this.generation.stack(),
				this.generation.types());
	}

	private Map<String, String> options() {
		return (this.layer != null) ? this.layer.location().options() : Map.of();
	}

}
