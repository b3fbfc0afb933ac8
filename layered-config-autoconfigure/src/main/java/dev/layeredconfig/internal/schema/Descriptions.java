package dev.layeredconfig.internal.schema;

import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;

import dev.layeredconfig.internal.format.JarFiles;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.schema.Shape.Field;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

import org.springframework.util.function.SingletonSupplier;

/**
 * What the annotation processors wrote about records. It is read only when first asked
 * for, which a start without problems never does.
 */
public final class Descriptions {

	static final String OURS = "META-INF/layered-config/descriptions.properties";

	private final Metadata metadata;

	private final SingletonSupplier<Index> index;

	public Descriptions(ClassLoader classLoader) {
		this.metadata = new Metadata(classLoader);
		this.index = SingletonSupplier.of(() -> read(classLoader));
	}

	public Metadata metadata() {
		return this.metadata;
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

	private Index read(ClassLoader classLoader) {
		Index index = new Index(new HashMap<>(), new HashMap<>());
		this.metadata.properties().forEach((property) -> add(property, index));
		try {
			for (URL url : Collections.list(classLoader.getResources(OURS))) {
				Properties texts = new Properties();
				try (Reader file = new InputStreamReader(JarFiles.open(url), StandardCharsets.UTF_8)) {
					texts.load(file);
				}
				texts.forEach((key, text) -> index.texts().put(key.toString(), text.toString()));
			}
		}
		catch (IOException ex) {
			LogFactory.getLog(Descriptions.class).debug("Descriptions are incomplete", ex);
		}
		return index;
	}

	private static void add(Metadata.Property property, Index index) {
		String name = property.name();
		String type = property.sourceType();
		String description = property.description();
		if (type != null) {
			index.declarers().computeIfAbsent(Key.of(name), (key) -> new ArrayList<>()).add(type);
			if (description != null) {
				index.texts().put(type + "." + name.substring(name.lastIndexOf('.') + 1), description);
			}
		}
	}

	private record Index(Map<String, String> texts, Map<Key, List<String>> declarers) {
	}

}
