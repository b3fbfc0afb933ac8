package dev.layeredconfig.scenario;

import java.util.List;
import java.util.Locale;

import dev.layeredconfig.Secret;
import dev.layeredconfig.annotation.Strict;
import dev.layeredconfig.internal.application.ApplicationConfig;
import dev.layeredconfig.internal.audit.AuditFinding;
import dev.layeredconfig.internal.audit.AuditFindings;
import dev.layeredconfig.internal.pipeline.KeyChecks;
import dev.layeredconfig.internal.schema.Metadata;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

import static org.assertj.core.api.Assertions.assertThat;

/** What counts as having no effect. Boot's own metadata is on the class path. */
class KeyCheckTests {

	@RegisterExtension
	final App app = new App().with(Depot.class);

	/** Returns what {@code check} would print, without a JVM of its own. */
	private AuditFindings check(String... args) {
		ApplicationConfig config = this.app.start(args).bean(ApplicationConfig.class);
		return KeyChecks.findings(config.generation(), List.of(), config.current().warnings());
	}

	private List<String> warnings(String... args) {
		return check(args).warnings().stream().map((finding) -> finding.key() + " " + finding.message()).toList();
	}

	@ParameterizedTest
	@CsvSource(textBlock = """
			server.prot,                                server.port
			sever.port,                                 server.port
			server-port,                                server.port
			spring.server.port,                         server.port
			server.servlet.context.path,                server.servlet.context-path
			server.servlet.tomcat.threads.max,          server.tomcat.threads.max
			server.threads.max,                         server.tomcat.threads.max
			server.servlet.min-response-size,           server.compression.min-response-size
			logging.levl.com.acme,                      logging.level.com.acme
			spring.logging.level.root,                  logging.level.root
			layered.config.layers,                      layered-config.layers
			spring.ssl.bundle.pem.web.keystore.certifcate, spring.ssl.bundle.pem.web.keystore.certificate
			depot.wrokers,                              depot.workers
			depot.greting,                              depot.greeting
			depot.docks.north.widht,                    depot.docks.north.width
			server.spare.docks.a.cranes[0].max-laod,    server.spare.docks.a.cranes[0].max-load
			server.night.crwe,                          server.night.crew
			""")
	void misspeltOrMisplacedKeyNamesItsOriginAndTheKeyThatWasMeant(String written, String meant) {
		this.app.file("application.properties", "#\n" + written + "=1");
		assertThat(check().warnings()).singleElement().satisfies((warning) -> {
			assertThat(warning.key()).isEqualTo(written);
			assertThat(warning.origin()).endsWith("application.properties:2");
			assertThat(warning.message()).endsWith("did you mean " + meant + "?");
		});
	}

	@Test
	void removedKeyNamesItsReplacementInAFileAndAsAVariable() {
		this.app.yaml("server.error.include-message: always").env("SERVER_ERROR_INCLUDE_STACKTRACE", "always");
		assertThat(warnings()).satisfiesExactly(
				(text) -> assertThat(text).contains("no longer read", "use spring.web.error.include-message"),
				(text) -> assertThat(text).contains("no longer read", "SPRING_WEB_ERROR_INCLUDESTACKTRACE"));
	}

	@Test
	void unknownKeyOfALibrarysGroupIsAWarningButTheApplicationsOwnIsNot() {
		this.app.yaml("""
				server.colour: red
				management.endpoint.health.group.ready.colour: red
				depot.colour: red
				depot.docks.north.colour: red
				""");
		assertThat(check().warnings()).extracting(AuditFinding::key)
			.containsExactly("management.endpoint.health.group.ready.colour", "server.colour");
	}

	@Test
	void keyIsKnownHoweverItIsReadAndWhateverIsLeftOut() {
		this.app.yaml(Depot.KEYS + """
				  workerz: a placeholder of a lazy bean
				server:
				  night.crew: 2
				  spare.workers: 2
				  sweep: "-"
				  gate: shut
				  ramp: shut
				  lights: false
				  heating: false
				  alarm: false
				  siren: off
				  banner: read from the Environment
				  zones.eu: completed by code
				  motto: used by a placeholder
				  slogan: used by the file of another profile
				  compression:
				  tomcat.maxConnections: 5
				info.motto: ${server.motto}
				logging.level.com.acme.deep: info
				management.health.ping.enabled: true
				management.endpoint.layers.cache.time-to-live: 1s
				""").file("application-other.yml", "info.slogan: ${server.slogan}");
		assertThat(check()).isEqualTo(AuditFindings.NONE);
	}

	@Test
	void unreadPrefixIsOneNoteAndDeprecatedKeyIsAnother() {
		Metadata.Property deprecated = new Metadata(getClass().getClassLoader()).properties()
			.stream()
			.filter((each) -> each.deprecation() != null && !each.isRemoved()
					&& "java.lang.Boolean".equals(each.type()))
			.findFirst()
			.orElseThrow();
		this.app.yaml("spring.kafka: { client-id: a, ssl.bundle: b }\nserver.jetty.threads.max: 2\n" + deprecated.name()
				+ ": true");
		AuditFindings findings = check();
		assertThat(findings.warnings()).isEmpty();
		assertThat(findings.notes()).extracting((note) -> note.key() + " " + note.kind())
			.containsExactlyInAnyOrder("spring.kafka UNREAD_PREFIX", "server.jetty UNREAD_PREFIX",
					deprecated.name() + " DEPRECATED_KEY");
	}

	@Test
	void plainVariableIsReportedOnlyForANearMiss() {
		this.app.env("SERVER_PROT", "1")
			.env("SERVER_NAME", "a")
			.env("SERVER2_PORT", "1")
			.env("SERVER_TOMCAT_ACCEPT_COUNT", "1")
			.env("SERVER_TOMCAT_MAX_CONECTIONS", "1")
			.env("TRACE", "false")
			.env("HOME", "/root");
		AuditFindings findings = check();
		assertThat(findings.warnings()).extracting(AuditFinding::origin)
			.containsExactly("SERVER_PROT", "SERVER_TOMCAT_MAX_CONECTIONS");
		assertThat(findings.notes()).isEmpty();
	}

	@ParameterizedTest
	@CsvSource({ "ACME, ACME", "acme, ACME", "acme, acme", "my-acme, MY_ACME" })
	void prefixWorksAsVariablesSpellItAndASlipUnderItIsAWarning(String prefix, String spelled) {
		this.app.yaml("layered-config.env-prefix: " + prefix)
			.env(spelled + "_DEPOT_WORKERS", "7")
			.env(spelled + "_DEOPT_WORKERS", "9");
		assertThat(warnings()).containsExactly("deopt.workers has no effect; did you mean depot.workers ("
				+ spelled.toUpperCase(Locale.ROOT) + "_DEPOT_WORKERS)?");
		assertThat(this.app.bean(Depot.Sizes.class).getWorkers()).isEqualTo(7);
	}

	@Test
	void valueThatNoBeanBindsIsTriedAgainstItsMetadata() {
		this.app.yaml("""
				server:
				  port: eighty
				  shutdown: GRACEFUL
				  forward-headers-strategy: maybe
				  max-http-request-header-size: large
				  compression.enabled: on
				  http2.enabled: sometimes
				  tomcat: { connection-timeout: 5 seconds, keep-alive-timeout: 20, threads.max: "${UNSET}" }
				  servlet.session.timeout: shadowed
				spring.main.banner-mode: off
				""");
		assertThat(warnings("--server.servlet.session.timeout=5m")).containsExactly(
				"server.forward-headers-strategy must be one of native, framework, none",
				"server.http2.enabled must be true or false",
				"server.max-http-request-header-size must be a size, such as 512KB or 10MB",
				"server.port must be a whole number (int)",
				"server.tomcat.connection-timeout must be a duration, such as 30s, 5m or PT1H");
	}

	@Test
	void profileThatNothingKnowsIsAWarning() {
		this.app.file("application-prod.yml", "").file("empty-eu.yml", "").yaml("""
				layered-config.layers: [ "optional:file:{dir}/empty-{profile}.yml" ]
				spring.profiles.group.bundle: member
				---
				spring.config.activate.on-profile: "!negated"
				depot.workers: 1
				""");
		assertThat(warnings("--spring.profiles.active=prod,eu,bundle,negated,depot-holiday")).isEmpty();
		assertThat(warnings("--spring.profiles.active=eu,prdo")).containsExactly("spring.profiles.active no file, "
				+ "document, layer, group or @Profile knows the profile 'prdo'; did you mean prod?");
	}

	@ParameterizedTest
	@CsvSource(textBlock = """
			${file:/run/secrets/pw},     ${file@...}
			${vault:secret/db#password}, ${vault@...}
			${aws-sm:prod/db},           ${aws-sm@...}
			${env:DB_PASSWORD},          ${env@...}
			${valut@x},                  ${vault@...}
			""")
	void mistakenReferenceIsAWarningAndInAStrictTypeAProblem(String written, String form) {
		this.app.yaml("depot.labels.password: \"" + written + "\"");
		assertThat(warnings()).singleElement().asString().contains(form).doesNotContain(written);
		this.app.with(Login.class).yaml("depot-login.password: \"" + written + "\"");
		assertThat(this.app.failure().problems()).singleElement()
			.satisfies((problem) -> assertThat(problem.message()).contains(form));
	}

	@Test
	void honestDefaultIsLeftAloneEvenInAStrictType() {
		this.app.with(Login.class)
			.yaml("""
					depot-login:
					  password: ${env:dev}
					  notes: [ "${file:app.log}", "${file:/var/log/app.log}", "${env:PRE_PROD}", "${vault:http://vault:8200}" ]
					""");
		assertThat(warnings()).isEmpty();
		assertThat(this.app.bean(Login.class).notes()).startsWith("app.log");
	}

	@Test
	void keyOfAStrictRecordIsReportedOnce() {
		this.app.with(Login.class).yaml("depot-login: { password: x, ntoes: y }");
		assertThat(check("--layered-config.unknown-keys=warn").warnings()).extracting(AuditFinding::key)
			.containsExactly("depot-login.ntoes");
		assertThat(this.app.problems("--layered-config.check-keys=fail"))
			.containsExactly("depot-login.ntoes UNKNOWN_KEY");
	}

	@Test
	void ignoredPrefixesAndABareOffSilenceIt() {
		String keys = "server.prot: 1\nserver.error.include-message: always\n";
		this.app.yaml(keys + "layered-config.ignore-keys: [ server.error, server.pr ]");
		assertThat(check().warnings()).extracting(AuditFinding::key).containsExactly("server.prot");
		this.app.yaml(keys + "layered-config.check-keys: off");
		assertThat(check()).isEqualTo(AuditFindings.NONE);
	}

	@Strict
	@ConfigurationProperties("depot-login")
	record Login(Secret password, @DefaultValue List<String> notes) {
	}

}
