package dev.layeredconfig.internal.schema;

import java.io.IOException;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.schema.Shape.Field;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.json.JsonFactory;

import org.springframework.core.io.UrlResource;
import org.springframework.core.io.support.EncodedResource;
import org.springframework.core.io.support.PropertiesLoaderUtils;
import org.springframework.util.function.SingletonSupplier;

/**
 * What the annotation processors wrote about records. It is read only when first asked
 * for, which a start without problems never does.
 */
public final class Descriptions {

	static final String OURS = "META-INF/layered-config/descriptions.properties";

	static final String BOOTS = "META-INF/spring-configuration-metadata.json";

	private final SingletonSupplier<Index> index;

	public Descriptions(ClassLoader classLoader) {
		this.index = SingletonSupplier.of(() -> read(classLoader));
	}

	public @Nullable String of(Field field) {
		String record = field.declaration().owner().getName();
		Map<String, String> texts = this.index.obtain().texts();
		return texts.getOrDefault(record + "." + field.declaration().name(), texts.get(record + "." + field.name()));
	}

	/** Gives the types that declare a key, including ones that are no bean just now. */
	public List<String> declarers(Key key) {
		List<String> types = new ArrayList<>();
		for (int size = key.size(); size > 0; size--) {
			types.addAll(this.index.obtain().declarers().getOrDefault(key.slice(0, size), List.of()));
		}
		return types;
	}

	private static Index read(ClassLoader classLoader) {
		Index index = new Index(new HashMap<>(), new HashMap<>());
		try {
			for (URL url : Collections.list(classLoader.getResources(BOOTS))) {
				try (JsonParser json = new JsonFactory().createParser(ObjectReadContext.empty(),
						new UrlResource(url).getInputStream())) {
					readMetadata(json, index);
				}
			}
			for (URL url : Collections.list(classLoader.getResources(OURS))) {
				PropertiesLoaderUtils.loadProperties(new EncodedResource(new UrlResource(url), StandardCharsets.UTF_8))
					.forEach((key, text) -> index.texts().put(key.toString(), text.toString()));
			}
		}
		catch (IOException | JacksonException ex) {
			LogFactory.getLog(Descriptions.class).debug("Descriptions are incomplete", ex);
		}
		return index;
	}

	private static void readMetadata(JsonParser json, Index index) {
		Map<String, String> item = new HashMap<>();
		for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
			int depth = json.streamReadContext().getNestingDepth();
			if (token == JsonToken.VALUE_STRING && depth == 3) {
				item.put(json.currentName(), json.getString());
			}
			else if (token == JsonToken.END_OBJECT && depth == 2) {
				if ("properties".equals(json.streamReadContext().getParent().currentName())) {
					add(item, index);
				}
				item.clear();
			}
		}
	}

	private static void add(Map<String, String> item, Index index) {
		String name = item.get("name");
		String type = item.get("sourceType");
		String description = item.get("description");
		if (name != null && type != null) {
			index.declarers().computeIfAbsent(Key.of(name), (key) -> new ArrayList<>()).add(type);
			if (description != null) {
				index.texts().put(type + "." + name.substring(name.lastIndexOf('.') + 1), description);
			}
		}
	}

	private record Index(Map<String, String> texts, Map<Key, List<String>> declarers) {
	}

}
