package dev.layeredconfig.scenario;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnExpression;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Profile;
import org.springframework.core.env.Environment;
import org.springframework.scheduling.annotation.Scheduled;

/** An application with no metadata, which reads keys in every way that there is. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties(Depot.Sizes.class)
@Import({ Depot.Night.class, Depot.Switched.class })
class Depot {

	static final String KEYS = """
			depot:
			  workers: 4
			  docks.north: { width: 3, cranes: [ { reach: 2 } ] }
			  labels: { any.key.at.all: x }
			""";

	@Bean
	@Lazy
	String greeting(@Value("${depot.workerz:${depot.greeting:hello}}") String text, Environment environment) {
		return text + environment.getProperty("server.banner") + environment.getProperty("server.zones." + text);
	}

	@ConfigurationProperties("depot")
	static class Sizes {

		private final Map<String, Dock> docks = new HashMap<>();

		private final Map<String, String> labels = new HashMap<>();

		private int workers;

		public Map<String, Dock> getDocks() {
			return this.docks;
		}

		public Map<String, String> getLabels() {
			return this.labels;
		}

		public int getWorkers() {
			return this.workers;
		}

		public void setWorkers(int workers) {
			this.workers = workers;
		}

	}

	record Dock(Integer width, List<Crane> cranes) {
	}

	record Crane(Integer reach, Integer maxLoad) {
	}

	@ConfigurationProperties("server.night")
	record NightShift(int crew) {
	}

	@Profile("depot-night & !depot-holiday")
	@EnableConfigurationProperties(NightShift.class)
	static class Night {

		@Scheduled(cron = "${server.sweep}")
		void sweep() {
		}

		@Bean
		@ConfigurationProperties("server.spare")
		Sizes spare() {
			return new Sizes();
		}

	}

	@ConditionalOnProperty(prefix = "server", name = { "gate", "ramp" }, havingValue = "open")
	@ConditionalOnBooleanProperty("server.lights")
	@ConditionalOnBooleanProperty(name = "server.heating")
	@ConditionalOnExpression("${server.alarm:false} and environment['server.siren'] == 'on'")
	static class Switched {

	}

}
