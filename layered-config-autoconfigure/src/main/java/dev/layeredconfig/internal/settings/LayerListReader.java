package dev.layeredconfig.internal.settings;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.key.Spelling;
import dev.layeredconfig.internal.stack.Source;
import dev.layeredconfig.internal.stack.Stack;
import dev.layeredconfig.internal.stack.Value;
import dev.layeredconfig.spi.Location;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.bind.DataObjectPropertyName;
import org.springframework.util.StringUtils;

/**
 * Reads {@code layered-config.layers}. Boot's binder cannot, because an element is either
 * text or an object, and each scheme adds options of its own.
 *
 * @param problems takes what is wrong with the list
 */
record LayerListReader(Stack trusted, List<Problem> problems) {
	private static final Key LAYERS = Key.of(Settings.PREFIX + ".layers");

	/** Where Boot lists {@code LAYERED_CONFIG_LAYERS_0}. */
	private static final Key VARIABLE = Key.of("layered.config.layers");

	/**
	 * Reads the list whole from its highest source, and adds the layer for a variable
	 * prefix.
	 */
	List<LayerSpec> read(@Nullable String envPrefix) {
		List<LayerSpec> specs = new ArrayList<>();
		Source source = this.trusted.sources().stream().filter((each) -> each.holds(LAYERS)).findFirst().orElse(null);
		Value joined = (source != null) ? source.find(LAYERS) : null;
		if (joined != null) {
			for (String location : StringUtils.tokenizeToStringArray(joined.raw().toString(), ",")) {
				add(specs, location, Map.of(), joined);
			}
		}
		else if (source != null) {
			Map<Integer, Map<String, Value>> elements = elements(source);
			elements.forEach((index, options) -> addElement(specs, index, options, elements.containsKey(index - 1)));
		}
		if (envPrefix != null) {
			// Early, so that locations can use its values, but after any other env:
			// layer, so that it wins.
			Location prefixed = new Location("env", envPrefix, Map.of());
			specs.removeIf((spec) -> spec.location().equals(prefixed));
			specs.add(specs.stream().map(LayerSpec::scheme).toList().lastIndexOf("env") + 1,
					new LayerSpec(false, prefixed, null));
		}
		return specs;
	}

	private Map<Integer, Map<String, Value>> elements(Source source) {
		Map<Integer, Map<String, Value>> elements = new TreeMap<>();
		for (Key root : List.of(LAYERS, VARIABLE)) {
			for (Key key : source.keysBelow(root)) {
				Value value = source.find(key);
				String index = key.word(root.size());
				if (value != null && Spelling.isNumber(index) && index.length() < 9) {
					elements.computeIfAbsent(Integer.valueOf(index), (absent) -> new LinkedHashMap<>())
						.put(option(key.from(root.size() + 1)), value);
				}
				else if (value != null) {
					report(value, "is not in a list; start each layer with '- '");
				}
			}
		}
		return elements;
	}

	private static String option(Key key) {
		if (key.isEmpty()) {
			return "location";
		}
		if (key.word(0).equals("map")) {
			return "map." + key.from(1).toString().replaceAll("^\\[(.*)]$", "$1");
		}
		return Stream.of("above-env", "ignore-empty")
			.filter((flag) -> key.hasSameLetters(Key.of(flag)))
			.findFirst()
			.orElse(DataObjectPropertyName.toDashedForm(key.toString()));
	}

	private void addElement(List<LayerSpec> specs, int index, Map<String, Value> values, boolean hasPredecessor) {
		Value any = values.values().iterator().next();
		Value location = values.remove("location");
		if (index > 0 && !hasPredecessor) {
			report(any, "follows no [" + (index - 1) + "]; a list comes whole from one source, from [0] on");
		}
		else if (location == null) {
			report(any,
					"belongs to a layer without a location; add 'location:', and put no space after the colon of a scheme");
		}
		else {
			Map<String, String> options = new LinkedHashMap<>();
			values.forEach((name, value) -> options.put(name, value.raw().toString()));
			add(specs, location.raw().toString(), options, location);
		}
	}

	private void add(List<LayerSpec> specs, String location, Map<String, String> options, Value at) {
		try {
			// A placeholder that includes the scheme is needed now, so no layer can
			// supply it.
			String text = location.replaceFirst("^optional:", "").startsWith("${")
					? String.valueOf(this.trusted.resolvePlaceholders(location)) : location;
			if (!text.isBlank()) {
				specs.add(LayerSpec.parse(text, options, at.origin()));
			}
		}
		catch (SourceException ex) {
			report(at, "'" + location + "' " + ex.getMessage());
		}
	}

	private void report(Value at, String message) {
		this.problems.add(new Problem(Problem.Kind.MALFORMED, at.name(), at.origin(), message));
	}
}
