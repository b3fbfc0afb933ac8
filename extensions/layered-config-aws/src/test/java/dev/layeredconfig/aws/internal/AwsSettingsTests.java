package dev.layeredconfig.aws.internal;

import java.nio.file.Files;
import java.nio.file.Path;

import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.predicate.RuntimeHintsPredicates;

import static org.assertj.core.api.Assertions.assertThat;

class AwsSettingsTests {

	@Test
	void everySettingIsDescribedForTheIdeAndInTheManual() throws Exception {
		String manual = Files.readString(Path.of("../../docs/aws.md"));
		JsonNode metadata = JsonMapper.shared()
			.readTree(Path.of("target/classes/META-INF/spring-configuration-metadata.json"));
		assertThat(metadata.get("properties").values()).hasSize(14).allSatisfy((setting) -> {
			assertThat(setting.path("description").asString("")).endsWith(".");
			assertThat(manual).contains(setting.get("name").asString().replace("layered-config.aws.", "`") + "`");
		});
	}

	@Test
	void settingsCanBeBoundInANativeImage() {
		RuntimeHints hints = new RuntimeHints();
		new AwsHints().registerHints(hints, getClass().getClassLoader());
		assertThat(RuntimeHintsPredicates.reflection().onType(AwsSettings.Endpoints.class)).accepts(hints);
	}

}
