package dev.layeredconfig.scenario;

import java.io.IOException;
import java.net.URL;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Enumeration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

import dev.layeredconfig.ConfigScope;
import dev.layeredconfig.internal.application.ApplicationConfig;
import dev.layeredconfig.internal.schema.Metadata;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

import org.springframework.boot.WebApplicationType;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.env.PropertySource;
import org.springframework.core.io.DefaultResourceLoader;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** When and where the keys that have no effect are reported. */
@ExtendWith(OutputCaptureExtension.class)
@Tag("slow")
class KeyCheckModeTests {

	private static final String FAIL = "layered-config.check-keys: fail\n";

	@RegisterExtension
	final App app = new App().with(Depot.class);

	private static void awaitLog(CapturedOutput output, String text) {
		await().atMost(Duration.ofMinutes(1)).until(() -> output.getAll().contains(text));
	}

	@Test
	void dormantApplicationGetsItsWarningsTogetherAndStaysDormant(CapturedOutput output) {
		this.app.yaml("server.prot: 1\ndepot.labels.password: ${file:/run/secrets/pw}\nspring.kafka.client-id: a")
			.start();
		List<PropertySource<?>> sources = this.app.context.getEnvironment().getPropertySources().stream().toList();
		awaitLog(output, "2 configuration warnings:");
		assertThat(output.getAll())
			.contains("application.yml:1): has no effect; did you mean server.port?", "${file@...}")
			.doesNotContain("spring.kafka", "/run/secrets/pw");
		assertThat(this.app.bean(ApplicationConfig.class).current().peek()).isNull();
		assertThat(this.app.context.getEnvironment().getPropertySources()).containsExactlyElementsOf(sources);
		assertThat(this.app.context.getBeanFactory().containsSingleton("greeting")).isFalse();
	}

	@Test
	void startDoesNotWaitForTheCheckAndSurvivesItsFailure(CapturedOutput output) {
		CompletableFuture<Void> started = new CompletableFuture<>();
		CompletableFuture<String> asker = new CompletableFuture<>();
		ClassLoader loader = new ClassLoader(getClass().getClassLoader()) {

			@Override
			public Enumeration<URL> getResources(String name) throws IOException {
				if (name.equals(Metadata.LOCATION)) {
					asker.complete(Thread.currentThread().getName());
					started.orTimeout(1, TimeUnit.MINUTES).join();
					throw new IllegalStateException("The jar is gone");
				}
				return super.getResources(name);
			}

		};
		this.app.customizers.add((application) -> application.setResourceLoader(new DefaultResourceLoader(loader)));
		this.app.yaml("server.prot: 1").start();
		started.complete(null);
		assertThat(asker).succeedsWithin(Duration.ofMinutes(1)).isEqualTo("layered-config-audit");
		this.app.stop();
		assertThat(output.getAll()).doesNotContain("The jar is gone");
	}

	@Test
	void reloadLogsOnlyTheNewWarnings(CapturedOutput output) {
		this.app.yaml("layered-config.check-keys: warn\nserver.prot: 1").start();
		awaitLog(output, "did you mean server.port?");
		this.app.yaml("layered-config.check-keys: warn\ndepot.wrokers: 1\nserver.prot: 1");
		assertThat(this.app.config().reload().applied()).isTrue();
		awaitLog(output, "did you mean depot.workers?");
		assertThat(output.getAll()).containsOnlyOnce("did you mean server.port?");
	}

	@Test
	void failPutsTheWarningsIntoTheOneReportBeforeAnyBean() {
		List<String> made = new ArrayList<>();
		this.app.customizers
			.add((application) -> application.addInitializers((GenericApplicationContext context) -> context
				.registerBean("first", Boolean.class, () -> made.add("first"))));
		this.app.with(KeyCheckTests.Login.class).yaml(FAIL + "server.prot: 1\nspring.kafka.client-id: a");
		assertThat(this.app.problems()).containsExactlyInAnyOrder("depot-login.password MISSING",
				"server.prot UNKNOWN_KEY");
		assertThat(made).isEmpty();
	}

	@Test
	void failRefusesAReloadAndAPlanButNoScope() {
		this.app.yaml(FAIL + "server.port: 1").start();
		assertThat(App.brief(this.app.config().plan(Map.of("server.port", "abc")).problems()))
			.containsExactly("server.port INVALID");
		try (ConfigScope scope = this.app.config().override(Map.of("server.port", "abc"))) {
			assertThat(this.app.get("server.port")).isEqualTo("abc");
		}
		this.app.yaml(FAIL + "server.prot: 2");
		assertThat(App.brief(this.app.config().reload().problems())).containsExactly("server.prot UNKNOWN_KEY");
		assertThat(this.app.get("server.port")).isEqualTo("1");
	}

	@Test
	void checkPrintsWarningsAndNotesAndFailsOnlyWhenAskedTo() {
		this.app.yaml("server.prot: 1\nspring.kafka.client-id: a");
		Jvm text = Jvm.run(this.app.dir, Map.of(), Main.class, "--layered-config.command=check");
		assertThat(text.out()).isEqualTo("""
				The configuration is valid.

				1 warning:
				  server.prot (application.yml:1): has no effect; did you mean server.port?

				1 note:
				  spring.kafka (application.yml:2): nothing on the class path is known to read this
				""");
		assertThat(text.exit()).isZero();
		this.app.yaml(FAIL + "server.prot: 1\nspring.kafka.client-id: a\ninfo.a: ${unset}");
		Jvm json = Jvm.run(this.app.dir, Map.of(), Main.class, "--layered-config.command=check",
				"--layered-config.format=json", "--layered-config.unresolved-placeholders=warn");
		JsonNode result = JsonMapper.shared().readTree(json.out());
		assertThat(result.get("problems").findValuesAsString("key")).containsExactly("server.prot");
		assertThat(result.get("warnings").findValuesAsString("key")).containsExactly("info.a");
		assertThat(result.get("notes").findValuesAsString("key")).containsExactly("spring.kafka");
		assertThat(json.exit()).isOne();
	}

	@Test
	void applicationThatEndsAtOnceStillGetsItsWarnings() {
		this.app.yaml("server.http2.enabled: sometimes");
		assertThat(Jvm.run(this.app.dir, Map.of(), Main.class).out()).contains("1 configuration warning:",
				"must be true or false");
	}

	@Configuration(proxyBeanMethods = false)
	@Import(App.Base.class)
	static class Main {

		public static void main(String[] args) {
			new SpringApplicationBuilder(Main.class).web(WebApplicationType.NONE).run(args);
		}

	}

}
