package dev.layeredconfig.aws.internal;

import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.aws.internal.FakeAws.Call;
import dev.layeredconfig.aws.internal.FakeAws.Refusal;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.core.interceptor.Context;
import software.amazon.awssdk.core.interceptor.ExecutionAttributes;
import software.amazon.awssdk.core.interceptor.ExecutionInterceptor;
import software.amazon.awssdk.http.SdkHttpRequest;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.secretsmanager.SecretsManagerClient;

import org.springframework.boot.bootstrap.BootstrapRegistry.InstanceSupplier;
import org.springframework.boot.test.system.CapturedOutput;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/**
 * What the three services share, shown through Secrets Manager.
 */
class ClientTests implements PrintsNoSecret {

	private static final String REFERENCE = "a=${aws-sm@db}";

	private static final String OPTIONAL = "layered-config.layers=optional:aws-sm:db";

	@RegisterExtension
	final App app = new App();

	private final FakeAws aws = this.app.aws;

	private final FakeSecrets secrets = new FakeSecrets(this.aws);

	@TempDir
	Path directory;

	@BeforeEach
	void store() {
		this.secrets.put("db", "hush-value");
	}

	@Test
	void throttledTwiceThenSucceeds() {
		this.aws.gate = (call) -> {
			if (this.aws.calls.size() <= 2) {
				throw new Refusal(400, "ThrottlingException", "Rate exceeded");
			}
			return null;
		};
		assertThat(this.app.start(REFERENCE).getProperty("a")).isEqualTo("hush-value");
		assertThat(this.aws.calls).hasSize(3);
	}

	private static void isFirstAttemptOfTheSdk(Call call) {
		assertThat(call.exchange().getRequestHeaders().getFirst("amz-sdk-request")).contains("attempt=1", "max=1");
	}

	@ParameterizedTest
	@CsvSource({ "400, ThrottlingException, THROTTLED, throttled", "503, ServiceUnavailable, UNREACHABLE, HTTP 503",
			"400, AccessDeniedException, DENIED, grant secretsmanager:GetSecretValue",
			"400, DecryptionFailure, DENIED, kms:Decrypt", "403, InvalidSignatureException, DENIED, credentials",
			"404, UnknownOperationException, MALFORMED, UnknownOperationException" })
	void optionalLayerStillFailsAndQuotesNothing(int status, String code, Kind kind, String words,
			CapturedOutput output) {
		this.app.start(REFERENCE);
		this.app.stop();
		this.app.properties.remove("a");
		this.aws.gate = (call) -> {
			throw new Refusal(status, code, "x-amz-security-token:hush-token");
		};
		this.app.failsWith(kind, words, OPTIONAL, "layered-config.timeout=700ms");
		assertThat(output).doesNotContain("hush");
	}

	@Test
	void refusedConnectionIsUnreachable() {
		this.aws.close();
		this.app.failsWith(Kind.UNREACHABLE, "", OPTIONAL, "layered-config.timeout=700ms");
	}

	@Test
	void brokenReplyIsNotQuoted(CapturedOutput output) {
		this.aws.operations.put("secretsmanager:GetSecretValue", (call) -> "{\"SecretString\": hush}");
		this.app.failsWith(Kind.MALFORMED, "no readable reply", REFERENCE, "logging.level.dev.layeredconfig=TRACE");
		assertThat(output).doesNotContain("hush");
	}

	@ParameterizedTest
	@CsvSource({ "aws-sm, 1, 1500ms, UNREACHABLE, layered-config.timeout",
			"aws-sm, 1000000, 20s, LIMIT, layered-config.limits.size",
			"aws-ssm, 1, 1500ms, UNREACHABLE, layered-config.timeout",
			"aws-ssm, 1000000, 20s, LIMIT, layered-config.limits.size" })
	void endlessReplyIsHungUpOn(String scheme, int chunk, String timeout, Kind kind, String words)
			throws InterruptedException {
		CountDownLatch hungUp = new CountDownLatch(1);
		this.aws.gate = (call) -> {
			call.exchange().sendResponseHeaders(200, 0);
			try (OutputStream out = call.exchange().getResponseBody()) {
				while (true) {
					out.write(" ".repeat(chunk).getBytes());
					out.flush();
					Thread.sleep(10);
				}
			}
			finally {
				hungUp.countDown();
			}
		};
		this.app.failsWith(kind, words, "layered-config.layers=optional:" + scheme + ":db",
				"layered-config.timeout=" + timeout);
		assertThat(this.aws.calls.isEmpty() || hungUp.await(10, TimeUnit.SECONDS)).isTrue();
	}

	@Test
	void noSecretIsLoggedAtTrace(CapturedOutput output) {
		this.app.start(REFERENCE, OPTIONAL, "logging.level.dev.layeredconfig=TRACE",
				"layered-config.aws.session-token=hush-token");
		assertThat(this.app.config().reload().problems()).isEmpty();
		assertThat(output.getAll() + this.app.config().explain("a")).contains("aws-sm").doesNotContain("hush");
	}

	@Test
	void slowLoadSaysWhatItWaitsForAndEndsWithASummary(CapturedOutput output) {
		this.aws.gate = (call) -> {
			await().until(() -> output.getAll().contains("Still waiting for"));
			return null;
		};
		this.app.start(OPTIONAL);
		assertThat(output.getAll()).containsPattern("Still waiting for .*aws-sm").containsPattern("aws-sm:db.*1 key");
	}

	@Test
	void unusedStoreNeedsNoSettings() {
		this.app.properties.keySet().removeIf((key) -> key.contains("region") || key.contains("secret-access-key"));
		assertThat(this.app.start("a=b").getProperty("a")).isEqualTo("b");
		assertThat(this.aws.calls).isEmpty();
	}

	@Test
	void changedSettingsMakeANewClient() throws IOException {
		Path file = Files.writeString(this.directory.resolve("key"), "AKIDONE");
		this.app.start(REFERENCE, "layered-config.aws.access-key-id=${file@" + file + "}");
		Files.writeString(file, "AKIDTWO");
		assertThat(this.app.config().reload().problems()).isEmpty();
		assertThat(this.aws.calls).extracting(Call::accessKey).containsExactly("AKIDONE", "AKIDTWO");
	}

	@Test
	void sdkChainsSupplyWhatIsNotSet() {
		this.app.properties.keySet().removeIf((key) -> key.startsWith("layered-config.aws"));
		this.app.system("aws.accessKeyId", "AKIDCHAIN");
		this.app.system("aws.secretAccessKey", "hush");
		this.app.system("aws.region", App.REGION);
		this.app.system("aws.endpointUrl", this.aws.url());
		assertThat(this.app.start(REFERENCE).getProperty("a")).isEqualTo("hush-value");
		assertThat(this.aws.calls).extracting(Call::accessKey).containsExactly("AKIDCHAIN");
	}

	@Test
	void profileCanUseWebIdentity() throws IOException {
		Path token = Files.writeString(this.directory.resolve("jwt"), "hush-jwt");
		useProfile("role_arn=arn:aws:iam::111122223333:role/shop\nweb_identity_token_file=" + token);
		this.aws.operations.put("sts:AssumeRoleWithWebIdentity",
				(call) -> KmsTests.issued("AssumeRoleWithWebIdentity"));
		assertThat(this.app.start(REFERENCE).getProperty("a")).isEqualTo("hush-value");
		assertThat(this.aws.calls).last().extracting(Call::accessKey).isEqualTo("ASIAROLE");
	}

	@Test
	void singleSignOnNamesItsDependencies() throws IOException {
		useProfile("sso_account_id=111122223333\nsso_role_name=dev\nsso_region=eu-west-1\nsso_start_url="
				+ this.aws.url());
		this.app.failsWith(Kind.UNSUPPORTED, "software.amazon.awssdk:sso", REFERENCE);
	}

	private void useProfile(String lines) throws IOException {
		Path config = Files.writeString(this.directory.resolve("config"), "[profile dev]\nregion=eu-west-1\n" + lines);
		this.app.system("aws.configFile", config.toString());
		this.app.system("aws.endpointUrl", this.aws.url());
		this.app.system("aws.region", App.REGION);
		this.app.properties.keySet().removeIf((key) -> key.contains("access-key"));
		this.app.properties.put("layered-config.aws.profile", "dev");
	}

	@Test
	void halfAnAccessKeyIsAProblem() {
		this.app.failsWith(Kind.MISSING, "set both", REFERENCE, "layered-config.aws.secret-access-key=");
	}

	@Test
	void endpointMustBeAUrl() {
		this.app.failsWith(Kind.INVALID, "https://", REFERENCE, "layered-config.aws.endpoints.secrets-manager="
				+ this.aws.url().replace("http://127.0.0.1", "localhost"));
	}

	@Test
	void applicationsOwnClientServesEveryRegionWithoutRetriesAndStaysOpen() {
		List<String> hosts = new CopyOnWriteArrayList<>();
		URI standIn = URI.create(this.aws.url());
		ExecutionInterceptor toStandIn = new ExecutionInterceptor() {
			@Override
			public SdkHttpRequest modifyHttpRequest(Context.ModifyHttpRequest request, ExecutionAttributes unused) {
				hosts.add(request.httpRequest().host());
				return request.httpRequest().toBuilder().uri(standIn).build();
			}
		};
		String abroad = FakeSecrets.partialArn("us-east-2", FakeAws.ACCOUNT, "db");
		this.secrets.put(abroad, "abroad");
		try (SecretsManagerClient client = SecretsManagerClient.builder()
			.region(Region.of(App.REGION))
			.endpointOverride(standIn)
			.credentialsProvider(() -> AwsBasicCredentials.create("AKIDOWN", "hush"))
			.overrideConfiguration((config) -> config.addExecutionInterceptor(toStandIn))
			.build()) {
			this.app.application.addBootstrapRegistryInitializer(
					(registry) -> registry.register(SecretsManagerClient.class, InstanceSupplier.of(client)));
			assertThat(this.app.start(REFERENCE, "b=${aws-sm@" + abroad + "}").resolvePlaceholders("${a} ${b}"))
				.isEqualTo("hush-value abroad");
			assertThat(hosts).as("its own interceptors run, once a request").hasSize(2);
			assertThat(this.aws.calls).allSatisfy(ClientTests::isFirstAttemptOfTheSdk)
				.extracting(Call::accessKey)
				.containsOnly("AKIDOWN");
			this.app.stop();
			assertThat(client.getSecretValue((request) -> request.secretId("db")).name()).isEqualTo("db");
		}
	}

}
