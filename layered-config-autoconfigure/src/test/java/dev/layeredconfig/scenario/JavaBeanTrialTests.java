package dev.layeredconfig.scenario;

import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

import dev.layeredconfig.Reload;
import jakarta.validation.constraints.AssertTrue;
import jakarta.validation.constraints.NotBlank;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.web.server.autoconfigure.ServerProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.validation.annotation.Validated;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

/**
 * A reload accepts for a JavaBean just what a start accepts, and a trial has no effect.
 */
class JavaBeanTrialTests {

	@RegisterExtension
	final App app = new App();

	private void assertRejectedLikeAStart(String yaml) {
		Reload reload = this.app.yaml(yaml).config().reload();
		assertThat(catchThrowable(this.app::start)).as("the failure of a start").isNotNull();
		assertThat(reload.problems()).as("the problems of the reload").isNotEmpty();
	}

	private void assertAcceptedLikeAStart(String yaml) {
		Reload reload = this.app.yaml(yaml).config().reload();
		this.app.start();
		assertThat(reload.problems()).isEmpty();
	}

	@ParameterizedTest
	@ValueSource(strings = { "server.ssl: true", "server.mime-mappings: junk", "server.ssl.server-name-bundles: junk" })
	void valueThatHasNoConverterIsRejected(String yaml) {
		this.app.with(ServerProperties.class).start();
		assertRejectedLikeAStart(yaml);
	}

	@ParameterizedTest
	@ValueSource(strings = { "mail: { host: a, hots: b }", "mail: { host: a, 'relays[1].port': 1 }",
			"mail: { host: a, by-unit.fortnights.port: 1 }", "mail: { host: a, version: 2 }" })
	void keyThatDoesNotBindIsRejectedForABeanThatLogs(String yaml) {
		this.app.with(Mail.class).yaml("mail.host: a").start();
		assertRejectedLikeAStart(yaml);
	}

	@Test
	void removingARequiredValueIsRejectedForABeanThatLogs() {
		this.app.with(Mail.class).yaml("mail.host: a").start();
		assertRejectedLikeAStart("other: 1");
	}

	@Test
	void junkIsRejectedWhenTheBeanMethodReturnsAnInterface() {
		this.app.with(Endpoints.class).yaml("{ layered-config.timeout: 20s, relay.port: 1 }").start();
		assertRejectedLikeAStart("{ layered-config.timeout: 20s, relay.port: junk }");
	}

	@Test
	void valueThatFitsWhatTheBeanMethodSetsIsAccepted() {
		this.app.with(Ranges.class).yaml("range.min: 1").start();
		assertAcceptedLikeAStart("range.min: 50");
	}

	@Test
	void valueWhoseSetterUsesAnInjectedBeanIsAccepted() {
		this.app.with(Greeting.class, Trimmer.class).start();
		assertAcceptedLikeAStart("greeting.text: hello");
	}

	@Test
	void planLeavesTheStateOfAnEnumSingletonAlone() {
		this.app.with(Modes.class).yaml("modes.mode: live").start().config().plan(Map.of("modes.mode", "planned"));
		assertThat(Registry.INSTANCE.mode).isEqualTo("live");
	}

	@Validated
	@ConfigurationProperties(prefix = "mail", ignoreUnknownFields = false)
	public static class Mail {

		private static final Log logger = LogFactory.getLog(Mail.class);

		@NotBlank
		private String host;

		public String getHost() {
			return this.host;
		}

		public void setHost(String host) {
			logger.debug(host);
			this.host = host;
		}

		public String getVersion() {
			return "1";
		}

		public void setRelays(List<Relay> relays) {
		}

		public void setByUnit(Map<TimeUnit, Relay> byUnit) {
		}

	}

	public interface Endpoint {

	}

	public static class Relay implements Endpoint {

		public void setPort(int port) {
		}

	}

	static class Endpoints {

		@Bean
		@ConfigurationProperties("relay")
		Endpoint relay() {
			return new Relay();
		}

	}

	public static class Range {

		int min;

		int max = 10;

		public void setMin(int min) {
			this.min = min;
		}

		@AssertTrue
		public boolean isOrdered() {
			return this.min <= this.max;
		}

	}

	static class Ranges {

		@Bean
		@Validated
		@ConfigurationProperties("range")
		Range range() {
			Range range = new Range();
			range.max = 100;
			return range;
		}

	}

	public static class Trimmer {

		String trim(String text) {
			return text.trim();
		}

	}

	@ConfigurationProperties("greeting")
	public static class Greeting {

		@Autowired
		Trimmer trimmer;

		String text;

		public void setText(String text) {
			this.text = this.trimmer.trim(text);
		}

	}

	@SuppressWarnings("ImmutableEnumChecker")
	enum Registry {

		INSTANCE;

		String mode;

	}

	@ConfigurationProperties("modes")
	public static class Modes {

		public void setMode(String mode) {
			Registry.INSTANCE.mode = mode;
		}

	}

}
