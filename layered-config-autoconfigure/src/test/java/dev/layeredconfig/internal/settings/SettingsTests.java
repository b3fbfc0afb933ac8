package dev.layeredconfig.internal.settings;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;

import org.junit.jupiter.api.Test;

import org.springframework.boot.configurationmetadata.ConfigurationMetadataProperty;
import org.springframework.boot.configurationmetadata.ConfigurationMetadataRepositoryJsonBuilder;
import org.springframework.boot.context.properties.bind.Binder;

import static org.assertj.core.api.Assertions.assertThat;

class SettingsTests {

	@Test
	void constantDefaultsAreTheAnnotatedOnes() {
		assertThat(new Binder().bindOrCreate(Settings.PREFIX, Settings.class)).isEqualTo(Settings.DEFAULTS);
	}

	@Test
	void everySettingHasADescriptionAndChoicesHaveHints() throws IOException {
		try (InputStream json = Files
			.newInputStream(Path.of("target/classes/META-INF/spring-configuration-metadata.json"))) {
			Map<String, ConfigurationMetadataProperty> all = ConfigurationMetadataRepositoryJsonBuilder.create(json)
				.build()
				.getAllProperties();
			assertThat(all)
				.containsKeys("layered-config.env-prefix", "layered-config.limits.size",
						"layered-config.sops.exec.path")
				.allSatisfy((name, property) -> assertThat(property.getDescription()).as(name).isNotBlank());
			assertThat(Stream.of("layers", "skip", "command", "format")).allSatisfy(
					(name) -> assertThat(all.get("layered-config." + name).getHints().getValueHints()).isNotEmpty());
		}
	}

}
