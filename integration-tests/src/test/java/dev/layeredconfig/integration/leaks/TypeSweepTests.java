package dev.layeredconfig.integration.leaks;

import java.util.function.Supplier;

import dev.layeredconfig.Secret;
import dev.layeredconfig.autoconfigure.LayeredConfigAutoConfiguration;
import dev.layeredconfig.integration.Site;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.LoggerFactory;

import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatException;

/** A plain variable that only its component's type makes secret, in each kind of type. */
@ExtendWith(OutputCaptureExtension.class)
class TypeSweepTests {

	@RegisterExtension
	final Site site = new Site();

	@ParameterizedTest
	@ValueSource(classes = { WithRecord.class, WithClass.class, WithJavaBean.class })
	void clientThatQuotesItFailsTheStartWithoutPrintingIt(Class<?> type, CapturedOutput output) {
		assertThatException().isThrownBy(() -> this.site.start(application(type, RefusedClient.class)))
			.withRootCauseInstanceOf(IllegalArgumentException.class);
		assertThat(output.getAll()).contains("refused ******").doesNotContain(Source.VALUE);
	}

	@ParameterizedTest
	@ValueSource(classes = { WithRecord.class, WithClass.class, WithJavaBean.class })
	void maskLogsCutsItFromTheApplicationsOwnLines(Class<?> type, CapturedOutput output) {
		Login login = this.site.start(application(type), Sweep.trace("--layered-config.mask-logs=true"))
			.getBean(Login.class);
		LoggerFactory.getLogger(type).info("using {}", login.get().reveal());
		assertThat(output.getAll().contains("using ******")).isTrue();
		new Sweep().assertClean(output.getAll());
	}

	private SpringApplicationBuilder application(Class<?>... sources) {
		return this.site.env("LOGIN_PASSWORD", Source.VALUE)
			.yaml("layered-config.env-prefix: ACME")
			.builder(sources)
			.sources(Library.class)
			.web(WebApplicationType.NONE);
	}

	interface Login extends Supplier<Secret> {

	}

	@ImportAutoConfiguration(LayeredConfigAutoConfiguration.class)
	static class Library {

	}

	static class RefusedClient {

		RefusedClient(Login login) {
			throw new IllegalArgumentException("refused " + login.get().reveal());
		}

	}

	@EnableConfigurationProperties(WithRecord.Values.class)
	static class WithRecord {

		@ConfigurationProperties("login")
		record Values(Secret password) implements Login {

			@Override
			public Secret get() {
				return this.password;
			}

		}

	}

	@EnableConfigurationProperties(WithClass.Values.class)
	static class WithClass {

		@ConfigurationProperties("login")
		static class Values implements Login {

			private final Secret secret;

			Values(Secret password) {
				this.secret = password;
			}

			@Override
			public Secret get() {
				return this.secret;
			}

		}

	}

	@EnableConfigurationProperties(WithJavaBean.Values.class)
	static class WithJavaBean {

		@ConfigurationProperties("login")
		public static class Values implements Login {

			private Secret chosen;

			public void setPassword(Secret password) {
				this.chosen = password;
			}

			@Override
			public Secret get() {
				return this.chosen;
			}

		}

	}

}
