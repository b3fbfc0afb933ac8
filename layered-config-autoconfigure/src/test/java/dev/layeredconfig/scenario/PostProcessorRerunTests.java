package dev.layeredconfig.scenario;

import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.regex.Pattern;

import dev.layeredconfig.Problem;
import dev.layeredconfig.scenario.SourcesOfOthersRefreshTests.WrapperPropertySource;
import dev.layeredconfig.spi.SecretResult;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

import org.springframework.boot.EnvironmentPostProcessor;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.PropertySource;

import static dev.layeredconfig.scenario.SpringCloud.ENCRYPT_KEY;
import static dev.layeredconfig.scenario.SpringCloud.cipher;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** Running the post-processors again changes only what has changed. */
class PostProcessorRerunTests {

	private static final String[] BOOTSTRAP = { "--spring.cloud.bootstrap.enabled=true",
			"--spring.cloud.bootstrap.location=optional:file:{dir}/" };

	@RegisterExtension
	final App app = new App().with(SpringCloud.Refresh.class);

	@Test
	void layerLocationStillTakesAValueFromTheBootstrapFile() {
		this.app.file("bootstrap.yml", "stage: prod")
			.file("prod.yml", "host: prod")
			.yaml("layered-config.layers: [ 'file:{dir}/${stage}.yml' ]")
			.start(BOOTSTRAP);
		assertThat(this.app.config().reload().problems()).isEmpty();
	}

	@Test
	void secretIsReadOnceWhenTheBootstrapFileHoldsASetting() {
		this.app.store.put("login", "secret");
		this.app.file("bootstrap.yml", "layered-config.timeout: 9s").yaml("login: ${mem@login}").start(BOOTSTRAP);
		this.app.store.reads.clear();
		this.app.config().reload();
		assertThat(this.app.store.reads).containsExactly("login");
	}

	@Test
	void cipherValueOfARejectedLayerIsNotAppliedLater() {
		String good = "password: " + cipher("good");
		this.app.with(Filter.class)
			.file("layers/layer.yml", good)
			.yaml("layered-config.layers: [ 'file:{dir}/layers/layer.yml' ]")
			.start(ENCRYPT_KEY, "--spring.config.location=file:{dir}/application.yml");
		this.app.file("layers/layer.yml", "filter.pattern: '['\npassword: " + cipher("rejected"));
		assertThat(this.app.config().reload().applied()).isFalse();
		this.app.file("layers/layer.yml", good).config().reload();
		assertThat(this.app.get("password")).isEqualTo("good");
	}

	@Test
	void valueDerivedWhileAStoreWasDownIsNotAppliedLater() {
		this.app.store.put("password", "secret");
		this.app.postProcessor(UrlEnvironmentPostProcessor.class).yaml("db.password: ${mem@password}").start();
		this.app.store.fail("password", Problem.Kind.DENIED);
		assertThat(this.app.config().reload().applied()).isFalse();
		this.app.store.put("password", "secret");
		this.app.config().reload();
		assertThat(this.app.get("db.url")).isEqualTo("jdbc:db?password=secret");
	}

	@Test
	void storeThatDoesNotAnswerIsReportedAsUnreachable() {
		this.app.store.put("login", "secret");
		this.app.yaml("login: ${mem@login}\nlayered-config.timeout: 1s").start();
		this.app.store.secrets.put("login", () -> App.io(() -> new CompletableFuture<SecretResult>().get()));
		assertThat(App.brief(this.app.config().reload().problems())).containsExactly("login UNREACHABLE");
	}

	@Test
	void postProcessorKeepsItsWrapperAroundAFileWithAReference() {
		this.app.store.put("login", "secret");
		this.app.postProcessor(DecryptingEnvironmentPostProcessor.class)
			.yaml("login: ${mem@login}\npassword: ENC(a)")
			.start();
		this.app.config().reload();
		assertThat(this.app.get("password")).isEqualTo("a");
	}

	@Test
	void applicationsOwnSourceNamedDecryptedStays() {
		this.app.customizers.add((application) -> application.addInitializers((context) -> context.getEnvironment()
			.getPropertySources()
			.addLast(new MapPropertySource("decrypted", Map.of("password", "a")))));
		this.app.start().config().reload();
		assertThat(this.app.get("password")).isEqualTo("a");
	}

	@Test
	void editDuringTheReloadThatSwitchesWatchingOnIsApplied() {
		String watched = "login: ${mem@login}\nlayered-config.watch.enabled: true\n";
		this.app.store.put("login", "secret");
		this.app.yaml("login: ${mem@login}").start();
		Supplier<SecretResult> secret = this.app.store.secrets.get("login");
		this.app.store.secrets.put("login", () -> {
			this.app.store.secrets.put("login", secret);
			this.app.yaml(watched + "name: edited");
			return secret.get();
		});
		this.app.yaml(watched + "name: a").config().reload();
		await().atMost(Duration.ofSeconds(5)).untilAsserted(() -> assertThat(this.app.get("name")).isEqualTo("edited"));
	}

	@Test
	void unchangedBeanWithAPlaceholderKeepsItsIdentity() {
		Filter bean = this.app.with(Filter.class)
			.yaml("filter.pattern: a+\nfilter.name: ${owner}\nowner: shop")
			.start()
			.bean(Filter.class);
		this.app.config().reload();
		assertThat(this.app.config().get(Filter.class)).isSameAs(bean);
	}

	@ConfigurationProperties("filter")
	record Filter(Pattern pattern, String name) {
	}

	static class UrlEnvironmentPostProcessor implements EnvironmentPostProcessor {

		@Override
		public void postProcessEnvironment(ConfigurableEnvironment environment, SpringApplication application) {
			String password = URLEncoder.encode(environment.getRequiredProperty("db.password"), StandardCharsets.UTF_8);
			environment.getPropertySources()
				.addFirst(new MapPropertySource("url", Map.of("db.url", "jdbc:db?password=" + password)));
		}

	}

	static class DecryptingEnvironmentPostProcessor implements EnvironmentPostProcessor {

		@Override
		public void postProcessEnvironment(ConfigurableEnvironment environment, SpringApplication application) {
			for (PropertySource<?> source : environment.getPropertySources()) {
				if (source instanceof EnumerablePropertySource<?> file && file.containsProperty("password")) {
					environment.getPropertySources().replace(file.getName(), new WrapperPropertySource(file) {
						@Override
						public Object getProperty(String name) {
							Object value = super.getProperty(name);
							return "ENC(a)".equals(value) ? "a" : value;
						}
					});
				}
			}
		}

	}

}
