package dev.layeredconfig.scenario;

import java.io.IOException;
import java.util.Map;

import dev.layeredconfig.Problem;
import dev.layeredconfig.autoconfigure.OfflineCheck;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

import org.springframework.beans.factory.BeanCreationException;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.ApplicationArguments;
import org.springframework.boot.ApplicationRunner;
import org.springframework.boot.ExitCodeGenerator;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ApplicationListener;
import org.springframework.core.env.Environment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

/** What a start prints of its secrets without {@code mask-logs}. */
@ExtendWith(OutputCaptureExtension.class)
@Tag("slow")
class FailedStartOutputTests {

	private static final String MARKER = "Zq7x";

	private static final String SECRET = MARKER + " marker k9";

	private static final Logger log = LoggerFactory.getLogger(FailedStartOutputTests.class);

	@RegisterExtension
	final App app = new App();

	@BeforeEach
	void storeTheSecret() {
		this.app.store.put("pin", SECRET);
		this.app.yaml("pin: ${mem@pin}");
	}

	@Test
	void conversionInAConstructorIsMaskedAndKeepsItsTypes(CapturedOutput output) {
		Throwable thrown = catchThrowable(this.app.with(ReadsNumber.class)::start);
		log.error("caught " + thrown.getCause().getCause().getMessage(), thrown);
		assertThat(thrown).isInstanceOf(BeanCreationException.class)
			.hasRootCauseInstanceOf(NumberFormatException.class);
		assertThat(output.getAll()).contains("trying ******", "For input string: \"******\"", "caught Failed")
			.doesNotContain(MARKER);
	}

	@Test
	void whatIsLoggedWhileAFailedContextClosesIsMasked(CapturedOutput output) {
		assertThat(catchThrowable(this.app.with(FailingRunner.class)::start)).hasRootCauseInstanceOf(Refused.class);
		assertThat(output.getAll()).contains("refused ******", "closing ******").doesNotContain(MARKER);
	}

	@Test
	void failureOfAReadyListenerIsMaskedAndTheNextApplicationIsLeftAlone(CapturedOutput output) {
		assertThat(catchThrowable(this.app.with(FailingWhenReady.class)::start))
			.isInstanceOf(IllegalStateException.class);
		assertThat(output.getAll()).contains("not ready ******").doesNotContain(MARKER);
		try (App next = App.create()) {
			next.start();
			log.warn("next {}", SECRET);
		}
		assertThat(output.getAll()).contains("next " + SECRET);
	}

	@Test
	void applicationThatRunsIsNotDisturbedByOneThatHasFailed(CapturedOutput output) {
		try (App running = App.create()) {
			running.start();
			assertThat(catchThrowable(this.app.with(ReadsNumber.class)::start)).isNotNull();
			log.info("running {}", SECRET);
		}
		assertThat(output.getAll()).contains("running " + SECRET);
	}

	@Test
	void startThatSucceedsKeepsItsOrdinaryLinesAndLeavesNoHook(CapturedOutput output) {
		Thread.UncaughtExceptionHandler handler = Thread.currentThread().getUncaughtExceptionHandler();
		this.app.with(Talkative.class).start();
		log.error("later {}", SECRET);
		assertThat(output.getAll()).contains("using " + SECRET, "later " + SECRET);
		assertThat(Thread.currentThread().getUncaughtExceptionHandler()).isSameAs(handler);
	}

	@Test
	void traceThatTheJvmPrintsIsMaskedAndTheExitCodeStays() {
		this.app.file("pin", SECRET).yaml("pin: ${file@{dir}/pin}");
		Jvm jvm = Jvm.run(this.app.dir, Map.of(), FailingRunner.class, "--spring.main.web-application-type=none");
		assertThat(jvm.err()).contains("Exception in thread \"main\" java.lang.IllegalStateException",
				"refused ******");
		assertThat(jvm.out() + jvm.err()).doesNotContain(MARKER);
		assertThat(jvm.exit()).isEqualTo(7);
	}

	@Test
	void offlineCheckDoesNotLogTheLineOfASyntaxError(CapturedOutput output) {
		this.app.yaml("a: 1\npassword: \"" + MARKER + "\nb: [");
		assertThat(OfflineCheck.run(this.app.application(), "--debug")).extracting(Problem::kind)
			.containsExactly(Problem.Kind.MALFORMED);
		assertThat(output.getAll()).contains("application.yml").doesNotContain(MARKER);
	}

	static class ReadsNumber {

		ReadsNumber(Environment environment) {
			log.warn("trying {}", environment.getProperty("pin"));
			environment.getProperty("pin", Integer.class);
		}

	}

	static class Talkative {

		Talkative(@Value("${pin}") String pin) {
			log.info("using {}", pin);
		}

	}

	/** The JVM prints what Boot has not logged, such as an exception of {@code main}. */
	static class FailingRunner implements ApplicationRunner, DisposableBean {

		private final String pin;

		FailingRunner(Environment environment) {
			this.pin = environment.getProperty("pin");
		}

		public static void main(String[] args) {
			try {
				SpringApplication.run(FailingRunner.class, args);
			}
			catch (RuntimeException ex) {
				throw new IllegalStateException("gave up", ex);
			}
		}

		@Override
		public void run(ApplicationArguments args) throws IOException {
			throw new Refused("refused " + this.pin);
		}

		@Override
		public void destroy() {
			log.info("closing {}", this.pin);
		}

	}

	static class Refused extends IOException implements ExitCodeGenerator {

		Refused(String message) {
			super(message);
		}

		@Override
		public int getExitCode() {
			return 7;
		}

	}

	static class FailingWhenReady implements ApplicationListener<ApplicationReadyEvent> {

		@Override
		public void onApplicationEvent(ApplicationReadyEvent event) {
			throw new IllegalStateException(
					"not ready " + event.getApplicationContext().getEnvironment().getProperty("pin"));
		}

	}

}
