package dev.layeredconfig.scenario;

import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Properties;

import dev.layeredconfig.LayeredConfig;
import jakarta.validation.constraints.NotNull;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.beans.factory.annotation.Value;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.cloud.context.refresh.ContextRefresher;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Profile;
import org.springframework.context.support.PropertySourcesPlaceholderConfigurer;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MapPropertySource;
import org.springframework.validation.annotation.Validated;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * A check, a start, a reload and a plan judge JavaBeans, {@code @Value} and log levels
 * alike.
 */
class WholeApplicationTests {

	private static final String OPTED_IN = "--layered-config.enabled=true";

	private static final String VALID = "{ mail.host: h, retries: 1 }";

	@RegisterExtension
	final App app = new App().with(Mail.class, Sender.class);

	@Test
	void checkAndStartGiveOneReport() {
		this.app.yaml("{ mail: { port: abc }, logging.level.com.acme: loud, delay: soon }");
		List<String> expected = List.of("logging.level.com.acme INVALID", "mail.port INVALID", "mail.host MISSING",
				"retries MISSING", "delay INVALID");
		assertThat(this.app.check()).containsExactlyInAnyOrderElementsOf(expected);
		assertThat(this.app.problems(OPTED_IN)).containsExactlyInAnyOrderElementsOf(expected);
		assertThat(this.app.report(OPTED_IN)).contains("@Value on " + Sender.class.getName() + ".retries",
				"must be one of trace, debug", "delay: must be a duration");
	}

	@ParameterizedTest
	@ValueSource(strings = { "--a=b", OPTED_IN })
	void failureOfSpringsOwnBringsTheOtherProblemsWithIt(String argument) {
		assertThat(this.app.yaml("a: b").problems(argument)).containsExactlyInAnyOrder("mail.host MISSING",
				"retries MISSING");
		assertThat(this.app.yaml("mail.host: h").problems(argument)).containsExactly("retries MISSING");
	}

	@Test
	void placeholderInsideAnInjectedValueIsReportedAtItsKey() {
		this.app.yaml("{ mail.host: h, retries: '${RETRY_COUNT}' }");
		assertThat(this.app.check()).containsExactly("retries UNRESOLVED");
		assertThat(this.app.report()).contains("${RETRY_COUNT} is not set");
	}

	@Test
	void keyThatABeanSuppliesLaterStopsNoStart() {
		try (App late = App.create()) {
			late.with(Supplying.class, Sender.class, Mail.class).start(OPTED_IN);
			assertThat(late.bean(Sender.class).retries).isEqualTo(5);
		}
	}

	@Test
	void whatTheStartDoesNotNeedFailsNeitherStartNorCheck() {
		this.app.with(Unused.class, OnlyInProduction.class).yaml(VALID);
		assertThat(this.app.check()).isEmpty();
		assertThat(this.app.check("--spring.main.lazy-initialization=true", "--mail.port=abc")).isEmpty();
		assertThat(this.app.check("--spring.profiles.active=prod")).containsExactly("licence MISSING");
		assertThat(this.app.start(OPTED_IN).context.isActive()).isTrue();
	}

	@Test
	void resolverOfTheApplicationsOwnIsTrusted() {
		this.app.with(Lenient.class).yaml("mail.host: h");
		assertThat(this.app.check()).isEmpty();
		assertThat(this.app.start(OPTED_IN).bean(Sender.class).retries).isEqualTo(9);
	}

	@Test
	void changeThatWouldStopTheNextStartIsRefused() {
		LayeredConfig config = this.app.yaml(VALID).start().config();
		assertThat(App.brief(config.plan(Map.of("logging.level.com.acme", "DEBG", "retries", "x")).problems()))
			.containsExactlyInAnyOrder("logging.level.com.acme INVALID", "retries INVALID");
		this.app.yaml("{ logging.level.root: DEBG }");
		assertThat(App.brief(config.reload().problems())).containsExactlyInAnyOrder("logging.level.root INVALID",
				"retries MISSING", "mail.host MISSING");
		assertThat(this.app.get("retries")).isEqualTo("1");
	}

	@Test
	void refreshOfADormantApplicationPassesAsWithoutTheLibrary() {
		this.app.with(SpringCloud.Rebinding.class).yaml(VALID).start();
		this.app.yaml("{ mail.host: h, retries: x }");
		assertThat(this.app.bean(ContextRefresher.class).refresh()).containsExactly("retries");
	}

	@Test
	void injectedSecretIsNotPrinted() {
		this.app.store.put("pin", "hunter2-hunter2");
		assertThat(this.app.yaml("{ mail.host: h, retries: '${mem@pin}' }").report())
			.contains("retries: must be a whole")
			.doesNotContain("hunter2");
	}

	@Test
	void offlineCheckLooksUpNoHost() {
		this.app.yaml(VALID);
		assertThat(this.app.check("--mail.relay=relay.invalid")).isEmpty();
	}

	@Test
	void classWhoseSettersMayNotRunIsStillDemandedItsValues() {
		this.app.with(Registering.class).yaml(VALID);
		assertThat(this.app.check("--registering.nmae=x")).containsExactlyInAnyOrder("registering.name MISSING",
				"registering.nmae UNKNOWN_KEY");
		assertThat(Registering.last).isNull();
	}

	@Validated
	@ConfigurationProperties("mail")
	static class Mail {

		@NotNull
		String host;

		int port;

		void setHost(String host) {
			this.host = host;
		}

		void setPort(int port) {
			this.port = port;
		}

		void setRelay(InetAddress relay) {
			// Only its conversion matters.
		}

	}

	@Validated
	@ConfigurationProperties(prefix = "registering", ignoreUnknownFields = false)
	static class Registering {

		static String last;

		@NotNull
		String name;

		void setName(String name) {
			this.name = name;
			last = name;
		}

	}

	static class Sender {

		final int retries;

		@Value("${delay:1s}")
		Duration delay;

		@Value("#{'${local.server.port:0}'.length()}")
		int digits;

		Sender(@Value("${retries}") int retries) {
			this.retries = retries;
		}

	}

	@Lazy
	record Unused(@Value("${never.set}") String value) {
	}

	@Profile("prod")
	record OnlyInProduction(@Value("${licence}") String licence) {
	}

	static class Supplying {

		Supplying(ConfigurableEnvironment environment) {
			environment.getPropertySources()
				.addLast(new MapPropertySource("late", Map.of("retries", 5, "mail.host", "h")));
		}

		@Bean
		static BeanFactoryPostProcessor mailComesLater() {
			return (beans) -> beans.getBeanDefinition(beans.getBeanNamesForType(Mail.class, true, false)[0])
				.setDependsOn(beans.getBeanNamesForType(Supplying.class, true, false));
		}

	}

	@Configuration(proxyBeanMethods = false)
	static class Lenient {

		@Bean
		static PropertySourcesPlaceholderConfigurer own() {
			PropertySourcesPlaceholderConfigurer configurer = new PropertySourcesPlaceholderConfigurer();
			Properties properties = new Properties();
			properties.setProperty("retries", "9");
			configurer.setProperties(properties);
			return configurer;
		}

	}

}
