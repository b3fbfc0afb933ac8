package dev.layeredconfig.internal.schema;

import java.io.IOException;
import java.net.URL;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

import dev.layeredconfig.internal.format.JarFiles;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.json.JsonFactory;

import org.springframework.util.function.SingletonSupplier;

/**
 * Every {@code spring-configuration-metadata.json} on the class path. The files are read
 * once, when first asked for, and one that is malformed counts as far as it can be read.
 * Lists are in class path order, and several modules may declare the same name.
 */
public final class Metadata {

	public static final String LOCATION = "META-INF/spring-configuration-metadata.json";

	private static final Log logger = LogFactory.getLog(Metadata.class);

	private final SingletonSupplier<Contents> contents;

	public Metadata(ClassLoader classLoader) {
		this.contents = SingletonSupplier.of(() -> read(classLoader));
	}

	public List<Property> properties() {
		return Collections.unmodifiableList(this.contents.obtain().properties);
	}

	public List<Group> groups() {
		return Collections.unmodifiableList(this.contents.obtain().groups);
	}

	public List<Hint> hints() {
		return Collections.unmodifiableList(this.contents.obtain().hints);
	}

	/** Returns the names that bind, but that their module keeps out of its manual. */
	public List<String> ignored() {
		return Collections.unmodifiableList(this.contents.obtain().ignored);
	}

	private static Contents read(ClassLoader classLoader) {
		Contents contents = new Contents();
		JsonFactory factory = new JsonFactory();
		try {
			for (URL url : Collections.list(classLoader.getResources(LOCATION))) {
				try (JsonParser json = factory.createParser(ObjectReadContext.empty(), JarFiles.open(url))) {
					readFile(json, contents);
				}
				catch (IOException | JacksonException ex) {
					logger.debug("Cannot read all of " + url, ex);
				}
			}
		}
		catch (IOException ex) {
			logger.debug("Cannot list " + LOCATION, ex);
		}
		return contents;
	}

	/** Holds only one item of the file in memory at a time. */
	private static void readFile(JsonParser json, Contents contents) {
		if (json.nextToken() != JsonToken.START_OBJECT) {
			return;
		}
		for (String section = json.nextName(); section != null; section = json.nextName()) {
			if (json.nextToken() == JsonToken.START_ARRAY) {
				while (json.nextToken() != JsonToken.END_ARRAY) {
					contents.add(section, Item.of(readValue(json)));
				}
			}
			else {
				Item.of(readValue(json)).items("properties").forEach((item) -> contents.add("ignored", item));
			}
		}
	}

	private static @Nullable Object readValue(JsonParser json) {
		JsonToken token = json.currentToken();
		if (token == JsonToken.START_OBJECT) {
			Map<String, @Nullable Object> members = new LinkedHashMap<>();
			for (String name = json.nextName(); name != null; name = json.nextName()) {
				json.nextToken();
				members.put(name, readValue(json));
			}
			return members;
		}
		if (token == JsonToken.START_ARRAY) {
			List<@Nullable Object> elements = new ArrayList<>();
			while (json.nextToken() != JsonToken.END_ARRAY) {
				elements.add(readValue(json));
			}
			return elements;
		}
		if (token.isBoolean()) {
			return json.getBooleanValue();
		}
		return token.isNumeric() ? json.getNumberValue() : (token == JsonToken.VALUE_NULL) ? null : json.getString();
	}

	/**
	 * A key.
	 *
	 * @param type its Java type with any generics, such as
	 * {@code java.util.List<java.lang.String>}
	 * @param defaultValue a string, a number, a boolean, or a list of those
	 * @param sourceType the class that declares it
	 */
	public record Property(String name, @Nullable String type, @Nullable String description,
			@Nullable Object defaultValue, @Nullable String sourceType, @Nullable Deprecation deprecation) {

		/** Tells whether the key is no longer bound. */
		public boolean isRemoved() {
			return this.deprecation != null && this.deprecation.level() == Deprecation.Level.ERROR;
		}

	}

	public record Deprecation(Level level, @Nullable String replacement, @Nullable String reason,
			@Nullable String since) {

		public enum Level {

			/** The key still works. */
			WARNING,

			/** The key is no longer bound. */
			ERROR

		}

	}

	/**
	 * A prefix, and the class that is bound from it.
	 *
	 * @param sourceType the class that declares it
	 */
	public record Group(String name, @Nullable String type, @Nullable String sourceType) {
	}

	/**
	 * Values to offer for a key.
	 *
	 * @param name the key; for a map it ends in {@code .keys} or {@code .values}
	 * @param providers further sources of values, where {@code any} allows every value
	 */
	public record Hint(String name, List<HintValue> values, List<HintProvider> providers) {
	}

	public record HintValue(Object value, @Nullable String description) {
	}

	/**
	 * A source of values, such as {@code handle-as}.
	 *
	 * @param target the class that it is about
	 */
	public record HintProvider(String name, @Nullable String target) {
	}

	/** A JSON object. A member of the wrong type counts as absent. */
	private record Item(Map<?, ?> members) {

		static Item of(@Nullable Object value) {
			return new Item((value instanceof Map<?, ?> map) ? map : Map.of());
		}

		@Nullable String text(String name) {
			return (this.members.get(name) instanceof String text) ? text : null;
		}

		List<Item> items(String name) {
			return (this.members.get(name) instanceof List<?> list) ? list.stream().map(Item::of).toList() : List.of();
		}

	}

	private static final class Contents {

		private final List<Property> properties = new ArrayList<>();

		private final List<Group> groups = new ArrayList<>();

		private final List<Hint> hints = new ArrayList<>();

		private final List<String> ignored = new ArrayList<>();

		void add(String section, Item item) {
			String name = item.text("name");
			if (name == null) {
				return;
			}
			switch (section) {
				case "properties" -> this.properties.add(new Property(name, item.text("type"), item.text("description"),
						item.members().get("defaultValue"), item.text("sourceType"), deprecationOf(item)));
				case "groups" -> this.groups.add(new Group(name, item.text("type"), item.text("sourceType")));
				case "hints" -> this.hints.add(hintOf(name, item));
				case "ignored" -> this.ignored.add(name);
				default -> logger.debug("Unknown section of metadata: " + section);
			}
		}

		private static @Nullable Deprecation deprecationOf(Item property) {
			Object details = property.members().get("deprecation");
			if (details == null && !Boolean.TRUE.equals(property.members().get("deprecated"))) {
				return null;
			}
			Item item = Item.of(details);
			return new Deprecation(
					"error".equalsIgnoreCase(item.text("level")) ? Deprecation.Level.ERROR : Deprecation.Level.WARNING,
					item.text("replacement"), item.text("reason"), item.text("since"));
		}

		private static Hint hintOf(String name, Item hint) {
			List<HintValue> values = new ArrayList<>();
			for (Item item : hint.items("values")) {
				Object value = item.members().get("value");
				if (value != null) {
					values.add(new HintValue(value, item.text("description")));
				}
			}
			List<HintProvider> providers = new ArrayList<>();
			for (Item item : hint.items("providers")) {
				String provider = item.text("name");
				if (provider != null) {
					providers.add(new HintProvider(provider, Item.of(item.members().get("parameters")).text("target")));
				}
			}
			return new Hint(name, List.copyOf(values), List.copyOf(providers));
		}

	}

}
