package dev.layeredconfig.scenario;

import java.io.IOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;
import tools.jackson.databind.json.JsonMapper;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.logging.LoggingInitializationContext;
import org.springframework.boot.logging.LoggingSystem;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.StandardEnvironment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** {@code mask-logs} with Logback. */
@ExtendWith(OutputCaptureExtension.class)
class MaskLogsTests {

	private static final String MARKER = "Zq7x";

	private static final String SECRET = MARKER + " \"p@ss/\u00e9";

	private static final String ON = "layered-config.mask-logs: true\ndb.password: ${mem@pw}\n";

	private static final String XML = """
			<configuration scan="true" scanPeriod="20 milliseconds">
				<appender name="FILE" class="ch.qos.logback.core.FileAppender">
					<file>{dir}/app.log</file>
					<encoder class="ch.qos.logback.classic.encoder.JsonEncoder"/>
				</appender>
				<appender name="ASYNC" class="ch.qos.logback.classic.AsyncAppender">
					<discardingThreshold>0</discardingThreshold>
					<appender-ref ref="FILE"/>
				</appender>
				<logger name="%s" additivity="false"><appender-ref ref="ASYNC"/></logger>
				<root level="INFO"><appender-ref ref="ASYNC"/></root>
			</configuration>
			""";

	private final LoggerContext loggers = (LoggerContext) LoggerFactory.getILoggerFactory();

	private final Logger log = this.loggers.getLogger("shop.orders");

	@RegisterExtension
	final App app = new App();

	@BeforeEach
	void storeTheSecret() {
		this.app.store.put("pw", SECRET);
		LoggingSystem.get(getClass().getClassLoader()).cleanUp();
	}

	@AfterEach
	void restoreLogging() {
		System.getProperties()
			.keySet()
			.removeIf((name) -> name.toString().matches("LOG_(FILE|PATH)|(FILE|CONSOLE)_LOG_.*"));
		resetLogging(new StandardEnvironment()).cleanUp();
	}

	@Test
	void consoleAndFileLoseTheSecretInEveryPartOfAnEvent(CapturedOutput output) {
		this.app.with(Database.class)
			.yaml(ON + "logging.file.name: '{dir}/app.log'\nlogging.pattern.level: '%p %X %kvp'")
			.start();
		this.log.info("{}", this.app.bean(Database.class));
		logEverywhere(this.log);
		assertThat(List.of(output.getAll(), file())).allSatisfy((text) -> assertThat(text).doesNotContain(MARKER)
			.contains("Database[password=******]", "text ******", "url ?p=****** json \"******\"", "login=******",
					"pair=\"[******]\"", "java.lang.IllegalStateException: outer ******",
					"Caused by: java.io.IOException: cause ******", "Suppressed: java.lang.Error: suppressed ******",
					"MaskLogsTests.logEverywhere"));
	}

	@ParameterizedTest
	@ValueSource(strings = { "ecs", "gelf", "logstash", "ecs\nlogging.structured.json.stacktrace.root: first" })
	void structuredFormatsLoseItAndStayValid(String format) {
		this.app.yaml(ON + "logging.file.name: '{dir}/app.log'\nlogging.structured.format.file: " + format).start();
		logEverywhere(this.log);
		assertThat(file()).doesNotContain(MARKER, "MaskedException")
			.contains("text ******", "IOException: cause ******", "[******]");
		assertThat(file().lines()).allMatch((line) -> JsonMapper.shared().readTree(line).isObject());
	}

	@Test
	void ownConfigurationWithAsyncAppendersIsMaskedThroughoutARescan() {
		this.app.file("logback-spring.xml", XML.formatted("audit.first"))
			.yaml(ON + "logging.config: '{dir}/logback-spring.xml'")
			.start();
		logEverywhere(this.loggers.getLogger("audit.first"));
		await().until(() -> file().contains("suppressed ******"));
		AtomicBoolean done = new AtomicBoolean();
		CompletableFuture<Void> traffic = CompletableFuture.runAsync(() -> {
			while (!done.get()) {
				this.log.info("meanwhile {}", SECRET);
				Thread.yield();
			}
		});
		try {
			this.app.file("logback-spring.xml", XML.formatted("audit.second"));
			this.app.dir.resolve("logback-spring.xml").toFile().setLastModified(System.currentTimeMillis() + 5000);
			await().until(() -> this.loggers.exists("audit.second") != null
					&& this.loggers.getLogger("ROOT").getAppender("ASYNC") != null);
		}
		finally {
			done.set(true);
		}
		traffic.join();
		this.loggers.getLogger("audit.second").info("rescanned {}", SECRET);
		await().until(() -> file().contains("rescanned"));
		assertThat(file().lines().filter((line) -> line.contains(MARKER)).limit(1)).isEmpty();
	}

	@Test
	void maskingSurvivesWhenBootSetsLoggingUpAgain(CapturedOutput output) {
		this.app.yaml(ON).start();
		for (int round = 0; round < 3; round++) {
			resetLogging(this.app.context.getEnvironment());
			this.log.info("round {} {}", round, SECRET);
		}
		assertThat(output.getAll()).contains("round 0 ******", "round 2 ******").doesNotContain(MARKER);
	}

	@Test
	void appenderThatCodeAddsLaterGetsMaskedEventsAndTheCallersObjectsStayIntact() {
		this.app.yaml(ON).start();
		Logger late = this.loggers.getLogger("late" + System.nanoTime());
		ListAppender<ILoggingEvent> events = new ListAppender<>();
		events.start();
		late.addAppender(events);
		Object[] arguments = { 1, SECRET, 3 };
		late.atInfo().log("{} {} {}", arguments);
		late.info("{} {} {}", arguments);
		assertThat(events.list).hasSize(2).allSatisfy((event) -> {
			assertThat(event.getFormattedMessage()).isEqualTo("1 ****** 3");
			assertThat(event.getArgumentArray()).containsExactly(1, "******", 3);
		});
		assertThat(arguments).contains(SECRET);
	}

	@Test
	void replacedAndRejectedSecretsStayMasked(CapturedOutput output) {
		this.app.with(Database.class).yaml(ON).start();
		this.app.store.put("pw", "second-" + MARKER);
		assertThat(this.app.config().reload().applied()).isTrue();
		this.app.store.put("pw", "refused-" + MARKER);
		assertThat(this.app.config().reload().applied()).isFalse();
		this.log.info("all {} second-{} refused-{}", SECRET, MARKER, MARKER);
		assertThat(output.getAll()).contains("all ****** ****** ******", "checking ******").doesNotContain(MARKER);
	}

	@Test
	void leasedSecretStaysMaskedOnceItIsReplaced(CapturedOutput output) {
		LeasingStore leases = new LeasingStore();
		leases.serve(this.app);
		leases.life = Duration.ofSeconds(2);
		leases.renewable = false;
		this.app.yaml(ON + "login: ${leased@db#password}\nlayered-config.timeout: 5s").start();
		leases.life = Duration.ofHours(1);
		await().atMost(Duration.ofMinutes(1)).until(() -> !"user-1-password".equals(this.app.get("login")));
		this.log.info("logins user-1-password {}", this.app.get("login"));
		assertThat(output.getAll()).contains("logins ****** ******");
	}

	@Test
	void reloadSwitchesItOnAndOff(CapturedOutput output) {
		this.app.yaml(ON.replace("true", "false")).start();
		this.log.warn("first {}", SECRET);
		this.app.yaml(ON).config().reload();
		this.log.warn("second {}", SECRET);
		this.app.yaml(ON.replace("true", "false")).config().reload();
		this.log.warn("third {}", SECRET);
		assertThat(output.getAll()).contains("first " + MARKER, "second ******", "third " + MARKER);
	}

	@Test
	void eachApplicationMasksItsOwnSecretsUntilItEnds(CapturedOutput output) {
		this.app.yaml(ON).start();
		try (App other = App.create()) {
			other.store.put("pw", "of-the-other");
			other.yaml(ON).start();
			this.log.info("both {} of-the-other", SECRET);
		}
		this.log.info("one {} of-the-other", SECRET);
		this.app.stop();
		this.log.info("none {}", SECRET);
		assertThat(output.getAll()).contains("both ****** ******", "one ****** of-the-other", "none " + MARKER);
	}

	@Test
	void dormantApplicationFindsLoggingUntouchedDuringItsStart() {
		Thread.UncaughtExceptionHandler handler = Thread.currentThread().getUncaughtExceptionHandler();
		this.app.customizers.add((application) -> application.addInitializers((context) -> {
			assertThat(this.loggers.getTurboFilterList()).isEmpty();
			assertThat(Thread.currentThread().getUncaughtExceptionHandler()).isSameAs(handler);
		}));
		this.app.start();
		assertThat(this.loggers.getLogger("ROOT").iteratorForAppenders()).toIterable().hasSize(1);
	}

	private static void logEverywhere(Logger log) {
		log.info("text " + SECRET);
		log.info("no placeholder", SECRET);
		log.info("url ?p={} json {}", URLEncoder.encode(SECRET, StandardCharsets.UTF_8),
				JsonMapper.shared().writeValueAsString(SECRET));
		try (MDC.MDCCloseable login = MDC.putCloseable("login", SECRET)) {
			log.atInfo().addKeyValue("pair", List.of(SECRET)).addKeyValue("map", Map.of("a", SECRET)).log("context");
		}
		Exception failure = new IllegalStateException("outer " + SECRET, new IOException("cause " + SECRET));
		failure.getCause().addSuppressed(new Error("suppressed " + SECRET, failure));
		log.info("failed", failure);
	}

	/** Does what Spring Cloud does to apply a remote logging configuration. */
	private LoggingSystem resetLogging(ConfigurableEnvironment environment) {
		LoggingSystem system = LoggingSystem.get(getClass().getClassLoader());
		system.cleanUp();
		system.beforeInitialize();
		system.initialize(new LoggingInitializationContext(environment), null, null);
		return system;
	}

	private String file() {
		return new String(App.io(() -> Files.readAllBytes(this.app.dir.resolve("app.log"))), StandardCharsets.UTF_8);
	}

	@ConfigurationProperties("db")
	record Database(String password) {

		Database {
			LoggerFactory.getLogger(Database.class).info("checking {}", password);
			if (password.startsWith("refused")) {
				throw new IllegalArgumentException("not accepted");
			}
		}

	}

}
