package org.springframework.samples.clinic;

import java.time.Duration;

import dev.layeredconfig.scenario.MailProperties;

import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.AutoConfigurationPackage;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.autoconfigure.ssl.SslAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.EnableConfigurationProperties;

/** An application in a package of Spring's, as its samples and guides are. */
@AutoConfigurationPackage
@ImportAutoConfiguration(SslAutoConfiguration.class)
@EnableConfigurationProperties({ MailProperties.class, ClinicApplication.Clinic.class, ClinicApplication.Vets.class })
public class ClinicApplication {

	public static void main(String[] args) {
		new SpringApplicationBuilder(ClinicApplication.class).web(WebApplicationType.NONE).run(args);
	}

	@ConfigurationProperties("clinic")
	static class Clinic {

		private String password = "letmein";

		private final Visits visits = new Visits();

		void setPassword(String password) {
			this.password = password;
		}

		Visits getVisits() {
			return this.visits;
		}

	}

	static class Visits {

		private Duration length = Duration.ofMinutes(20);

		void setLength(Duration length) {
			this.length = length;
		}

	}

	@ConfigurationProperties("vets")
	record Vets(int count) {
	}

}
