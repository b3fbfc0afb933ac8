package dev.layeredconfig.internal.stack;

import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.layeredconfig.Problem;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.bind.AbstractBindHandler;
import org.springframework.boot.context.properties.bind.BindContext;
import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.context.properties.bind.BindHandler;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.bind.DataObjectPropertyName;
import org.springframework.boot.context.properties.bind.PlaceholdersResolver;
import org.springframework.boot.context.properties.bind.UnboundConfigurationPropertiesException;
import org.springframework.boot.context.properties.bind.handler.NoUnboundElementsBindHandler;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.UnboundElementsSourceFilter;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.util.StringUtils;

/**
 * Reads {@code layered-config.*} from the sources that are trusted to set it.
 */
final class SettingsReader {

	static final ConfigurationPropertyName ROOT = ConfigurationPropertyName.of(Settings.PREFIX);

	private static final ConfigurationPropertyName LAYERS = ROOT.append("layers");

	/** Read by others, or from the arguments. */
	private static final Set<String> ELSEWHERE = Set.of("sops", "aws", "gcp", "azure", "vault", "command", "format",
			"key", "offline", "fingerprint", "layers");

	private final Stack trusted;

	private final List<Problem> problems = new ArrayList<>();

	SettingsReader(List<Level> levels) {
		this.trusted = Stack.of(levels.stream().filter((level) -> level.role().trusted()).toList());
	}

	static boolean isSetting(String key) {
		return key.regionMatches(true, 0, "layered", 0, "layered".length())
				&& key.toLowerCase(Locale.ROOT).matches("(?s)layered[-_.]?config[._].*");
	}

	/** Reads the settings, unless an earlier reading still holds. */
	Declared declared(@Nullable Declared earlier) {
		List<Level> holders = new ArrayList<>();
		boolean placeholders = false;
		for (Level level : this.trusted.levels()) {
			if (level.holds(ROOT)) {
				holders.add(level);
				placeholders |= level.contents() == null
						|| level.templates().keySet().stream().anyMatch(SettingsReader::isSetting);
			}
		}
		if (holders.isEmpty()) {
			return new Declared(holders, false, Settings.DEFAULTS, List.of(), List.of());
		}
		if (earlier != null && holders.equals(earlier.holders())) {
			return earlier;
		}
		return new Declared(placeholders ? null : holders, true, settings(), layers(), this.problems);
	}

	/** Gives every setting as it is written, highest first. */
	List<String> written() {
		List<String> settings = new ArrayList<>();
		for (Level level : this.trusted.levels()) {
			for (String key : level.keys()) {
				if (isSetting(key)) {
					settings.add(key + "=" + level.original().getProperty(key));
				}
			}
		}
		return settings;
	}

	boolean enabled() {
		Value value = this.trusted.find(ROOT.append("enabled"));
		return value == null
				|| !String.valueOf(this.trusted.resolve(value).text()).strip().matches("(?i)false|off|no|0");
	}

	private Settings settings() {
		findSlips();
		BindHandler collecting = new AbstractBindHandler() {

			@Override
			public <T> @Nullable Bindable<T> onStart(ConfigurationPropertyName name, Bindable<T> target,
					BindContext context) {
				// These two may hold references, and are read when those can be fetched.
				return (name.equals(LAYERS) || name.equals(ROOT.append("fingerprint"))) ? null : target;
			}

			@Override
			public @Nullable Object onFailure(ConfigurationPropertyName name, Bindable<?> target, BindContext context,
					Exception error) {
				Value value = SettingsReader.this.trusted.find(name);
				SettingsReader.this.problems
					.add(new Problem(Problem.Kind.INVALID, name.toString(), (value != null) ? value.origin() : null,
							String.valueOf(NestedExceptionUtils.getMostSpecificCause(error).getMessage())));
				return name.equals(ROOT) ? Settings.DEFAULTS : null;
			}

		};
		return new Binder(this.trusted.sources(), this.trusted::resolvePlaceholders).bindOrCreate(ROOT,
				Bindable.of(Settings.class), collecting);
	}

	/** Reports misspelt settings. Other names may belong to someone's extension. */
	private void findSlips() {
		Map<String, Class<?>> known = new HashMap<>();
		for (RecordComponent component : Settings.class.getRecordComponents()) {
			known.put(DataObjectPropertyName.toDashedForm(component.getName()), component.getType());
		}
		ELSEWHERE.forEach((name) -> known.put(name, Object.class));
		for (Level level : this.trusted.levels()) {
			if (level.role() != Level.Role.VARIABLES) {
				level.namesUnder(ROOT).forEach((name) -> findSlip(level, name, 1, known));
			}
		}
	}

	private void findSlip(Level level, ConfigurationPropertyName name, int depth, Map<String, Class<?>> known) {
		String word = name.getElement(depth, ConfigurationPropertyName.Form.DASHED);
		String closest = Names.closest(word, known.keySet());
		boolean exact = closest != null && Names.squash(closest).equals(Names.squash(word));
		Class<?> type = exact ? known.get(closest) : null;
		if (type != null && type.isRecord() && name.getNumberOfElements() > depth + 1) {
			findSlip(level, name, depth + 1, Arrays.stream(type.getRecordComponents())
				.collect(Collectors.toMap(RecordComponent::getName, RecordComponent::getType)));
		}
		else if ((type != null && type.isRecord())
				|| (!exact && (depth > 1 || name.getNumberOfElements() == 2 || closest != null && word.length() > 4))) {
			Value value = level.find(name);
			this.problems.add(new Problem(Problem.Kind.UNKNOWN_KEY, name.toString(),
					(value != null) ? value.origin() : null, "unknown setting" + ((closest == null) ? "" : exact
							? "; set the keys below it" : "; did you mean " + name.chop(depth) + "." + closest + "?")));
		}
	}

	/** Reads the list of layers, in either form, whole from the highest source. */
	private List<LayerSpec> layers() {
		Level level = this.trusted.levels().stream().filter((each) -> each.holds(LAYERS)).findFirst().orElse(null);
		List<LayerSpec> specs = new ArrayList<>();
		Value joined = (level != null) ? level.find(LAYERS) : null;
		if (joined != null) {
			for (String location : StringUtils.tokenizeToStringArray(joined.raw().toString(), ",")) {
				add(specs, location, Map.of(), joined);
			}
		}
		else if (level != null) {
			Map<Integer, Map<String, Value>> elements = elements(level);
			elements.forEach((index, keys) -> add(specs, index, keys, elements.containsKey(index - 1)));
		}
		return specs;
	}

	private Map<Integer, Map<String, Value>> elements(Level level) {
		Map<Integer, Map<String, Value>> elements = new TreeMap<>();
		// Boot lists LAYERED_CONFIG_LAYERS_0 under layered.config.
		for (ConfigurationPropertyName root : List.of(LAYERS, ConfigurationPropertyName.of("layered.config.layers"))) {
			int depth = root.getNumberOfElements();
			for (ConfigurationPropertyName name : level.namesUnder(root)) {
				Value value = level.find(name);
				String index = name.getElement(depth, ConfigurationPropertyName.Form.UNIFORM);
				if (value != null && Names.isNumber(index) && index.length() < 9) {
					elements.computeIfAbsent(Integer.valueOf(index), (key) -> new LinkedHashMap<>())
						.put(option(name.subName(depth + 1)), value);
				}
				else if (value != null) {
					problem(value, "is not in a list; start each layer with '- '");
				}
			}
		}
		return elements;
	}

	private static String option(ConfigurationPropertyName name) {
		if (name.isEmpty()) {
			return "location";
		}
		if (name.getElement(0, ConfigurationPropertyName.Form.UNIFORM).equals("map")) {
			return "map." + Names.key(name.subName(1)).replaceAll("^\\[(.*)]$", "$1");
		}
		return Stream.of("above-env", "ignore-empty")
			.filter((flag) -> Names.squash(flag).equals(Names.squash(name.toString())))
			.findFirst()
			.orElse(DataObjectPropertyName.toDashedForm(Names.key(name)));
	}

	private void add(List<LayerSpec> specs, int index, Map<String, Value> keys, boolean follows) {
		Value any = keys.values().iterator().next();
		Value location = keys.remove("location");
		if (index > 0 && !follows) {
			problem(any, "follows no [" + (index - 1) + "]; a list comes whole from one source, from [0] on");
		}
		else if (location == null) {
			problem(any,
					"belongs to a layer without a location; add 'location:', and put no space after the colon of a scheme");
		}
		else {
			Map<String, String> options = new LinkedHashMap<>();
			keys.forEach((name, value) -> options.put(name, value.raw().toString()));
			add(specs, location.raw().toString(), options, location);
		}
	}

	private void add(List<LayerSpec> specs, String location, Map<String, String> options, Value at) {
		try {
			// A placeholder that stands for the scheme too can only be a local one.
			String text = location.replaceFirst("^optional:", "").startsWith("${")
					? String.valueOf(this.trusted.resolvePlaceholders(location)) : location;
			if (!text.isBlank()) {
				specs.add(LayerSpec.parse(text, options, at.origin()));
			}
		}
		catch (SourceException ex) {
			problem(at, "'" + location + "' " + ex.getMessage());
		}
	}

	private void problem(Value at, String message) {
		this.problems.add(new Problem(Problem.Kind.MALFORMED, at.key(), at.origin(), message));
	}

	/** Binds an extension's settings, of which a misspelt one is a failure. */
	<T> T bind(String name, Class<T> type, UnaryOperator<String> placeholders) {
		ConfigurationPropertyName root = ROOT.append(name);
		PlaceholdersResolver resolver = (raw) -> (raw instanceof String text && text.contains("${"))
				? placeholders.apply(text) : raw;
		try {
			return new Binder(this.trusted.sources(), resolver).bindOrCreate(root, Bindable.of(type),
					new NoUnboundElementsBindHandler(BindHandler.DEFAULT, new UnboundElementsSourceFilter()));
		}
		catch (BindException ex) {
			Throwable cause = NestedExceptionUtils.getMostSpecificCause(ex);
			if (cause instanceof SourceException failure) {
				throw new SourceException(failure.kind(), ex.getName() + ": " + failure.getMessage());
			}
			throw new SourceException(Problem.Kind.INVALID,
					(cause instanceof UnboundConfigurationPropertiesException unbound)
							? "unknown setting " + unbound.getUnboundProperties().iterator().next().getName()
							: "the setting " + ex.getName() + " is not a valid "
									+ ex.getTarget().getType().toClass().getSimpleName());
		}
	}

}
