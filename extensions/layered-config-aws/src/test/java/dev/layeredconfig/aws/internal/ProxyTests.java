package dev.layeredconfig.aws.internal;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

import dev.layeredconfig.Problem.Kind;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import org.springframework.util.StringUtils;

import static org.assertj.core.api.Assertions.assertThat;

/** The names under {@code .test} can be reached only through the loopback proxies. */
class ProxyTests implements PrintsNoSecret {

	private static final String ARN = "arn:aws:iam::111122223333:role/shop";

	@RegisterExtension
	final App app = new App();

	private final FakeAws aws = this.app.aws;

	private final List<String> tunnels = new CopyOnWriteArrayList<>();

	private final List<String> logins = new CopyOnWriteArrayList<>();

	private ServerSocket proxy;

	@TempDir
	Path directory;

	@BeforeEach
	void serve() throws IOException {
		new FakeSecrets(this.aws).put("db", "found");
		new FakeParameters(this.aws).put("/db", "String", "found");
		Stream.of("AssumeRole", "AssumeRoleWithWebIdentity")
			.forEach((action) -> this.aws.operations.put("sts:" + action, (call) -> KmsTests.issued(action)));
		this.proxy = new ServerSocket(0, 10, InetAddress.getLoopbackAddress());
		new Thread(this::demandALogin).start();
	}

	private void demandALogin() {
		while (!this.proxy.isClosed()) {
			try (Socket socket = this.proxy.accept()) {
				BufferedReader request = new BufferedReader(new InputStreamReader(socket.getInputStream()));
				List<String> head = request.lines().takeWhile(StringUtils::hasText).toList();
				head.stream().limit(1).forEach(this.tunnels::add);
				head.stream().filter((line) -> line.matches("(?i)proxy-authorization.*")).forEach(this.logins::add);
				socket.getOutputStream()
					.write("HTTP/1.1 407 No\r\nProxy-Authenticate: Basic realm=\"p\"\r\n\r\n".getBytes());
			}
			catch (IOException ex) {
				return;
			}
		}
	}

	@AfterEach
	void stop() throws IOException {
		this.proxy.close();
	}

	@Test
	void storesAndEveryCallToStsGoThroughTheProxyWithItsLogin() throws IOException {
		this.app.variables.put("http_proxy", this.aws.url().replace("//", "//me:hush@"));
		this.app.properties.keySet().removeIf((key) -> key.contains("access-key"));
		webIdentity("http://sts.test").forEach(this.app::system);
		assertThat(this.app
			.start("a=${aws-sm@db} ${aws-ssm@/db}", "layered-config.aws.endpoint=http://aws.test",
					"layered-config.aws.role-arn=" + ARN)
			.getProperty("a")).isEqualTo("found found");
		assertThat(this.aws.actions()).contains("sts:AssumeRoleWithWebIdentity", "sts:AssumeRole");
		assertThat(this.aws.calls)
			.allSatisfy((call) -> assertThat(call.exchange().getRequestHeaders().getFirst("Proxy-Authorization"))
				.isEqualTo("Basic bWU6aHVzaA=="));
	}

	@ParameterizedTest
	@CsvSource({ "aws-sm@db, ''", "aws-ssm@/db, ''", "aws-sm@db, " + ARN })
	void httpsIsTunnelledAndARefusalIsExplained(String reference, String role) {
		this.app.variables.put("HTTPS_PROXY", "http://me:hush@127.0.0.1:" + this.proxy.getLocalPort());
		this.app.failsWith(Kind.DENIED, "disabledSchemes", "a=${" + reference + "|default=x}",
				"layered-config.aws.endpoint=https://aws.test", "layered-config.aws.role-arn=" + role);
		assertThat(this.tunnels).containsOnly("CONNECT aws.test:443 HTTP/1.1");
	}

	@Test
	void proxyOfTheJvmGetsItsOwnLoginAndNeverTheVariables() throws Exception {
		List<String> jvm = List.of("-Djdk.http.auth.tunneling.disabledSchemes=", "-Dhttp.proxyHost=127.0.0.1",
				"-Dhttp.proxyPort=" + this.proxy.getLocalPort(), "-Daws.accessKeyId=AKID", "-Daws.secretAccessKey=hush",
				"-Daws.region=" + App.REGION, "-Dhttp.proxyUser=jvm", "-Dhttp.proxyPassword=own");
		assertThat(fork(jvm, "https://aws.test", "HTTPS_PROXY", this.aws.url().replace("//", "//me:hush@")))
			.contains("HTTP 407");
		assertThat(this.logins).isNotEmpty().allMatch((line) -> line.endsWith(": Basic anZtOm93bg=="));
	}

	@Test
	void theSdkDoesNotReadHttpProxyOnItsOwn() throws Exception {
		List<String> jvm = webIdentity(this.aws.url()).entrySet().stream().map((property) -> "-D" + property).toList();
		assertThat(fork(jvm, this.aws.url(), "HTTP_PROXY", "http://127.0.0.1:" + this.proxy.getLocalPort()))
			.contains("a is found");
		assertThat(this.tunnels).isEmpty();
	}

	private String fork(List<String> options, String endpoint, String variable, String value) throws IOException {
		List<String> command = new ArrayList<>(
				List.of(System.getProperty("java.home") + "/bin/java", "-XX:TieredStopAtLevel=1",
						"-Daws.disableEc2Metadata=true", "-cp", System.getProperty("java.class.path")));
		command.addAll(options);
		command.addAll(List.of(PackagingTests.Main.class.getName(), "--a=${aws-sm@db}",
				"--layered-config.aws.endpoint=" + endpoint));
		ProcessBuilder jvm = new ProcessBuilder(command).redirectErrorStream(true);
		jvm.environment().keySet().removeIf((name) -> name.matches("(?i).*_proxy"));
		jvm.environment().put(variable, value);
		return new String(jvm.start().getInputStream().readAllBytes(), StandardCharsets.UTF_8);
	}

	private Map<String, String> webIdentity(String sts) throws IOException {
		return Map.of("aws.roleArn", ARN, "aws.region", App.REGION, "aws.endpointUrlSts", sts,
				"aws.webIdentityTokenFile", Files.writeString(this.directory.resolve("jwt"), "hush").toString());
	}

}
