package dev.layeredconfig.gcp.internal;

import java.util.List;
import java.util.Map;

import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.Problem.Kind;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.core.env.Environment;

import static org.assertj.core.api.Assertions.assertThat;

/** Faults that must not pass for a secret that is absent, disabled or not granted. */
class AbsenceTests extends GcpApplication {

	private static final String PROJECT = "layered-config.layers=optional:gcp-sm:*";

	@ParameterizedTest
	@CsvSource(delimiter = '|',
			textBlock = """
					400 | FAILED_PRECONDITION | projects/shop/locations/eu/keyRings/r/cryptoKeys/k is in DISABLED state. | DENIED  | customer-managed
					400 | FAILED_PRECONDITION | Permission denied on Cloud KMS resource                                  | DENIED  | customer-managed
					404 | NOT_FOUND           | Project 'projects/shop' not found or deleted.                            | INVALID | the project
					""")
	void reloadKeepsTheRealValue(int status, String code, String message, Kind kind, String words) {
		this.google.secret("db", "real");
		Environment environment = start(PROJECT);
		this.google.interceptor = (exchange) -> exchange.getRequestURI().getPath().endsWith(":access")
				&& FakeGoogle.error(exchange, status, code, message);
		assertThat(this.context.getBean(LayeredConfig.class).reload().problems()).singleElement()
			.satisfies((problem) -> {
				assertThat(problem.kind()).isEqualTo(kind);
				assertThat(problem.message()).contains(words);
			});
		assertThat(environment.getProperty("db")).isEqualTo("real");
	}

	@Test
	void projectThatCannotBeListedIsNoEmptyLayer() {
		this.google.interceptor = (exchange) -> FakeGoogle.error(exchange, 404, "NOT_FOUND");
		assertFails(Kind.INVALID, "does not know the project", PROJECT);
	}

	@Test
	void disabledVersionIsLeftOutWithAWarning(CapturedOutput output) {
		this.google.secret("db", "real").version("off", null);
		assertThat(start(PROJECT).getProperty("db")).isEqualTo("real");
		assertThat(output).contains("leaves out 1 of its 2 secrets");
	}

	@Test
	void springCloudsNestedDefaultHasAnEquivalent() {
		this.google.interceptor = (exchange) -> FakeGoogle.error(exchange, 404, "NOT_FOUND",
				"Secret [projects/1/secrets/project-key] not found or has no versions.");
		assertThat(start("a=${sm@project-key|default=DEFAULT}").getProperty("a")).isEqualTo("DEFAULT");
	}

	@ParameterizedTest
	@CsvSource({ "USER_PROJECT_DENIED, serviceusage.services.use", "SECURITY_POLICY_VIOLATED, VPC Service Controls",
			"BILLING_DISABLED, billing", "CONSUMER_INVALID, does not exist", "IAM_PERMISSION_DENIED, secretAccessor",
			"LOCATION_POLICY_VIOLATED, LOCATION_POLICY_VIOLATED" })
	void denialGivesItsOwnCause(String reason, String words) {
		this.google.interceptor = (exchange) -> FakeGoogle.reply(exchange, 403,
				Map.of("error", Map.of("details", List.of(Map.of("links", ""), Map.of("reason", reason)))));
		assertFails(Kind.DENIED, words, "a=${sm@db|default=x}");
	}

}
