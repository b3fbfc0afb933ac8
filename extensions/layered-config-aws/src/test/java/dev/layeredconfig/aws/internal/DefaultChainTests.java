package dev.layeredconfig.aws.internal;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.aws.internal.FakeAws.Call;
import dev.layeredconfig.aws.internal.FakeAws.Refusal;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

import static org.assertj.core.api.Assertions.assertThat;

class DefaultChainTests implements PrintsNoSecret {

	private static final String ARN = "arn:aws:iam::111122223333:role/shop";

	@RegisterExtension
	final App app = new App();

	private final FakeAws aws = this.app.aws;

	@TempDir
	Path directory;

	@BeforeEach
	void serve() {
		new FakeSecrets(this.aws).put("db", "hush-value");
		this.aws.operations.put("sts:AssumeRole", (call) -> KmsTests.issued("AssumeRole"));
		this.aws.operations.put("sts:AssumeRoleWithWebIdentity",
				(call) -> KmsTests.issued("AssumeRoleWithWebIdentity"));
		this.app.properties.keySet().removeIf((key) -> key.contains("access-key"));
		this.app.system("aws.sharedCredentialsFile", this.directory.resolve("none").toString());
		this.app.system("aws.endpointUrl", this.aws.url());
		this.app.system("aws.region", App.REGION);
	}

	@Test
	void droppedConnectionToStsDoesNotChangeTheIdentity() throws IOException {
		giveARoleBeforeOtherCredentials();
		this.aws.gate = (call) -> {
			if (this.aws.calls.size() <= 2 && call.action().startsWith("sts:")) {
				throw new IOException("The connection is closed without a reply");
			}
			return null;
		};
		this.app.start("a=${aws-sm@db}");
		assertThat(this.aws.calls).extracting(Call::accessKey).endsWith("ASIAROLE");
	}

	@Test
	void refusedConnectionToStsDoesNotChangeTheIdentity() throws IOException {
		giveARoleBeforeOtherCredentials();
		try (Socket notListening = new Socket()) {
			notListening.bind(new InetSocketAddress("127.0.0.1", 0));
			this.app.system("aws.endpointUrlSts", "http://127.0.0.1:" + notListening.getLocalPort());
			this.app.failsWith(Kind.UNREACHABLE, "issues AWS credentials", "a=${aws-sm@db}");
		}
		assertThat(this.aws.calls).isEmpty();
	}

	private void giveARoleBeforeOtherCredentials() throws IOException {
		this.app.system("aws.configFile",
				write("config", "[default]\naws_access_key_id=AKIDNODE\naws_secret_access_key=hush"));
		this.app.system("aws.roleArn", ARN);
		this.app.system("aws.webIdentityTokenFile", write("jwt", "hush"));
	}

	@Test
	void profilesDurationIsIgnoredAsInTheSdk() throws IOException {
		this.app.system("aws.configFile", write("config", """
				[profile base]
				aws_access_key_id=AKIDBASE
				aws_secret_access_key=hush
				[default]
				role_arn=%s
				source_profile=base
				duration_seconds=43200
				""".formatted(ARN)));
		this.aws.gate = (call) -> {
			if (call.text("DurationSeconds").equals("43200")) {
				throw new Refusal(400, "ValidationError", "DurationSeconds exceeds the role's MaxSessionDuration");
			}
			return null;
		};
		assertThat(this.app.start("a=${aws-sm@db}").getProperty("a")).isEqualTo("hush-value");
	}

	private String write(String name, String text) throws IOException {
		return Files.writeString(this.directory.resolve(name), text).toString();
	}

}
