package dev.layeredconfig.actuate;

import java.nio.file.Path;
import java.util.Map;

import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.Environment;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * A web application refreshes as it did without the library, and health tells the truth.
 */
class SafeToAddWebTests {

	private static final String DISABLED = "--layered-config.enabled=false";

	private static final String DORMANT = "--spring.application.name=dormant";

	private static final String OPTED_IN = "--layered-config.timeout=20s";

	private static final String DETAILS = "--management.endpoint.health.show-details=always";

	/** Boot binds each of these to a map of JavaBeans, or to a map of lists or arrays. */
	private static final String BOOTS_MAPS = """
			management.endpoint.health.group.live.include: ping
			management.endpoint.health.group.ready: { include: "ping,diskSpace", status.http-mapping.down: 503 }
			management.metrics.distribution.percentiles.http.server.requests: 0.5, 0.99
			management.metrics.distribution.slo.http.server.requests: [ 100ms, 1s ]
			management.metrics.tags.application: ${greeter.text}
			logging.group.orders: com.example.orders, com.example.carts
			""";

	@TempDir
	Path dir;

	@ParameterizedTest
	@ValueSource(strings = { DISABLED, DORMANT, OPTED_IN })
	void refreshWorksWithHealthGroupsAndOtherMapsOfBoot(String mode) {
		try (Service service = start(BOOTS_MAPS + "greeter.text: a", mode)) {
			for (String text : new String[] { "a", "b", "c" }) {
				service.file("application.yml", BOOTS_MAPS + "greeter.text: " + text);
				Service.Reply reply = service.post("refresh", Map.of());
				assertThat(reply.status()).as(reply.text()).isEqualTo(200);
				assertThat(service.bean(Environment.class).getProperty("greeter.text")).isEqualTo(text);
			}
			assertThat(service.get("health/live").string("/status")).isEqualTo("UP");
		}
	}

	@ParameterizedTest
	@ValueSource(strings = { DORMANT, OPTED_IN })
	void reloadInWhichAPropertySourceThrowsCountsAsRejected(String mode) {
		try (Service service = start("greeter.text: a", mode)) {
			assertThat(service.config().get(Greeter.class).text()).isEqualTo("a");
			service.file("application.yml", "greeter.text: b");
			FlakyPropertySource source = (FlakyPropertySource) service.bean(ConfigurableEnvironment.class)
				.getPropertySources()
				.get("flaky");
			source.broken = true;
			try {
				assertThat(service.config().reload().applied()).isFalse();
			}
			finally {
				source.broken = false;
			}
			assertThat(rejected(service)).isEqualTo("true");
			assertThat(service.config().get(Greeter.class).text()).isEqualTo("a");
			assertThat(service.bean(Environment.class).getProperty("greeter.text")).isEqualTo("a");
			assertThat(service.config().reload().changedKeys()).contains("greeter.text");
			assertThat(rejected(service)).isEqualTo("false");
			assertThat(service.config().get(Greeter.class).text()).isEqualTo("b");
		}
	}

	private Service start(String yaml, String mode) {
		return new Service(this.dir).file("application.yml", yaml).start(Application.class, mode, DETAILS);
	}

	private static String rejected(Service service) {
		return service.get("health/layeredConfig").string("/details/rejected");
	}

	@ConfigurationProperties("greeter")
	record Greeter(String text) {
	}

	@EnableAutoConfiguration
	@EnableConfigurationProperties(Greeter.class)
	static class Application {

		@Bean
		static BeanFactoryPostProcessor addsFlakySource(ConfigurableEnvironment environment) {
			return (beans) -> environment.getPropertySources().addFirst(new FlakyPropertySource());
		}

	}

	static class FlakyPropertySource extends EnumerablePropertySource<Object> {

		volatile boolean broken;

		FlakyPropertySource() {
			super("flaky");
		}

		@Override
		public String[] getPropertyNames() {
			failIfBroken();
			return new String[] { "flaky.key" };
		}

		@Override
		public Object getProperty(String name) {
			failIfBroken();
			return name.equals("flaky.key") ? "value" : null;
		}

		private void failIfBroken() {
			if (this.broken) {
				throw new IllegalStateException("The source is out of order");
			}
		}

	}

}
