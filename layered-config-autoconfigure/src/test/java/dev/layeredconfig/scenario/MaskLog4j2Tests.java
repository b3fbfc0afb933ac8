package dev.layeredconfig.scenario;

import java.io.File;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.apache.logging.log4j.ThreadContext;
import org.apache.logging.log4j.message.StringMapMessage;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.logging.LogLevel;
import org.springframework.boot.logging.LoggingInitializationContext;
import org.springframework.boot.logging.LoggingSystem;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.ConfigurableEnvironment;

import static org.assertj.core.api.Assertions.assertThat;

/** Masking in JVMs that have no Logback. */
@Tag("slow")
class MaskLog4j2Tests {

	private static final String MARKER = "Zq7x";

	private static final String LOGBACK = "logback-|log4j-to-slf4j";

	private static final String ON = "--layered-config.mask-logs=true";

	@RegisterExtension
	final App app = new App();

	@ParameterizedTest
	@ValueSource(strings = { "selector.ClassLoaderContextSelector", "async.AsyncLoggerContextSelector" })
	void ownConfigurationIsMaskedBeforeAndAfterItIsReadAgain(String selector) {
		this.app.file("log4j2.xml", """
				<Configuration>
					<Appenders>
						<Console name="OUT"><PatternLayout pattern="%c %m %X %x%n%ex"/></Console>
						<Async name="ASYNC"><AppenderRef ref="OUT"/></Async>
					</Appenders>
					<Loggers>
						<AsyncLogger name="audit" additivity="false">
							<ThresholdFilter level="info" onMatch="ACCEPT"/>
							<AppenderRef ref="OUT"/>
						</AsyncLogger>
						<Root level="info"><AppenderRef ref="ASYNC"/></Root>
					</Loggers>
				</Configuration>
				""");
		String output = run(LOGBACK, "-Dlog4j2.contextSelector=org.apache.logging.log4j.core." + selector, Chatty.class,
				ON, "--logging.config=log4j2.xml");
		assertThat(output).doesNotContain(MARKER)
			.containsOnlyOnce("audit first ******")
			.containsOnlyOnce("shop first ******")
			.containsOnlyOnce("shop again ******")
			.containsOnlyOnce("audit again ******")
			.contains("{login=******} [nested ******]", "field=\"******\"", "IllegalStateException: outer ******",
					"Caused by: java.io.IOException: cause ******", "Suppressed: java.lang.Error: suppressed ******");
	}

	@Test
	void bootsConsoleAndStructuredFileAreMasked() {
		String output = run(LOGBACK, "-Dplain", Chatty.class, ON, "--logging.file.name=app.log",
				"--logging.structured.format.file=ecs");
		assertThat(output).doesNotContain(MARKER).contains("first ******", "again ******", "cause ******");
		assertThat(this.app.dir.resolve("app.log")).content()
			.doesNotContain(MARKER)
			.contains("\"message\":\"first ******\"", "\"login\":\"******\"", "IOException: cause ******");
	}

	@ParameterizedTest
	@CsvSource({ "selector.ClassLoaderContextSelector, AsyncRoot", "async.AsyncLoggerContextSelector, Root" })
	void queuedEventsAreMaskedAndKeepTheirOrderAndCallerWhenTheContextCloses(String selector, String root) {
		this.app.file("log4j2.xml", """
				<Configuration>
					<Appenders><Console name="OUT"><PatternLayout pattern="%M %m%n"/></Console></Appenders>
					<Loggers>
						<ROOT level="info" includeLocation="true"><AppenderRef ref="OUT"/></ROOT>
					</Loggers>
				</Configuration>
				""".replace("ROOT", root));
		String output = run(LOGBACK, "-Dlog4j2.contextSelector=org.apache.logging.log4j.core." + selector, Hasty.class,
				ON, "--logging.config=log4j2.xml");
		assertThat(output.lines().filter((line) -> line.contains(MARKER)).count()).isZero();
		assertThat(output.lines()
			.filter((line) -> line.startsWith("main line"))
			.map((line) -> Integer.valueOf(line.split(" ")[2]))
			.toList()).hasSize(Hasty.LINES).isSorted();
	}

	@Test
	void failedStartIsMaskedWithoutTheSetting() {
		assertThat(run(LOGBACK, "-Dplain", FailedStartOutputTests.FailingRunner.class)).doesNotContain(MARKER)
			.contains("Application run failed", "refused ******");
	}

	@Test
	void applicationWithoutTheDisruptorStarts() {
		assertThat(run(LOGBACK + "|disruptor", "-Dplain", Quiet.class)).contains("Started").doesNotContain("Error");
	}

	@Test
	void settingWarnsWhereThereIsNeitherBackEnd() {
		assertThat(run("logback-|log4j-|slf4j-", "-Dplain", Quiet.class, ON)).contains("mask-logs has no effect",
				"neither Logback nor Log4j2");
	}

	private String run(String withoutJars, String option, Class<?> main, String... args) {
		this.app.file("pin", MARKER + " marker k9")
			.yaml("pin: ${file@{dir}/pin}\nspring.main.web-application-type: none");
		String classPath = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
			.filter((entry) -> !new File(entry).getName().matches("(" + withoutJars + "|jul-to-slf4j).*"))
			.collect(Collectors.joining(File.pathSeparator));
		Jvm jvm = Jvm.run(this.app.dir, Map.of(), List.of(option, "-cp", classPath), main, args);
		return jvm.out() + jvm.err();
	}

	static class Quiet {

		public static void main(String[] args) {
			SpringApplication.run(Quiet.class, args);
		}

	}

	static class Hasty {

		static final int LINES = 20_000;

		public static void main(String[] args) {
			SpringApplication application = new SpringApplication(Hasty.class);
			application.setRegisterShutdownHook(false);
			try (ConfigurableApplicationContext context = application.run(args)) {
				String secret = context.getEnvironment().getProperty("pin");
				Logger log = LogManager.getLogger("shop");
				for (int i = 0; i < LINES; i++) {
					log.info("line {} {}", i, (i % 2 == 0) ? secret : "plain");
				}
			}
			LogManager.shutdown();
		}

	}

	static class Chatty {

		public static void main(String[] args) {
			SpringApplication application = new SpringApplication(Chatty.class);
			application.setRegisterShutdownHook(false);
			ConfigurableEnvironment environment = application.run(args).getEnvironment();
			String secret = environment.getProperty("pin");
			logEverywhere("first", secret);
			LoggingSystem system = LoggingSystem.get(Chatty.class.getClassLoader());
			system.cleanUp();
			system.initialize(new LoggingInitializationContext(environment), environment.getProperty("logging.config"),
					null);
			system.setLogLevel("shop", LogLevel.DEBUG);
			logEverywhere("again", secret);
			LogManager.shutdown();
		}

		private static void logEverywhere(String round, String secret) {
			for (Logger log : List.of(LogManager.getLogger("shop"), LogManager.getLogger("audit"))) {
				log.info("{} {}", round, secret);
				log.info(new StringMapMessage().with("field", secret));
				ThreadContext.put("login", secret);
				ThreadContext.push("nested " + secret);
				log.info("context");
				ThreadContext.clearAll();
				Exception failure = new IllegalStateException("outer " + secret, new IOException("cause " + secret));
				failure.addSuppressed(new Error("suppressed " + secret));
				log.info("failed", failure);
			}
		}

	}

}
