package dev.layeredconfig.internal.schema;

import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Map;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

import org.springframework.boot.configurationmetadata.ConfigurationMetadataProperty;
import org.springframework.boot.configurationmetadata.ConfigurationMetadataRepositoryJsonBuilder;

import static org.assertj.core.api.Assertions.assertThat;

class MetadataTests {

	@Test
	void readsWhatBootsOwnReaderReads() throws IOException {
		ClassLoader loader = getClass().getClassLoader();
		ConfigurationMetadataRepositoryJsonBuilder builder = ConfigurationMetadataRepositoryJsonBuilder.create();
		for (URL url : Collections.list(loader.getResources(Metadata.LOCATION))) {
			try (InputStream json = url.openStream()) {
				builder.withJsonResource(json);
			}
		}
		Map<String, ConfigurationMetadataProperty> boots = builder.build().getAllProperties();
		Metadata metadata = new Metadata(loader);
		assertThat(metadata.properties().stream().map(Metadata.Property::name).distinct().sorted().toList())
			.hasSizeGreaterThan(500)
			.isEqualTo(boots.keySet().stream().sorted().toList());
		assertThat(metadata.properties()).filteredOn((property) -> property.name().startsWith("server."))
			.allSatisfy((property) -> {
				ConfigurationMetadataProperty expected = boots.get(property.name());
				assertThat(property.type()).isEqualTo(expected.getType());
				assertThat(property.deprecation() != null).isEqualTo(expected.isDeprecated());
			});
		assertThat(metadata.groups()).extracting(Metadata.Group::name).contains("server.ssl");
		assertThat(metadata.hints()).filteredOn((hint) -> hint.name().equals("logging.level.values"))
			.flatExtracting(Metadata.Hint::values)
			.extracting(Metadata.HintValue::value)
			.contains("debug");
	}

	@Test
	void malformedFileCountsAsFarAsItGoesAndHidesNoOther(@TempDir Path directory) throws IOException {
		URL broken = write(directory.resolve("a"), "{\"properties\": [7, {\"name\": \"a.one\"}, {\"name\": ");
		URL whole = write(directory.resolve("b"), """
				{"properties": [{"name": "b.old", "defaultValue": [1, true], "deprecation": {"level": "error"}}],
				 "ignored": {"properties": [{"name": "b.hidden"}]}}""");
		try (URLClassLoader loader = new URLClassLoader(new URL[] { broken, whole }, null)) {
			Metadata metadata = new Metadata(loader);
			assertThat(metadata.properties()).extracting(Metadata.Property::name).containsExactly("a.one", "b.old");
			assertThat(metadata.properties().get(1).isRemoved()).isTrue();
			assertThat(metadata.properties().get(1).defaultValue()).hasToString("[1, true]");
			assertThat(metadata.ignored()).containsExactly("b.hidden");
		}
	}

	private static URL write(Path root, String json) throws IOException {
		Files.createDirectories(root.resolve("META-INF"));
		Files.writeString(root.resolve(Metadata.LOCATION), json);
		return root.toUri().toURL();
	}

}
