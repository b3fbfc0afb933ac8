package dev.layeredconfig.aws.internal;

import java.net.URI;
import java.nio.charset.StandardCharsets;

import dev.layeredconfig.Problem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.secretsmanager.SecretsManagerClient;

import org.springframework.boot.bootstrap.BootstrapRegistry.InstanceSupplier;

import static org.assertj.core.api.Assertions.assertThat;

/** What changes at Secrets Manager, or in how it is called, after the first fetch. */
class SecretsManagerReloadTests {

	@RegisterExtension
	final App app = new App();

	@Test
	void reloadUsesAClientThatWasRegisteredAfterTheFirstFetch() {
		new FakeSecrets(this.app.aws).put("key", "value");
		try (SecretsManagerClient client = SecretsManagerClient.builder()
			.region(Region.of(App.REGION))
			.endpointOverride(URI.create(this.app.aws.url()))
			.credentialsProvider(() -> AwsBasicCredentials.create("AKIDOWN", "hush"))
			.build()) {
			this.app.application.addBootstrapRegistryInitializer((registry) -> this.app.application.addInitializers(
					(context) -> registry.register(SecretsManagerClient.class, InstanceSupplier.of(client))));
			this.app.start("a=${aws-sm@key}");
			this.app.aws.calls.clear();
			this.app.config().reload();
			assertThat(this.app.aws.calls).extracting(FakeAws.Call::accessKey).containsOnly("AKIDOWN");
		}
	}

	@ParameterizedTest
	@ValueSource(strings = { "\"errorMessage\"", "\"message\":null,\"Message\"" })
	void errorMessageIsFoundInEachOfItsForms(String field) {
		new FakeSecrets(this.app.aws).put("key", "value");
		this.app.start("a=${aws-sm@key}");
		byte[] body = "{\"__type\":\"InvalidRequestException\",%s:\"secret because it was marked for deletion\"}"
			.formatted(field)
			.getBytes(StandardCharsets.UTF_8);
		this.app.aws.gate = (call) -> {
			call.exchange().sendResponseHeaders(400, body.length);
			call.exchange().getResponseBody().write(body);
			// Keeps the stand-in from adding its own answer.
			throw new InterruptedException();
		};
		assertThat(this.app.config().reload().problems()).extracting(Problem::kind)
			.containsExactly(Problem.Kind.DISABLED);
	}

}
