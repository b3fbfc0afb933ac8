package dev.layeredconfig.aws.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.aws.internal.FakeAws.Call;
import dev.layeredconfig.aws.internal.FakeAws.Refusal;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import software.amazon.awssdk.auth.credentials.DefaultCredentialsProvider;

import static org.assertj.core.api.Assertions.assertThat;

class RoleTests implements PrintsNoSecret {

	private static final String ARN = "arn:aws:iam::111122223333:role/shop";

	private static final String ROLE = "layered-config.aws.role-arn=" + ARN;

	private static final String REFERENCE = "a=${aws-sm@db|default=x}";

	@RegisterExtension
	final App app = new App();

	private final FakeAws aws = this.app.aws;

	@TempDir
	Path directory;

	@BeforeEach
	void serve() {
		new FakeSecrets(this.aws).put("db", "hush-value");
		new FakeParameters(this.aws).put("/db", "String", "hush-value");
		Stream.of("AssumeRole", "AssumeRoleWithWebIdentity")
			.forEach((action) -> this.aws.operations.put("sts:" + action, (call) -> KmsTests.issued(action)));
	}

	@ParameterizedTest
	@ValueSource(strings = { "aws-sm@db", "aws-ssm@/db" })
	void roleIsAssumedOnceAndSignsEveryRead(String reference) {
		this.app.start("a=${" + reference + "}", ROLE, "layered-config.aws.role-session-name=shop-1",
				"layered-config.aws.external-id=partner", "layered-config.aws.role-duration=20m");
		assertThat(this.app.config().reload().problems()).isEmpty();
		assertThat(this.aws.calls).extracting(Call::accessKey).containsExactly("AKIDSETTINGS", "ASIAROLE", "ASIAROLE");
		assertThat(Stream.of("RoleArn", "RoleSessionName", "ExternalId", "DurationSeconds")
			.map(this.aws.calls.get(0)::text)).containsExactly(ARN, "shop-1", "partner", "1200");
	}

	@ParameterizedTest
	@CsvSource({ "role-arn=shop, role's ARN", "role-duration=5m, from 15m", "role-session-name=a b, 2 to 64" })
	void badSettingIsNamed(String setting, String words) {
		this.app.failsWith(Kind.INVALID, words, REFERENCE, ROLE, "layered-config.aws." + setting);
	}

	@ParameterizedTest
	@CsvSource({ "403, AccessDenied", "404, ResourceNotFoundException" })
	void refusedRoleIsNoMissingSecret(int status, String code) {
		this.aws.gate = (call) -> {
			throw new Refusal(status, code, "hush");
		};
		this.app.failsWith(Kind.DENIED, "layered-config.aws.role-arn", REFERENCE, ROLE);
		assertThat(this.aws.actions()).containsExactly("sts:AssumeRole");
	}

	@ParameterizedTest
	@CsvSource({ "400, Throttling", "400, IDPCommunicationError", "500, InternalFailure" })
	void troubleAtStsIsRetriedAndTheNextProviderIsNotUsed(int status, String code) throws IOException {
		useSharedFile("[default]\naws_access_key_id=AKIDNODE\naws_secret_access_key=hush");
		this.app.system("aws.roleArn", ARN);
		this.app.system("aws.webIdentityTokenFile",
				Files.writeString(this.directory.resolve("jwt"), "hush").toString());
		this.aws.gate = (call) -> {
			if (this.aws.calls.size() <= 2) {
				throw new Refusal(status, code, "hush");
			}
			return null;
		};
		assertThat(this.app.start(REFERENCE).getProperty("a")).isEqualTo("hush-value");
		assertThat(this.aws.calls).extracting(Call::accessKey).containsExactly("-", "-", "-", "ASIAROLE");
	}

	@Test
	void profileAssumesItsRoleAsTheSdkWould() throws IOException {
		useSharedFile("[profile base]\naws_access_key_id=AKIDBASE\naws_secret_access_key=hush\n[default]\nrole_arn="
				+ ARN + "\nsource_profile=base\nexternal_id=partner\nrole_session_name=me\nregion=us-east-2");
		try (DefaultCredentialsProvider sdk = DefaultCredentialsProvider.builder().build()) {
			sdk.resolveCredentials();
		}
		this.app.start(REFERENCE);
		assertThat(this.aws.calls).extracting(Call::accessKey).containsExactly("AKIDBASE", "AKIDBASE", "ASIAROLE");
		assertThat(this.aws.calls.get(1).body()).isEqualTo(this.aws.calls.get(0).body());
		assertThat(this.aws.calls.get(1).region()).isEqualTo(this.aws.calls.get(0).region());
	}

	@Test
	void profileThatIsItsOwnSourceGivesNoCredentials() throws IOException {
		useSharedFile("[default]\nrole_arn=" + ARN + "\nsource_profile=default");
		this.app.failsWith(Kind.DENIED, "no AWS credentials", REFERENCE);
	}

	private void useSharedFile(String text) throws IOException {
		this.app.system("aws.configFile", Files.writeString(this.directory.resolve("config"), text).toString());
		this.app.system("aws.sharedCredentialsFile", this.directory.resolve("none").toString());
		this.app.system("aws.endpointUrl", this.aws.url());
		this.app.system("aws.region", App.REGION);
		this.app.properties.keySet().removeIf((key) -> key.contains("access-key"));
	}

}
