package dev.layeredconfig.vault.internal;

import java.nio.file.Files;
import java.nio.file.Path;

import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.predicate.RuntimeHintsPredicates;

import static org.assertj.core.api.Assertions.assertThat;

class VaultSettingsTests {

	@Test
	void everySettingIsDescribedForTheIdeAndInTheManual() throws Exception {
		String manual = Files.readString(Path.of("../../docs/vault.md"));
		JsonNode metadata = JsonMapper.shared()
			.readTree(Path.of("target/classes/META-INF/spring-configuration-metadata.json"));
		assertThat(metadata.get("properties").values()).hasSize(23).allSatisfy((setting) -> {
			assertThat(setting.path("description").asString("")).endsWith(".");
			assertThat(manual).contains(setting.get("name").asString().replace("layered-config.vault.", "`") + "`");
		});
	}

	@Test
	void settingsCanBeBoundInANativeImage() {
		RuntimeHints hints = new RuntimeHints();
		new VaultHints().registerHints(hints, getClass().getClassLoader());
		assertThat(RuntimeHintsPredicates.reflection().onType(VaultSettings.AppRole.class)).accepts(hints);
	}

}
