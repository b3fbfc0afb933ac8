package dev.layeredconfig.processor.internal;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import javax.annotation.processing.ProcessingEnvironment;
import javax.tools.Diagnostic;
import javax.tools.StandardLocation;

import org.jspecify.annotations.Nullable;

import org.springframework.boot.configurationprocessor.metadata.ConfigurationMetadata;
import org.springframework.boot.configurationprocessor.metadata.ItemDeprecation;
import org.springframework.boot.configurationprocessor.metadata.ItemHint;
import org.springframework.boot.configurationprocessor.metadata.ItemIgnore;
import org.springframework.boot.configurationprocessor.metadata.ItemMetadata;
import org.springframework.boot.configurationprocessor.metadata.JsonMarshaller;

/**
 * Adds to the metadata that Boot's processor writes, after it has written it. Going
 * through the additional metadata file would mean rewriting a file that is the user's.
 */
final class MetadataFile {

	private static final String PATH = "META-INF/spring-configuration-metadata.json";

	private final ProcessingEnvironment environment;

	private final Path file;

	private MetadataFile(ProcessingEnvironment environment, Path file) {
		this.environment = environment;
		this.file = file;
	}

	/**
	 * Finds the file, which the {@code Filer} allows only until Boot's processor creates
	 * it.
	 */
	static @Nullable MetadataFile locate(ProcessingEnvironment environment) {
		try {
			URI uri = environment.getFiler().getResource(StandardLocation.CLASS_OUTPUT, "", PATH).toUri();
			return "file".equals(uri.getScheme()) ? new MetadataFile(environment, Path.of(uri)) : null;
		}
		catch (IOException | IllegalArgumentException ex) {
			return null;
		}
	}

	/**
	 * Names the types of the file's groups and the classes that hold their bean methods,
	 * among them those that are not compiled this time.
	 */
	List<String> earlierTypes() {
		return read().stream()
			.flatMap((metadata) -> metadata.getItems().stream())
			.filter((item) -> item.isOfItemType(ItemMetadata.ItemType.GROUP))
			.flatMap((item) -> Stream.of(item.getType(), item.getSourceType()))
			.filter(Objects::nonNull)
			.map((name) -> name.replace('$', '.'))
			.toList();
	}

	void addOnceWritten(List<Key> keys) {
		try {
			AfterProcessors.run(this.environment, () -> add(keys));
		}
		catch (IllegalArgumentException | LinkageError ex) {
			// Not javac itself. Now is late enough if Boot's processor comes first.
			add(keys);
		}
	}

	private void add(List<Key> keys) {
		read().ifPresent((metadata) -> {
			Set<String> ignored = metadata.getIgnored().stream().map(ItemIgnore::getName).collect(Collectors.toSet());
			Set<String> hinted = metadata.getHints().stream().map(ItemHint::getName).collect(Collectors.toSet());
			Map<String, ItemMetadata> properties = new HashMap<>();
			metadata.getItems()
				.stream()
				.filter((item) -> item.isOfItemType(ItemMetadata.ItemType.PROPERTY))
				.forEach((item) -> properties.put(item.getName(), item));
			// A name that is both current and former is current.
			Set<String> current = keys.stream()
				.filter((key) -> key.replacement() == null)
				.map(Key::name)
				.collect(Collectors.toSet());
			Map<String, Set<String>> hints = new HashMap<>();
			Set<String> groups = metadata.getItems()
				.stream()
				.filter((item) -> item.isOfItemType(ItemMetadata.ItemType.GROUP))
				.map(ItemMetadata::getName)
				.collect(Collectors.toSet());
			for (Key key : keys) {
				if (key.group() && groups.contains(key.name())) {
					continue;
				}
				if (!ignored.contains(key.name()) && (key.replacement() == null || !current.contains(key.name()))) {
					complete(properties.computeIfAbsent(key.name(), (name) -> addProperty(metadata, name)), key);
					if (!key.values().isEmpty() && !hinted.contains(key.hint())) {
						hints.computeIfAbsent(key.hint(), (name) -> new LinkedHashSet<>()).addAll(key.values());
					}
				}
			}
			hints.forEach((name, values) -> metadata.add(new ItemHint(name,
					values.stream().map((value) -> new ItemHint.ValueHint(value, null)).toList(), List.of())));
			write(metadata);
		});
	}

	// With no source type, Boot's processor drops it at the next compile: none goes
	// stale.
	private static ItemMetadata addProperty(ConfigurationMetadata metadata, String name) {
		ItemMetadata item = ItemMetadata.newProperty(null, name, null, null, null, null, null, null);
		item.setName(name);
		metadata.add(item);
		return item;
	}

	// What Boot found, or the user wrote in the additional metadata, stays.
	private static void complete(ItemMetadata item, Key key) {
		if (item.getType() == null) {
			item.setType(key.type());
		}
		if (item.getDescription() == null) {
			item.setDescription(key.description());
		}
		if (item.getDefaultValue() == null && !key.defaults().isEmpty()) {
			item.setDefaultValue((key.defaults().size() == 1) ? key.defaults().get(0) : key.defaults().toArray());
		}
		if (item.getDeprecation() == null && key.replacement() != null) {
			item.setDeprecation(new ItemDeprecation(null, key.replacement(), null, "warning"));
		}
	}

	private Optional<ConfigurationMetadata> read() {
		if (!Files.exists(this.file)) {
			return Optional.empty();
		}
		try (InputStream in = Files.newInputStream(this.file)) {
			return Optional.of(new JsonMarshaller().read(in));
		}
		catch (Exception ex) {
			this.environment.getMessager().printMessage(Diagnostic.Kind.WARNING, "Cannot read " + PATH + ": " + ex);
			return Optional.empty();
		}
	}

	private void write(ConfigurationMetadata metadata) {
		try (OutputStream out = Files.newOutputStream(this.file)) {
			new JsonMarshaller().write(metadata, out);
		}
		catch (IOException ex) {
			this.environment.getMessager().printMessage(Diagnostic.Kind.ERROR, "Cannot write " + PATH + ": " + ex);
		}
	}

}
