package dev.layeredconfig.aws.internal;

import java.net.URI;
import java.util.List;
import java.util.stream.IntStream;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.http.SdkHttpClient;
import software.amazon.awssdk.http.urlconnection.UrlConnectionHttpClient;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.ssm.SsmClient;
import software.amazon.awssdk.services.ssm.endpoints.SsmEndpointProvider;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.bootstrap.BootstrapRegistry.InstanceSupplier;
import org.springframework.boot.context.properties.bind.Binder;

import static org.assertj.core.api.Assertions.assertThat;

/** Holds our calls to those of the SDK's own client. */
class ParameterCallsTests {

	@RegisterExtension
	final App app = new App();

	@Test
	void sdkClientGetsTheSameValuesWithTheSameRequests() {
		FakeParameters parameters = new FakeParameters(this.app.aws);
		IntStream.range(0, 12).forEach((i) -> parameters.put("/app/p" + i, "SecureString", "old", "v\u00e4lue \"" + i));
		String[] settings = { "layered-config.layers=aws-ssm:/app/", "a=${aws-ssm@/app/p1|version=1}",
				"b=${aws-ssm@/gone|default=x}" };
		String ours = this.app.start(settings).resolvePlaceholders("${p11} ${a} ${b}");
		List<String> ourActions = List.copyOf(this.app.aws.actions());
		this.app.stop();
		this.app.aws.calls.clear();
		try (SsmClient client = SsmClient.builder()
			.region(Region.of(App.REGION))
			.endpointOverride(URI.create(this.app.properties.get("layered-config.aws.endpoint").toString()))
			.credentialsProvider(() -> AwsBasicCredentials.create("AKIDOWN", "hush"))
			.build()) {
			SpringApplication application = this.app.application;
			application.addBootstrapRegistryInitializer(
					(registry) -> registry.register(SsmClient.class, InstanceSupplier.of(client)));
			assertThat(this.app.start(settings).resolvePlaceholders("${p11} ${a} ${b}")).isEqualTo(ours)
				.isEqualTo("v\u00e4lue \"11 old x");
			assertThat(this.app.aws.actions()).containsExactlyElementsOf(ourActions);
			assertThat(this.app.aws.calls).extracting(FakeAws.Call::accessKey).containsOnly("AKIDOWN");
		}
	}

	@ParameterizedTest
	@ValueSource(strings = { "eu-west-1", "cn-north-1", "us-gov-west-1", "ap-southeast-7" })
	void endpointIsTheSdksOwn(String name) {
		Region region = Region.of(name);
		AwsSettings none = new Binder().bindOrCreate("none", AwsSettings.class);
		SdkHttpClient http = UrlConnectionHttpClient.create();
		try (SignedClient client = new SignedClient(
				new Service.Setup(null, region, null, new Credentials(none, "unused", http, region, null), http))) {
			assertThat(client.endpoint(region).getHost()).isEqualTo(SsmEndpointProvider.defaultProvider()
				.resolveEndpoint((parameters) -> parameters.region(region))
				.join()
				.url()
				.getHost());
		}
	}

}
