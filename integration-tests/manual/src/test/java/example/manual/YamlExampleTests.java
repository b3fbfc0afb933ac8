package example.manual;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.stream.Stream;

import dev.layeredconfig.Problem;
import dev.layeredconfig.autoconfigure.LayeredConfigAutoConfiguration;
import dev.layeredconfig.autoconfigure.OfflineCheck;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;

import static org.assertj.core.api.Assertions.assertThat;

/** Uses the manual's YAML examples as an application's only file. */
class YamlExampleTests {

	@RegisterExtension
	final ReadersProject project = new ReadersProject();

	/** An offline check would still import from a Config Server, so that is left out. */
	static Stream<Arguments> examples() {
		return Stream
			.of("actuator", "adopting", "aws", "azure", "fleet", "formats", "gcp", "layers", "live", "migration",
					"references", "rotation", "security", "vault")
			.map((name) -> Page.named(name + ".md"))
			.flatMap((page) -> page.blocks("yaml")
				.stream()
				.filter((yaml) -> !yaml.contains("configserver:"))
				.map((yaml) -> Arguments.of(page, yaml)));
	}

	@ParameterizedTest(name = "{index}: {0}")
	@MethodSource("examples")
	void passesAnOfflineCheck(Page page, String yaml) throws IOException {
		assertThat(check(yaml)).as("%s:%n%s", page, yaml).isEmpty();
	}

	@ParameterizedTest
	@ValueSource(strings = { "shop.password: ${vault@secret/${stage}/db}", "layered-config.poll.intrval: 1m",
			"layered-config.layers: [ 'file:${config-dir}/a.yml' ]", "server.prot: 1" })
	void checkNoticesABrokenExample(String yaml) throws IOException {
		assertThat(check(yaml)).isNotEmpty();
	}

	private List<Problem> check(String yaml) throws IOException {
		this.project.write("application.yml", yaml);
		return OfflineCheck.run(new SpringApplication(Bare.class), "--layered-config.check-keys=fail",
				"--layered-config.unresolved-placeholders=fail");
	}

	@Test
	void endpointIsAbsentUntilItIsExposed() throws Exception {
		assertThat(getLayers("").statusCode()).isEqualTo(404);
	}

	@Test
	void endpointShowsValuesWithTheSettingsForOnesOwnMachine() throws Exception {
		assertThat(getLayers(Page.named("actuator.md").blocks("yaml").get(0)).body()).contains("shop.name",
				"Corner Shop");
	}

	@Test
	void endpointHidesValuesFromAStrangerWithTheSettingsForProduction() throws Exception {
		assertThat(getLayers(Page.named("actuator.md").blocks("yaml").get(1)).body()).contains("shop.name")
			.doesNotContain("Corner Shop");
	}

	private HttpResponse<String> getLayers(String yaml) throws Exception {
		this.project.write("application.yml", yaml + "shop.name: Corner Shop");
		try (ConfigurableApplicationContext context = SpringApplication.run(Web.class, "--server.port=0",
				"--server.address=127.0.0.1")) {
			String port = context.getEnvironment().getProperty("local.server.port");
			return HttpClient.newHttpClient()
				.send(HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + "/actuator/layers")).build(),
						HttpResponse.BodyHandlers.ofString());
		}
	}

	@ImportAutoConfiguration(LayeredConfigAutoConfiguration.class)
	static class Bare {

	}

	@EnableAutoConfiguration
	static class Web {

	}

}
