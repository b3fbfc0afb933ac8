package dev.layeredconfig.scenario;

import java.net.URL;
import java.net.URLClassLoader;
import java.util.Map;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

import org.springframework.boot.EnvironmentPostProcessor;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.cloud.autoconfigure.RefreshAutoConfiguration;
import org.springframework.cloud.context.encrypt.EncryptorFactory;
import org.springframework.cloud.context.refresh.ContextRefresher;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.io.DefaultResourceLoader;

import static org.assertj.core.api.Assertions.assertThat;

/** What others decrypt, derive or wrap is the same after a reload as after a start. */
class DerivedSourcesReloadTests {

	private static final String LAYER = "layered-config.layers: [ 'file:{dir}/layer.yml' ]\n";

	private static final String KEY = "--encrypt.key=key";

	@RegisterExtension
	final App app = new App().with(Refresh.class);

	@Test
	void cipherValueFollowsTheFile() {
		this.app.yaml("password: " + cipher("a")).start(KEY);
		this.app.yaml("password: " + cipher("b"));
		refresh();
		assertThat(this.app.get("password")).isEqualTo("b");
	}

	@Test
	void cipherValueStaysDecryptedWhenAnotherIsAdded() {
		String first = "password: " + cipher("a");
		this.app.yaml(first).start(KEY);
		this.app.yaml(first + "\ntoken: " + cipher("b"));
		refresh();
		assertThat(this.app.get("password")).isEqualTo("a");
	}

	@Test
	void layerStillShadowsACipherValueAfterAReload() {
		this.app.file("layer.yml", "password: prod").yaml(LAYER + "password: " + cipher("dev")).start(KEY);
		this.app.config().reload();
		assertThat(this.app.get("password")).isEqualTo("prod");
	}

	@Test
	void postProcessorStillSeesALayerAboveTheFile() {
		deriveUrl().file("layer.yml", "db.host: prod").yaml(LAYER + "db.host: localhost").start();
		this.app.config().reload();
		assertThat(this.app.get("db.url")).isEqualTo("jdbc:prod");
	}

	@Test
	void postProcessorSeesTheNewContentsOfALayer() {
		deriveUrl().file("layer.yml", "db.host: a").yaml(LAYER).start();
		this.app.file("layer.yml", "db.host: b");
		refresh();
		assertThat(this.app.get("db.url")).isEqualTo("jdbc:b");
	}

	@Test
	void reloadIsAcceptedWhenAPostProcessorReadsAReference() {
		this.app.store.put("host", "prod");
		deriveUrl().yaml("db.host: ${mem@host}").start();
		assertThat(this.app.config().reload().problems()).isEmpty();
	}

	@Test
	void referenceInAWrappedFileIsFetchedAgain() {
		startWithWrappedReference();
		this.app.store.put("login", "second-secret");
		this.app.config().reload();
		assertThat(this.app.get("login")).isEqualTo("second-secret");
	}

	@Test
	void referenceInAWrappedFileStaysSecret() {
		startWithWrappedReference();
		assertThat(this.app.config().explain("login").toString()).doesNotContain("first-secret");
	}

	private void startWithWrappedReference() {
		this.app.store.put("login", "first-secret");
		this.app.with(SourcesOfOthersRefreshTests.Wrapping.class).yaml("login: ${mem@login}").start();
	}

	private void refresh() {
		this.app.bean(ContextRefresher.class).refresh();
	}

	private static String cipher(String text) {
		return "'{cipher}" + new EncryptorFactory().create("key").encrypt(text) + "'";
	}

	private App deriveUrl() {
		this.app.file("classes/META-INF/spring.factories",
				EnvironmentPostProcessor.class.getName() + "=" + UrlEnvironmentPostProcessor.class.getName());
		URL[] classes = { App.io(() -> this.app.dir.resolve("classes").toUri().toURL()) };
		this.app.customizers.add((application) -> application
			.setResourceLoader(new DefaultResourceLoader(new URLClassLoader(classes, getClass().getClassLoader()))));
		return this.app;
	}

	@ImportAutoConfiguration(RefreshAutoConfiguration.class)
	static class Refresh {

	}

	static class UrlEnvironmentPostProcessor implements EnvironmentPostProcessor {

		@Override
		public void postProcessEnvironment(ConfigurableEnvironment environment, SpringApplication application) {
			environment.getPropertySources()
				.addFirst(new MapPropertySource("url", Map.of("db.url", "jdbc:" + environment.getProperty("db.host"))));
		}

	}

}
