package dev.layeredconfig.scenario;

import java.net.URI;
import java.util.Arrays;
import java.util.Map;

import dev.layeredconfig.Secret;
import dev.layeredconfig.annotation.Strict;
import dev.layeredconfig.autoconfigure.OfflineCheck;
import jakarta.validation.constraints.Max;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

import org.springframework.boot.WebApplicationType;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

import static org.assertj.core.api.Assertions.assertThat;

@Tag("slow")
class CommandTests {

	@RegisterExtension
	final App app = new App();

	@BeforeEach
	void configure() {
		this.app.yaml(App.SOPS + "layered-config.env-prefix: ACME\nshop.workers: 16\nshop.name: \"two\\nlines\"");
	}

	private Jvm run(Map<String, String> variables, String... options) {
		Jvm jvm = Jvm.run(this.app.dir, variables, Main.class,
				Arrays.stream(options).map((option) -> "--layered-config." + option).toArray(String[]::new));
		assertThat(jvm.out() + jvm.err()).doesNotContain("demo-pa", "shop_app", "default-pin");
		return jvm;
	}

	@Test
	void checkPrintsOnlyItsResultAndMakesNoBean() {
		Jvm jvm = run(Map.of(), "command=check");
		assertThat(jvm.out()).isEqualTo("The configuration is valid.\n");
		assertThat(jvm.err()).doesNotContain("application bean");
		assertThat(jvm.exit()).isZero();
	}

	@Test
	void offlineCheckNeedsNoKeyAndStillFindsProblems() {
		Jvm jvm = run(Map.of("ACME_SHOP_WORKERS", "500"), "command=check", "offline=true", "format=json",
				"sops.age-key-files=");
		JsonNode problems = JsonMapper.shared().readTree(jvm.out()).get("problems");
		assertThat(problems).hasSize(1);
		assertThat(problems.get(0).get("origin").asString()).isEqualTo("ACME_SHOP_WORKERS");
		assertThat(jvm.exit()).isOne();
	}

	@Test
	void explainShowsWinnersAndWhatTheyShadow() {
		assertThat(run(Map.of("ACME_SHOP_WORKERS", "20"), "command=explain", "key=shop").out()).contains("""
				shop.workers = 20
				    from    ACME_SHOP_WORKERS (env:ACME)
				    shadows 16 at application.yml:4
				    default 8
				""", "shop.database.password = ******", "shop.name = two\\nlines",
				"sops:classpath:shop/secrets.enc.yaml: loaded, 3 keys");
	}

	@Test
	void docsNeedNoValidConfigurationAndEscapeText() {
		Jvm jvm = run(Map.of("ACME_SHOP_WORKERS", "x"), "command=docs");
		assertThat(jvm.out()).startsWith("# Configuration")
			.contains("| `shop.workers` | `int` | `8` | no | at most 64 | `ACME_SHOP_WORKERS` |", "`a\\|b <i>\"\\n`",
					"matches \\[^\\*\\]\\*", "| `shop.routes.<key>.url` | `URI` |  | in each entry |");
		assertThat(jvm.exit()).isZero();
	}

	@Test
	void envExampleIsADotenvFileThatAsksOnlyForWhatIsMissing() {
		this.app.yaml(App.SOPS + "layered-config.env-prefix: ACME");
		String example = run(Map.of(), "command=env-example").out();
		assertThat(example.lines().filter((line) -> !line.isEmpty() && !line.startsWith("#")))
			.containsExactly("ACME_SHOP_NAME=");
		this.app.file(".env", example.replace("#ACME_SHOP_ODD", "ACME_SHOP_ODD"))
			.yaml("layered-config.layers: dotenv:{dir}/.env")
			.start();
		assertThat(this.app.get("ACME_SHOP_ODD")).isEqualTo("a|b <i>\"\n");
	}

	@Test
	void strayVariableRunsNoCommand() {
		Jvm jvm = run(Map.of("LAYERED_CONFIG_COMMAND", "docs", "LAYERED_CONFIG_OFFLINE", "true"),
				"sops.age-key-files=");
		assertThat(jvm.out()).contains("1 configuration problem").doesNotContain("\tat ");
		assertThat(jvm.exit()).isOne();
	}

	@Test
	void wrongOptionsAreProblems() {
		assertThat(this.app.report("--layered-config.command=chek"))
			.contains("must be one of check, explain, docs, json-schema, env-example");
		assertThat(this.app.report("--layered-config.offline=true")).contains("only applies to a command");
	}

	@Test
	@ExtendWith(OutputCaptureExtension.class)
	void offlineCheckRunsInProcessWithoutAStore(CapturedOutput output) {
		this.app.with(Shop.class, Main.class)
			.yaml("shop: { name: '${mem@n}', workers: '${mem@w}', payments.api-key: '${mem@k}', database: { username: u, password: '${mem@p}' } }");
		assertThat(OfflineCheck.run(this.app.application())).isEmpty();
		assertThat(App.brief(OfflineCheck.run(this.app.application(), "--shop.nmae=x")))
			.containsExactly("shop.nmae UNKNOWN_KEY");
		assertThat(this.app.store.reads).isEmpty();
		assertThat(output.getAll()).doesNotContain("application bean", "ERROR");
	}

	@EnableConfigurationProperties(Shop.class)
	static class Main {

		Main() {
			System.err.println("application bean");
		}

		public static void main(String[] args) {
			new SpringApplicationBuilder(Main.class).web(WebApplicationType.NONE).run(args);
		}

	}

	@Strict
	@ConfigurationProperties("shop")
	record Shop(String name, @DefaultValue("8") @Max(64) int workers,
			@DefaultValue("a|b <i>\"\n") @jakarta.validation.constraints.Pattern(regexp = "[^*]*") String odd,
			@DefaultValue("default-pin") Secret pin, Database database, Payments payments, Map<String, Route> routes) {
	}

	record Database(String username, Secret password) {
	}

	record Payments(Secret apiKey) {
	}

	record Route(URI url) {
	}

}
