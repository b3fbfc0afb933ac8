package dev.layeredconfig.aws.internal;

import java.io.File;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

import org.springframework.boot.SpringApplication;

import static org.assertj.core.api.Assertions.assertThat;

class PackagingTests {

	private static final List<String> CLASS_PATH = List
		.of(System.getProperty("java.class.path").split(File.pathSeparator));

	@RegisterExtension
	final App app = new App();

	@Test
	void noHeavyHttpClientComesAlong() {
		assertThat(CLASS_PATH).anyMatch((jar) -> jar.contains("url-connection-client"))
			.noneMatch((jar) -> jar.contains("netty") || jar.contains("httpclient"));
	}

	@Test
	void jarsThatComeAlongStayWithinTheirBudget() {
		long bytes = CLASS_PATH.stream()
			.filter((jar) -> jar.contains("awssdk") || jar.contains("eventstream") || jar.contains("reactive-streams"))
			.map(File::new)
			.filter((jar) -> !jar.getName().startsWith("ssm-"))
			.mapToLong(File::length)
			.sum();
		// The rest of 7.5 MB is for this module's own jar.
		assertThat(bytes).isBetween(1L, 7_440_000L);
	}

	@Test
	void parameterStoreNeedsNoOtherJarAndBuildsNoOtherClient() throws Exception {
		new FakeParameters(this.app.aws).put("/app/db", "SecureString", "found");
		String withoutSsm = CLASS_PATH.stream()
			.filter((jar) -> !new File(jar).getName().startsWith("ssm-"))
			.collect(Collectors.joining(File.pathSeparator));
		List<String> command = new ArrayList<>(List.of(System.getProperty("java.home") + "/bin/java",
				"-XX:TieredStopAtLevel=1", "-verbose:class", "-Daws.disableEc2Metadata=true", "-cp", withoutSsm,
				Main.class.getName(), "--a=${aws-ssm@/app/db}"));
		this.app.properties.forEach((key, value) -> command.add("--" + key + "=" + value));
		Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
		String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
		assertThat(process.waitFor()).isZero();
		assertThat(output.lines()).contains("a is found")
			.noneMatch((line) -> line.contains("SecretsManagerClientBuilder"));
	}

	static class Main {

		public static void main(String[] args) {
			System.out
				.println("a is " + SpringApplication.run(App.Empty.class, args).getEnvironment().getProperty("a"));
		}

	}

}
