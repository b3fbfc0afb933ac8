package dev.layeredconfig.scenario;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import dev.layeredconfig.annotation.Fixed;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.LoggerFactory;

import org.springframework.boot.ApplicationArguments;
import org.springframework.boot.ApplicationRunner;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.cloud.context.refresh.ContextRefresher;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.Environment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.awaitility.Awaitility.await;

/** What masking leaves as it was, and how it begins and ends. */
@ExtendWith(OutputCaptureExtension.class)
class MaskingSideEffectTests {

	private static final String SECRET = "Zq7x-first";

	private static final String OFF = "db.password: ${mem@pw}\n";

	private static final String ON = OFF + "layered-config.mask-logs: true\n";

	private final LoggerContext loggers = (LoggerContext) LoggerFactory.getILoggerFactory();

	private final Logger log = this.loggers.getLogger("shop.side");

	@RegisterExtension
	final App app = new App();

	@BeforeEach
	void storeTheSecret() {
		this.app.store.put("pw", SECRET);
	}

	@ParameterizedTest
	@ValueSource(strings = { OFF, ON })
	void codeThatListsAppendersFindsOnlyItsOwn(String yaml) {
		List<String> names = new ArrayList<>();
		this.app.customizers.add((application) -> application.addInitializers((context) -> List
			.of(this.loggers.getLogger("ROOT"), this.log)
			.forEach((logger) -> logger.iteratorForAppenders().forEachRemaining((each) -> names.add(each.getName())))));
		this.app.yaml(yaml).start();
		assertThat(names).containsExactly("CONSOLE");
	}

	@Test
	void argumentWhoseTextOverflowsTheStackDoesNotFailTheCaller(CapturedOutput output) {
		this.app.yaml(ON).start();
		this.log.info("login {} of {}", SECRET, new Endless());
		assertThat(output.getAll()).contains("login ****** of [FAILED toString()]");
	}

	@ParameterizedTest
	@ValueSource(strings = { OFF, ON })
	void maskingEndsWithAContextThatARunnerCloses(String yaml, CapturedOutput output) {
		Thread.UncaughtExceptionHandler handler = Thread.currentThread().getUncaughtExceptionHandler();
		this.app.with(ClosingRunner.class).yaml(yaml).start();
		this.log.warn("afterwards {}", SECRET);
		assertThat(output.getAll()).contains("afterwards " + SECRET);
		assertThat(Thread.currentThread().getUncaughtExceptionHandler()).isSameAs(handler);
	}

	@Test
	void runnerThatClosesTheContextAndThenFailsIsMasked(CapturedOutput output) {
		this.app.with(ClosingRunner.class).yaml(OFF);
		assertThatIllegalStateException().isThrownBy(() -> this.app.start("--fail"));
		assertThat(output.getAll()).contains("refused ******").doesNotContain(SECRET);
	}

	@ParameterizedTest
	@ValueSource(strings = { OFF, ON })
	void loggingDoesNotKeepAClosedApplicationInMemory(String yaml) {
		WeakReference<Object> environment = new WeakReference<>(this.app.yaml(yaml).start().context.getEnvironment());
		this.app.stop();
		this.app.context = null;
		// Boot leaves the environment there.
		this.loggers.removeObject(Environment.class.getName());
		await().until(() -> {
			System.gc();
			return environment.refersTo(null);
		});
	}

	@Test
	void threadDoesNotKeepAFailedApplicationInMemory() {
		List<WeakReference<Object>> environments = new ArrayList<>();
		this.app.customizers.add((application) -> application
			.addInitializers((context) -> environments.add(new WeakReference<>(context.getEnvironment()))));
		this.app.yaml("a: ${mem@absent}").failure();
		this.app.yaml(OFF).start();
		await().until(() -> {
			System.gc();
			return environments.get(0).refersTo(null);
		});
	}

	@Test
	void reloadThatSwitchesItOnMasksTheFixedSecretThatIsStillInEffect(CapturedOutput output) {
		this.app.with(Database.class).yaml(OFF).start();
		this.app.store.put("pw", "Zq7x-second");
		this.app.config().reload();
		this.app.store.put("pw", "Zq7x-third");
		this.app.yaml(ON).config().reload();
		this.log.info("{} Zq7x-second Zq7x-third", this.app.config().get(Database.class));
		assertThat(output.getAll()).contains("Database[password=******] ****** ******");
	}

	@Test
	void springCloudsRefreshKeepsMaskingUntilTheContextCloses(CapturedOutput output) {
		this.app.with(SpringCloud.Refresh.class).yaml(ON).start();
		this.app.store.put("pw", "Zq7x-second");
		this.app.bean(ContextRefresher.class).refresh();
		this.log.info("refreshed {} {}", SECRET, this.app.get("db.password"));
		this.app.stop();
		this.log.info("closed {} Zq7x-second", SECRET);
		assertThat(output.getAll()).contains("refreshed ****** ******", "closed " + SECRET + " Zq7x-second");
	}

	@ConfigurationProperties("db")
	record Database(@Fixed String password) {
	}

	record ClosingRunner(ConfigurableApplicationContext context) implements ApplicationRunner {

		@Override
		public void run(ApplicationArguments args) {
			this.context.close();
			if (args.containsOption("fail")) {
				throw new IllegalStateException("refused " + SECRET);
			}
		}

	}

	static class Endless {

		@Override
		public String toString() {
			return "in " + this;
		}

	}

}
