package dev.layeredconfig.aws.internal;

import java.net.URI;
import java.util.List;
import java.util.stream.IntStream;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.awscore.client.builder.AwsClientBuilder;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.secretsmanager.SecretsManagerClient;
import software.amazon.awssdk.services.secretsmanager.endpoints.SecretsManagerEndpointProvider;
import software.amazon.awssdk.services.ssm.SsmClient;
import software.amazon.awssdk.services.ssm.endpoints.SsmEndpointProvider;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.bootstrap.BootstrapRegistry.InstanceSupplier;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.env.Environment;

import static org.assertj.core.api.Assertions.assertThat;

/** Holds our calls to those of the SDK's own client. */
class SignedCallsTests {

	@RegisterExtension
	final App app = new App();

	@Test
	void sdkClientGetsTheSameParametersWithTheSameRequests() {
		FakeParameters parameters = new FakeParameters(this.app.aws);
		IntStream.range(0, 12).forEach((i) -> parameters.put("/app/p" + i, "SecureString", "old", "v\u00e4lue \"" + i));
		String[] settings = { "layered-config.layers=aws-ssm:/app/", "a=${aws-ssm@/app/p1|version=1}",
				"b=${aws-ssm@/gone|default=x}" };
		String ours = this.app.start(settings).resolvePlaceholders("${p11} ${a} ${b}");
		List<String> ourActions = List.copyOf(this.app.aws.actions());
		this.app.stop();
		this.app.aws.calls.clear();
		try (SsmClient client = own(SsmClient.builder())) {
			SpringApplication application = this.app.application;
			application.addBootstrapRegistryInitializer(
					(registry) -> registry.register(SsmClient.class, InstanceSupplier.of(client)));
			assertThat(this.app.start(settings).resolvePlaceholders("${p11} ${a} ${b}")).isEqualTo(ours)
				.isEqualTo("v\u00e4lue \"11 old x");
			assertThat(this.app.aws.actions()).containsExactlyElementsOf(ourActions);
			assertThat(this.app.aws.calls).extracting(FakeAws.Call::accessKey).containsOnly("AKIDOWN");
		}
	}

	@Test
	void sdkClientGetsTheSameSecretsWithTheSameRequests() {
		FakeSecrets secrets = new FakeSecrets(this.app.aws);
		IntStream.range(0, 120).forEach((i) -> secrets.put("app/s" + i, "old", "v\u00e4lue \"" + i));
		secrets.put("binary", (Object) new byte[] { 0, -1, 10 });
		String[] settings = { "layered-config.layers=aws-sm:app/", "a=${aws-sm@app/s1|version=AWSPREVIOUS}",
				"b=${aws-sm@app/s2|version=" + FakeSecrets.versionId(1) + "}", "c=${aws-sm@gone|default=x}",
				"d=${aws-sm@binary}" };
		String all = "${s119} ${a} ${b} ${c}";
		String ours = this.app.start(settings).resolvePlaceholders(all);
		List<?> ourRequests = this.app.aws.calls.stream().map(SignedCallsTests::request).toList();
		this.app.stop();
		this.app.aws.calls.clear();
		try (SecretsManagerClient client = own(SecretsManagerClient.builder())) {
			this.app.application.addBootstrapRegistryInitializer(
					(registry) -> registry.register(SecretsManagerClient.class, InstanceSupplier.of(client)));
			Environment environment = this.app.start(settings);
			assertThat(Binder.get(environment).bind("d", byte[].class).get()).containsExactly(0, -1, 10);
			assertThat(environment.resolvePlaceholders(all)).isEqualTo(ours).startsWith("v\u00e4lue \"119 old old x");
			assertThat(this.app.aws.calls).map(SignedCallsTests::request)
				.containsExactlyInAnyOrder(ourRequests.toArray());
			assertThat(this.app.aws.calls).extracting(FakeAws.Call::accessKey).containsOnly("AKIDOWN");
		}
	}

	private <C> C own(AwsClientBuilder<?, C> builder) {
		builder.region(Region.of(App.REGION));
		builder.endpointOverride(URI.create(this.app.properties.get("layered-config.aws.endpoint").toString()));
		builder.credentialsProvider(() -> AwsBasicCredentials.create("AKIDOWN", "hush"));
		return builder.build();
	}

	private static Object request(FakeAws.Call call) {
		return List.of(call.action(), call.region(), call.body());
	}

	@ParameterizedTest
	@ValueSource(strings = { "eu-west-1", "cn-north-1", "us-gov-west-1", "ap-southeast-7" })
	void endpointIsTheSdksOwn(String name) {
		Region region = Region.of(name);
		Service.Setup setup = new Service.Setup(null, region, null, null, null);
		assertThat(JsonApi.SECRETS_MANAGER.endpoint(region, setup).getHost())
			.isEqualTo(SecretsManagerEndpointProvider.defaultProvider()
				.resolveEndpoint((parameters) -> parameters.region(region))
				.join()
				.url()
				.getHost());
		assertThat(JsonApi.PARAMETER_STORE.endpoint(region, setup).getHost())
			.isEqualTo(SsmEndpointProvider.defaultProvider()
				.resolveEndpoint((parameters) -> parameters.region(region))
				.join()
				.url()
				.getHost());
	}

}
