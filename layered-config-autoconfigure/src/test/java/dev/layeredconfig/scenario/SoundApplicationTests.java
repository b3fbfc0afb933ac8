package dev.layeredconfig.scenario;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicInteger;

import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.context.event.ApplicationEnvironmentPreparedEvent;
import org.springframework.boot.context.logging.LoggingApplicationListener;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.context.ApplicationListener;
import org.springframework.context.annotation.Bean;
import org.springframework.context.support.PropertySourcesPlaceholderConfigurer;
import org.springframework.core.annotation.Order;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.Environment;
import org.springframework.core.env.MapPropertySource;
import org.springframework.validation.annotation.Validated;

import static org.assertj.core.api.Assertions.assertThat;

/** An application that plain Boot starts also starts here, and passes a check. */
class SoundApplicationTests {

	private static final String OPTED_IN = "--layered-config.enabled=true";

	@RegisterExtension
	final App app = new App();

	@Test
	void constraintJudgesWhatTheSetterStores() {
		this.app.with(Price.class).yaml("price.currency: eur");
		assertThat(this.app.start(OPTED_IN).bean(Price.class).currency).isEqualTo("EUR");
		assertThat(this.app.check()).isEmpty();
	}

	@Test
	void constraintJudgesWhatTheGetterReturns() {
		this.app.with(Relay.class).yaml("relay.host: h").start(OPTED_IN);
		assertThat(this.app.check()).isEmpty();
	}

	@Test
	void constraintCountsTheEntriesThatAMapHasAlready() {
		this.app.with(Quota.class).yaml("quota.limits.extra: 2").start(OPTED_IN);
		assertThat(this.app.check()).isEmpty();
	}

	@Test
	void placeholderWithAnEmptyDefaultMayBeSuppliedByABean() {
		this.app.with(Supplying.class, Sender.class).yaml("retries: '${RETRY_COUNT:}'");
		assertThat(this.app.start(OPTED_IN).bean(Sender.class).retries).isEqualTo(5);
	}

	@Test
	void logLevelMayBeSuppliedByAListenerBeforeLoggingStarts() {
		this.app.customizers.add((application) -> application.addListeners(new SupplyingListener()));
		this.app.yaml("logging.level.com.acme: '${LEVEL}'");
		assertThat(this.app.start(OPTED_IN).get("logging.level.com.acme")).isEqualTo("debug");
	}

	@Test
	void logLevelFromAStorePassesAnOfflineCheck() {
		this.app.store.put("level", "debug");
		this.app.yaml("logging.level.com.acme: '${mem@level}'").start();
		assertThat(this.app.check()).isEmpty();
	}

	@Test
	void dormantStartWithItsOwnConfigurerConstructsAClassOnce() {
		Counted.made.set(0);
		this.app.with(OwnConfigurer.class, Counted.class).yaml("counted.name: a").start();
		assertThat(Counted.made).hasValue(1);
	}

	@Validated
	@ConfigurationProperties("price")
	static class Price {

		@Autowired
		Environment environment;

		@Pattern(regexp = "[A-Z]{3}")
		String currency;

		void setCurrency(String currency) {
			this.currency = currency.toUpperCase(Locale.ROOT);
		}

	}

	@Validated
	@ConfigurationProperties("relay")
	static class Relay {

		@Autowired
		Environment environment;

		String host;

		String name;

		void setHost(String host) {
			this.host = host;
		}

		@NotNull
		String getName() {
			return (this.name != null) ? this.name : this.host;
		}

		void setName(String name) {
			this.name = name;
		}

	}

	@Validated
	@ConfigurationProperties("quota")
	static class Quota {

		@Autowired
		Environment environment;

		@Size(min = 2)
		final Map<String, Integer> limits = new HashMap<>(Map.of("base", 1));

		Map<String, Integer> getLimits() {
			return this.limits;
		}

	}

	static class Supplying {

		Supplying(ConfigurableEnvironment environment) {
			environment.getPropertySources().addLast(new MapPropertySource("late", Map.of("RETRY_COUNT", 5)));
		}

	}

	static class Sender {

		@Value("${retries}")
		int retries;

		Sender(Supplying first) {
		}

	}

	@Order(LoggingApplicationListener.DEFAULT_ORDER - 1)
	static class SupplyingListener implements ApplicationListener<ApplicationEnvironmentPreparedEvent> {

		@Override
		public void onApplicationEvent(ApplicationEnvironmentPreparedEvent event) {
			event.getEnvironment()
				.getPropertySources()
				.addLast(new MapPropertySource("late", Map.of("LEVEL", "debug")));
		}

	}

	static class OwnConfigurer {

		@Value("${retries}")
		int retries;

		@Bean
		static PropertySourcesPlaceholderConfigurer own() {
			Properties properties = new Properties();
			properties.setProperty("retries", "9");
			PropertySourcesPlaceholderConfigurer configurer = new PropertySourcesPlaceholderConfigurer();
			configurer.setProperties(properties);
			return configurer;
		}

	}

	@ConfigurationProperties("counted")
	static class Counted {

		static final AtomicInteger made = new AtomicInteger();

		Counted(String name) {
			made.incrementAndGet();
		}

	}

}
