package dev.layeredconfig.aws.internal;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Collectors;

import dev.layeredconfig.aws.internal.FakeAws.Call;
import dev.layeredconfig.aws.internal.FakeAws.Refusal;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.core.io.ClassPathResource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

class KmsTests implements PrintsNoSecret {

	private static final String DATA_KEY = "WXOyh5zYwQOGFa4EyNGkWBjdF8kVpn5WEdH5Ur/N3rQ=";

	private static final String ROLE = "arn:aws:iam::111122223333:role/sops";

	@RegisterExtension
	final App app = new App();

	private final FakeAws aws = this.app.aws;

	@TempDir
	Path directory;

	@BeforeEach
	void serve() {
		this.aws.operations.put("kms:Decrypt", (call) -> {
			if (!call.text("CiphertextBlob").equals("d3JhcHBlZA==") || !call.text("KeyId").contains(call.region())
					|| call.body().path("EncryptionContext").size() != 2
					|| !call.body().at("/EncryptionContext/stage").asString().equals("test")) {
				throw new Refusal(400, "InvalidCiphertextException", "");
			}
			return Map.of("Plaintext", DATA_KEY);
		});
		this.aws.operations.put("sts:AssumeRole", (call) -> issued("AssumeRole"));
	}

	static String issued(String action) {
		return """
				<%1$sResponse><%1$sResult><Credentials><AccessKeyId>ASIAROLE</AccessKeyId>
				<SecretAccessKey>hush</SecretAccessKey><SessionToken>hush</SessionToken>
				<Expiration>2099-01-01T00:00:00Z</Expiration></Credentials></%1$sResult></%1$sResponse>"""
			.formatted(action);
	}

	private String layer(String profile, String role, String stage) throws IOException {
		String text = new ClassPathResource("secrets.enc.yaml").getContentAsString(StandardCharsets.UTF_8)
			.replace("@PROFILE@", profile)
			.replace("@ROLE@", role)
			.replace("stage: test", "stage: " + stage);
		return "layered-config.layers=sops:" + Files.writeString(this.directory.resolve("secrets.enc.yaml"), text);
	}

	@Test
	void clientIsClosedWithTheApplication() throws IOException {
		Set<Thread> before = sdkThreads();
		this.app.start(layer("", "", "test"));
		Set<Thread> own = new HashSet<>(sdkThreads());
		own.removeAll(before);
		assertThat(own).isNotEmpty();
		this.app.stop();
		await().until(() -> own.stream().noneMatch(Thread::isAlive));
	}

	private static Set<Thread> sdkThreads() {
		return Thread.getAllStackTraces()
			.keySet()
			.stream()
			.filter((thread) -> thread.getName().startsWith("sdk-"))
			.collect(Collectors.toSet());
	}

	@Test
	void dataKeyIsDecryptedInItsOwnRegionWithItsContext() throws IOException {
		this.app.properties.remove("layered-config.aws.region");
		assertThat(this.app.start(layer("", "", "test")).getProperty("service.token")).isEqualTo("tok-764d980ce87f");
		assertThat(this.aws.calls).extracting(Call::action, Call::region)
			.containsExactly(tuple("kms:Decrypt", "eu-north-1"));
	}

	@Test
	void profileAssumesTheRoleAndTheRoleDecrypts() throws IOException {
		this.app.system("aws.sharedCredentialsFile",
				Files
					.writeString(this.directory.resolve("credentials"),
							"[ops]\naws_access_key_id=AKIDOPS\naws_secret_access_key=hush\n")
					.toString());
		this.app.properties.keySet().removeIf((key) -> key.contains("access-key"));
		assertThat(this.app.start(layer("ops", ROLE, "test")).getProperty("service.retries")).isEqualTo("3");
		assertThat(this.aws.calls).extracting(Call::action, Call::accessKey)
			.containsExactly(tuple("sts:AssumeRole", "AKIDOPS"), tuple("kms:Decrypt", "ASIAROLE"));
		assertThat(this.aws.calls.get(0).text("RoleArn")).isEqualTo(ROLE);
		assertThat(this.aws.calls.get(0).text("RoleSessionName")).startsWith("sops@");
	}

	@Test
	void unknownProfileIsNamed() throws IOException {
		this.app.properties.keySet().removeIf((key) -> key.contains("access-key"));
		assertThat(this.app.problems(layer("no-such-profile", "", "test")).toString())
			.contains("profile 'no-such-profile' gives no credentials");
	}

	@ParameterizedTest
	@ValueSource(strings = { "s3", "s3-us-west-2", "eu-north-1.invalid", "" })
	void arnWhoseRegionIsNoRegionCausesNoRequest(String region) throws IOException {
		String layer = layer("", ROLE, "test");
		Path file = this.directory.resolve("secrets.enc.yaml");
		Files.writeString(file, Files.readString(file).replace("eu-north-1", region));
		assertThat(this.app.problems(layer).toString()).contains("is not the ARN of a KMS key");
		assertThat(this.aws.calls).isEmpty();
	}

	@Test
	void localKeyOpensACorpusFileWithoutACallToKms() {
		Path corpus = Path.of(System.getProperty("project.root"), "../shared/sops-corpus");
		assumeTrue(Files.isDirectory(corpus), "the SOPS corpus is absent");
		assertThat(this.app
			.start("layered-config.layers=sops:" + corpus.resolve("age-beside-cloud-keys/secrets.yaml"),
					"layered-config.sops.age-key-files=" + corpus.resolve("keys/keys.txt"))
			.resolvePlaceholders("${service.name} ${service.retries}")).isEqualTo("mixed-kinds 3");
		assertThat(this.aws.calls).isEmpty();
	}

	@Test
	void deniedRoleNamesThePermission() throws IOException {
		this.aws.denied.add("sts:AssumeRole");
		assertThat(this.app.problems(layer("", ROLE, "test")).toString()).contains("grant sts:AssumeRole");
	}

	@Test
	void editedContextIsExplained() throws IOException {
		assertThat(this.app.problems(layer("", "", "prod")).toString()).contains("is not what sops wrote");
	}

	@Test
	void secondRegionOpensTheFileWhileTheFirstIsSilent() throws IOException {
		this.aws.gate = (call) -> {
			if (call.region().equals("eu-north-1")) {
				new CountDownLatch(1).await();
			}
			return null;
		};
		assertThat(this.app.start(twoRegions()).getProperty("service.retries")).isEqualTo("3");
		assertThat(this.aws.calls).extracting(Call::region).containsOnlyOnce("us-east-2");
	}

	@Test
	void eachRegionIsBlamedForItsOwnFault() throws IOException {
		this.aws.gate = (call) -> {
			throw call.region().equals("eu-north-1") ? new Refusal(503, "ServiceUnavailable", "")
					: Refusal.denied("kms:Decrypt");
		};
		assertThat(this.app.problems(twoRegions(), "layered-config.timeout=4s").toString())
			.containsPattern("eu-north-1\\S* \\(AWS is unavailable")
			.containsPattern("us-east-2\\S* \\(denied");
	}

	private String twoRegions() throws IOException {
		String layer = layer("", "", "test");
		Path file = this.directory.resolve("secrets.enc.yaml");
		String text = Files.readString(file);
		String entry = text.substring(text.indexOf("        - arn:"), text.indexOf("    lastmodified"));
		Files.writeString(file, text.replace(entry, entry + entry.replace("eu-north-1", "us-east-2")));
		return layer;
	}

	@Test
	void roleOfTheSettingsDecryptsAndIsNotAssumedTwice() throws IOException {
		this.app.start(layer("", ROLE, "test"), "layered-config.aws.role-arn=" + ROLE);
		assertThat(this.aws.calls).extracting(Call::action, Call::accessKey)
			.containsExactly(tuple("sts:AssumeRole", "AKIDSETTINGS"), tuple("kms:Decrypt", "ASIAROLE"));
	}

}
