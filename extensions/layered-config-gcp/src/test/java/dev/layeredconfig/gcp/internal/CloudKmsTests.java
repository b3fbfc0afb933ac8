package dev.layeredconfig.gcp.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

class CloudKmsTests extends GcpApplication {

	@Test
	void sopsFileOpensAfterOneThrottledCall() throws IOException {
		this.google.interceptor = (exchange) -> this.google.requests.size() == 1
				&& FakeGoogle.error(exchange, 429, "RESOURCE_EXHAUSTED");
		assertThat(start(layer(FakeGoogle.KMS_KEY)).getProperty("shop.database.username")).isEqualTo("shop_app");
	}

	@ParameterizedTest
	@ValueSource(strings = { "json", "path", "token" })
	void variablesOfSopsApply(String form) throws IOException {
		this.settings.clear();
		this.variables.put("SOPS_GCP_KMS_ENDPOINT", this.google.url());
		switch (form) {
			case "json" -> this.variables.put("GOOGLE_CREDENTIALS", this.google.serviceAccount("shop"));
			case "path" -> this.variables.put("GOOGLE_CREDENTIALS", this.keyFile.toString());
			default -> this.variables.put("GOOGLE_OAUTH_ACCESS_TOKEN", FakeGoogle.TOKEN);
		}
		assertThat(start(layer(FakeGoogle.KMS_KEY)).getProperty("shop.database.username")).isEqualTo("shop_app");
	}

	@Test
	void cloudKeyBesideAnAgeKeyIsLeftAlone() {
		Path corpus = Path.of(System.getProperty("project.root")).resolveSibling("shared/sops-corpus");
		assumeTrue(Files.exists(corpus), "the SOPS corpus is absent");
		this.variables.put("SOPS_AGE_KEY_FILE", corpus + "/keys/keys.txt");
		assertThat(start("layered-config.layers=sops:" + corpus + "/age-beside-cloud-keys/secrets.yaml")
			.getProperty("service.name")).isEqualTo("mixed-kinds");
		assertThat(this.google.logins).hasValue(0);
	}

	@Test
	void denialNamesThePermission() throws IOException {
		assertThat(problems(layer(FakeGoogle.KMS_KEY + "2")).toString()).contains("useToDecrypt");
	}

	@Test
	void resourceIdThatIsNoKeyNameCausesNoRequest() throws IOException {
		assertThat(problems(layer("projects/shop/secrets/db")).toString()).contains("resource_id is not");
		assertThat(this.google.requests).isEmpty();
		assertThat(this.google.logins).hasValue(0);
	}

	private String layer(String key) throws IOException {
		String text = Files.readString(Path.of("src/test/resources/sops-template.yaml"))
			.replace("KEYS", "gcp_kms: [{resource_id: '%s', enc: '%s', created_at: '2026-01-01T00:00:00Z'}]"
				.formatted(key, FakeGoogle.CIPHERTEXT));
		return "layered-config.layers=sops:" + Files.writeString(this.keyFile.resolveSibling("secrets.yaml"), text);
	}

}
