package dev.layeredconfig.scenario;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

import dev.layeredconfig.Problem;
import org.jspecify.annotations.Nullable;

import org.springframework.core.NestedExceptionUtils;

/**
 * Everything that an application reads, as data that a test can edit and then write out.
 * A value is text, a map of components, or a list of such maps.
 */
final class ReloadInputs implements AutoCloseable {

	/** Every secret's text holds this. */
	static final String SECRET = "hush-";

	/** As a value in the store, makes the store refuse the read. */
	static final String DENIED = "<denied>";

	/** As a key in a YAML file, makes the file malformed. */
	static final String BROKEN = "<broken>";

	static final List<String> LAYERS = List.of("file:{dir}/layer.yml", "file:{dir}/layer.properties",
			"dotenv:{dir}/.env", "dir:{dir}/values", "dir:{dir}/secrets?prefix=vault");

	/** The running application. */
	final App app = App.create().with(ReloadTypes.Shop.class, ReloadTypes.Client.class, ReloadTypes.Mail.class);

	private Map<Place, Map<String, Object>> places = new EnumMap<>(Place.class);

	private final Map<Place, Map<String, String>> written = new EnumMap<>(Place.class);

	ReloadInputs() {
		for (Place place : Place.values()) {
			this.places.put(place, new LinkedHashMap<>());
		}
		Map<String, Object> yaml = at(Place.APPLICATION_YML);
		yaml.put("layered-config.layers", String.join(",", LAYERS));
		yaml.put("shop.name", "Corner");
		yaml.put("shop.tags", "a,b,c");
		yaml.put("shop.dbs",
				List.of(new TreeMap<>(Map.of("url", "db0", "tls", "true", "pool", "20")), Map.of("url", "db1")));
		yaml.put("shop.replicas.east", Map.of("url", "east0", "tls", "true", "pool", "30"));
		yaml.put("shop.replicas.west", Map.of("url", "west0"));
		yaml.put("shop.routes.east", Map.of("target", "t0"));
		yaml.put("shop.routes.west", Map.of("target", "t1", "timeout", "9s"));
		yaml.put("client.headers.east", "h0");
		yaml.put("client.headers.west", "h1");
		yaml.put("client.cert", "${file@{dir}/cert.txt|to-file}");
		yaml.put("client.stored", "${mem@cert|to-file}");
		yaml.put("client.authority", "${file@{dir}/authority.txt|to-file}");
		at(Place.PREFIXED_DIR).put("DB_WORD", SECRET + "first-word");
		at(Place.STORE).put("text", SECRET + "first-text");
		at(Place.STORE).put("number", "12");
		at(Place.STORE).put("cert", "BEGIN " + SECRET + "first-stored");
		at(Place.FILES).put("cert.txt", "BEGIN " + SECRET + "first-cert");
		at(Place.FILES).put("authority.txt", "BEGIN " + SECRET + "first-authority");
	}

	/** Gives a place's entries, to be edited. */
	Map<String, Object> at(Place place) {
		return this.places.get(place);
	}

	/** Gives an action that takes back all later edits. */
	Runnable checkpoint() {
		Map<Place, Map<String, Object>> saved = copy(this.places);
		return () -> this.places = copy(saved);
	}

	private static Map<Place, Map<String, Object>> copy(Map<Place, Map<String, Object>> places) {
		Map<Place, Map<String, Object>> copy = new EnumMap<>(Place.class);
		places.forEach((place, entries) -> copy.put(place, new LinkedHashMap<>(entries)));
		return copy;
	}

	/** Writes the places that were edited. The other files are not touched. */
	void write() {
		this.places.forEach((place, entries) -> {
			Map<String, String> flat = new LinkedHashMap<>();
			entries.forEach((key, value) -> flatten(key, value, flat));
			Map<String, String> old = this.written.put(place, flat);
			if (old == null || !old.toString().equals(flat.toString())) {
				write(place, (old != null) ? old.keySet() : Set.of(), flat);
			}
		});
	}

	private static void flatten(String key, Object value, Map<String, String> flat) {
		if (value instanceof List<?> list) {
			for (int i = 0; i < list.size(); i++) {
				flatten(key + "[" + i + "]", list.get(i), flat);
			}
		}
		else if (value instanceof Map<?, ?> components) {
			new TreeMap<>(components).forEach((name, component) -> flatten(key + "." + name, component, flat));
		}
		else {
			flat.put(key, value.toString());
		}
	}

	private void write(Place place, Set<String> oldKeys, Map<String, String> entries) {
		switch (place) {
			case APPLICATION_YML -> this.app.yaml(yaml(entries));
			case YAML_LAYER -> this.app.file("layer.yml", yaml(entries));
			case PROPERTIES_LAYER -> this.app.file("layer.properties", lines(entries, "%s=%s\n"));
			case DOTENV -> this.app.file(".env", lines(entries, "%s='%s'\n"));
			case DIR -> writeFiles("values/", oldKeys, entries);
			case PREFIXED_DIR -> writeFiles("secrets/", oldKeys, entries);
			case FILES -> writeFiles("", oldKeys, entries);
			case STORE -> {
				this.app.store.secrets.clear();
				entries.forEach(this::store);
			}
			case SYSTEM_PROPERTIES -> {
				oldKeys.forEach(System::clearProperty);
				entries.forEach(System::setProperty);
			}
		}
	}

	private static String yaml(Map<String, String> entries) {
		return lines(entries, "'%s': '%s'\n") + (entries.containsKey(BROKEN) ? "unclosed: [\n" : "");
	}

	private static String lines(Map<String, String> entries, String format) {
		return entries.entrySet()
			.stream()
			.map((entry) -> format.formatted(entry.getKey(), entry.getValue()))
			.collect(Collectors.joining());
	}

	private void writeFiles(String directory, Set<String> oldNames, Map<String, String> entries) {
		Path path = App.io(() -> Files.createDirectories(this.app.dir.resolve(directory)));
		oldNames.forEach((name) -> App.io(() -> Files.deleteIfExists(path.resolve(name))));
		entries.forEach((name, text) -> this.app.file(directory + name, text));
	}

	private void store(String name, String value) {
		if (value.equals(DENIED)) {
			this.app.store.fail(name, Problem.Kind.DENIED);
		}
		else {
			this.app.store.put(name, value);
		}
	}

	/** Starts a second application on what was last written, and stops it again. */
	FreshStart freshStart(String... args) {
		App fresh = new App().with(ReloadTypes.Shop.class, ReloadTypes.Client.class, ReloadTypes.Mail.class);
		fresh.dir = this.app.dir;
		fresh.store.secrets.putAll(this.app.store.secrets);
		try {
			fresh.start(args);
		}
		catch (RuntimeException ex) {
			return new FreshStart(null, NestedExceptionUtils.getMostSpecificCause(ex).toString());
		}
		try {
			return new FreshStart(ConfigObservation.of(fresh), null);
		}
		finally {
			fresh.stop();
		}
	}

	@Override
	public void close() {
		this.written.getOrDefault(Place.SYSTEM_PROPERTIES, Map.of()).keySet().forEach(System::clearProperty);
		this.app.close();
	}

	enum Place {

		APPLICATION_YML, YAML_LAYER, PROPERTIES_LAYER, DOTENV, DIR, PREFIXED_DIR, SYSTEM_PROPERTIES, STORE, FILES

	}

	/** What a fresh start showed, or why it failed. */
	record FreshStart(@Nullable ConfigObservation observation, @Nullable String failure) {

		boolean started() {
			return this.failure == null;
		}

	}

}
