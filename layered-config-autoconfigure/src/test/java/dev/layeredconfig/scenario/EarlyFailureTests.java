package dev.layeredconfig.scenario;

import java.util.List;
import java.util.Map;

import dev.layeredconfig.Problem;
import dev.layeredconfig.autoconfigure.OfflineCheck;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.type.AnnotatedTypeMetadata;
import org.springframework.util.Assert;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

/** A command whose start ends before the check. */
class EarlyFailureTests {

	private static final String REST = "the rest of the configuration could not be checked";

	@RegisterExtension
	final App app = new App();

	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '`',
			textBlock = """
					a: 1\\npin: "hunter2\\nb: [                  | application.yml                 | application.yml:3 | not valid YAML
					a: 1\\npin: *hunter2                         | application.yml                 | application.yml:2 | not valid YAML
					pin: hunter2\\npin: hunter2                  | application.yml                 | application.yml:2 | repeats a key
					spring.config.import: file:{dir}/bad.yml     | bad.yml                         | bad.yml:2         | not valid YAML
					spring.config.import: file:{dir}/bad.properties | bad.properties               | bad.properties    | backslashes
					a: 1\\nspring.config.import: file:absent.yml | file:absent.yml                 | application.yml:2 | optional:
					spring.config.import: configtree:/absent/    | configtree:/absent/             | application.yml:1 | does not exist
					spring.profiles.active: no good              | spring.profiles.active          | application.yml:1 | must contain a letter
					spring.profiles: old                         | spring.profiles                 | application.yml:1 | on-profile
					spring.profiles.active: nested               | spring.profiles.include         | application-nested.yml:1 | always applies
					spring.main.lazy-initialization: maybe       | spring.main.lazy-initialization | application.yml:1 | true or false
					spring.main.banner-mode: ${mem@pin}          | spring.main.banner-mode         | application.yml:1 | one of off, console, log
					spring.main.lazy-initialization: ${nothing}  | spring.main.lazy-initialization | application.yml:1 | placeholder
					a: 1\\ngate.size: hunter2                    | gate.size                       | application.yml:2 | whole number
					gate.size: ${mem@pin}                        | gate.size                       | application.yml:1 | whole number
					gate.size: hunter2${nothing}                 | gate.size                       | application.yml:1 | needs ${nothing}
					gate.size: ${gate.size}                      | gate.size                       | application.yml:1 | back to itself
					gate.throws: hunter2                         | start-up                        |                   | IllegalArgumentException: Bad ******
					gate.throws: ${mem@pin}                      | start-up                        |                   | IllegalArgumentException: Bad ******
					gate.throws: hunter\\npin: ${mem@pin}        | start-up                        |                   | quotes a secret
					""")
	void checkNamesTheKeyAndOriginAndNoSecret(String yaml, String key, String origin, String words) {
		this.app.store.put("pin", "hunter2");
		this.app.with(Gated.class)
			.yaml(yaml.replace("\\n", "\n"))
			.file("bad.yml", "a: 1\n  pin: hunter2: x")
			.file("bad.properties", "pin=hunter2\\uZZZZ")
			.file("application-nested.yml", "spring.profiles.include: more");
		Printed printed = Printed.by(this.app, "command=check", "format=json");
		assertThat(printed.json().get("valid").asBoolean()).isFalse();
		assertThat(printed.json().get("problems")).singleElement().satisfies((problem) -> {
			assertThat(problem.get("key").asString()).isEqualTo(key);
			assertThat(problem.get("origin").stringValue(null)).isEqualTo(origin);
			assertThat(problem.get("message").asString()).contains(words);
			assertThat(problem.at("/details/note").asString()).contains(REST);
		});
		assertThat(printed.out()).doesNotContain("hunter");
		assertThat(printed.exit()).isOne();
	}

	@Test
	void faultsOutsideTheFilesHaveTheirOriginsToo() {
		assertThat(Printed.by(this.app, "command=check", "--spring.profiles.active=no good!").out())
			.contains("spring.profiles.active: ", "from    --spring.profiles.active", REST);
		this.app.env("SPRING_APPLICATION_JSON", "{\"pin\": hunter2}");
		assertThat(Printed.by(this.app, "command=check").out()).contains("from    SPRING_APPLICATION_JSON", REST)
			.doesNotContain("hunter");
	}

	@Test
	void argumentThatBootCannotParseHasAResult() {
		assertThat(Printed.by(this.app, "command=check", "--=x").out()).contains("Invalid argument syntax", REST);
	}

	@Test
	void layerThatDidNotLoadIsReportedWithTheFailure() {
		this.app.with(Gated.class).yaml("layered-config.layers: file:{dir}/absent.yml\ngate.size: ${in-that-layer}");
		assertThat(Printed.by(this.app, "command=check").out()).contains("2 configuration problems", "absent.yml",
				"needs ${in-that-layer}");
	}

	@Test
	void badOptionsAreProblemsInTheFormatAskedFor() {
		assertThat(Printed.by(this.app, "command=check", "format=json", "offline=maybe", "all=true")
			.json()
			.findValuesAsString("key")).containsExactly("layered-config.offline", "layered-config.all");
		assertThat(Printed.by(this.app, "command=check", "format=xml").out()).contains("must be one of text, json");
	}

	@Test
	void explainKeepsItsShapeAndTheOtherCommandsPrintNoResult() {
		this.app.yaml("a: [");
		Printed explain = Printed.by(this.app, "command=explain", "format=json");
		assertThat(explain.json().propertyNames()).contains("valid", "problems", "layers", "keys");
		assertThat(explain.exit()).isOne();
		for (String command : List.of("docs", "json-schema", "env-example")) {
			Printed printed = Printed.by(this.app, "command=" + command);
			assertThat(printed.err()).startsWith("Cannot run " + command).contains("application.yml: line 1");
			assertThat(printed.out()).isEmpty();
			assertThat(printed.exit()).isOne();
		}
	}

	@Test
	void offlineCheckReturnsTheProblem() {
		assertThat(this.app.yaml("spring.main.lazy-initialization: maybe").check())
			.containsExactly("spring.main.lazy-initialization INVALID");
		assertThat(OfflineCheck.run(this.app.yaml("a: [").application())).extracting(Problem::kind)
			.containsExactly(Problem.Kind.MALFORMED);
	}

	@Test
	@ExtendWith(OutputCaptureExtension.class)
	void ordinaryStartNamesTheKeyThatAConditionCannotConvert(CapturedOutput output) {
		this.app.with(Gated.class).yaml("a: 1\ngate.size: lots");
		assertThat(catchThrowable(this.app::start)).isNotNull();
		assertThat(output.getAll()).contains("gate.size: must be a whole number", "application.yml:2")
			.doesNotContain(REST);
	}

	@Test
	void realWebProcessPrintsOnlyTheResult() {
		this.app.yaml("a: 1\ngate.size: hunter2\nspring.main.sources: " + Gated.class.getName());
		Jvm jvm = Jvm.run(this.app.dir, Map.of(), DiffCommandTests.WebMain.class, "--layered-config.command=check",
				"--layered-config.format=json");
		JsonNode problem = JsonMapper.shared().readTree(jvm.out()).at("/problems/0");
		assertThat(problem.get("origin").asString()).isEqualTo("application.yml:2");
		assertThat(jvm.out() + jvm.err()).doesNotContain("hunter2", "\tat ");
		assertThat(jvm.exit()).isOne();
	}

	@Test
	void commandsWorkWithLazyBeans() {
		this.app.with(DiffCommandTests.Pool.class).yaml("spring.main.lazy-initialization: true\npool.size: lots");
		assertThat(Printed.by(this.app, "command=check").out()).contains("pool.size").doesNotContain(REST);
		assertThat(Printed.by(this.app, "command=docs").out()).contains("pool.size");
	}

	@Conditional(Gate.class)
	@Configuration(proxyBeanMethods = false)
	static class Gated {

	}

	static class Gate implements Condition {

		@Override
		public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
			String refused = context.getEnvironment().getProperty("gate.throws");
			Assert.isNull(refused, "Bad " + refused);
			return context.getEnvironment().getProperty("gate.size", Integer.class, 0) > 0;
		}

	}

}
