package dev.layeredconfig.scenario;

import java.util.Map;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

import org.springframework.boot.EnvironmentPostProcessor;
import org.springframework.boot.SpringApplication;
import org.springframework.cloud.context.refresh.ContextRefresher;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MapPropertySource;

import static dev.layeredconfig.scenario.SpringCloud.ENCRYPT_KEY;
import static dev.layeredconfig.scenario.SpringCloud.cipher;
import static org.assertj.core.api.Assertions.assertThat;

/** What others decrypt, derive or wrap is the same after a reload as after a start. */
class DerivedSourcesReloadTests {

	private static final String LAYER = "layered-config.layers: [ 'file:{dir}/layer.yml' ]\n";

	private static final String NESTED_LAYER = "layered-config.layers: [ 'file:{dir}/layers/layer.yml' ]\n";

	@RegisterExtension
	final App app = new App().with(SpringCloud.Refresh.class);

	@Test
	void cipherValueFollowsTheFile() {
		this.app.yaml("password: " + cipher("a")).start(ENCRYPT_KEY);
		this.app.yaml("password: " + cipher("b"));
		refresh();
		assertThat(this.app.get("password")).isEqualTo("b");
	}

	@Test
	void cipherValueStaysDecryptedWhenAnotherIsAdded() {
		String first = "password: " + cipher("a");
		this.app.yaml(first).start(ENCRYPT_KEY);
		this.app.yaml(first + "\ntoken: " + cipher("b"));
		refresh();
		assertThat(this.app.get("password")).isEqualTo("a");
	}

	@Test
	void layerStillShadowsACipherValueAfterAReload() {
		this.app.file("layer.yml", "password: prod").yaml(LAYER + "password: " + cipher("dev")).start(ENCRYPT_KEY);
		this.app.config().reload();
		assertThat(this.app.get("password")).isEqualTo("prod");
	}

	@Test
	void cipherValueAddedToALayerIsDecrypted() {
		startWithNothingToDecrypt(NESTED_LAYER);
		this.app.file("layers/layer.yml", "password: " + cipher("secret")).config().reload();
		assertThat(this.app.get("password")).isEqualTo("secret");
	}

	@Test
	void cipherValueThatALayerNoLongerShadowsIsDecrypted() {
		startWithNothingToDecrypt(NESTED_LAYER + "password: " + cipher("secret"));
		this.app.file("layers/layer.yml", "name: shop").config().reload();
		assertThat(this.app.get("password")).isEqualTo("secret");
	}

	@Test
	void postProcessorStillSeesALayerAboveTheFile() {
		this.app.postProcessor(UrlEnvironmentPostProcessor.class)
			.file("layer.yml", "db.host: prod")
			.yaml(LAYER + "db.host: localhost")
			.start();
		this.app.config().reload();
		assertThat(this.app.get("db.url")).isEqualTo("jdbc:prod");
	}

	@Test
	void postProcessorSeesTheNewContentsOfALayer() {
		this.app.postProcessor(UrlEnvironmentPostProcessor.class).file("layer.yml", "db.host: a").yaml(LAYER).start();
		this.app.file("layer.yml", "db.host: b");
		refresh();
		assertThat(this.app.get("db.url")).isEqualTo("jdbc:b");
	}

	@Test
	void reloadIsAcceptedWhenAPostProcessorReadsAReference() {
		this.app.store.put("host", "prod");
		this.app.postProcessor(UrlEnvironmentPostProcessor.class).yaml("db.host: ${mem@host}").start();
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

	private void startWithNothingToDecrypt(String yaml) {
		this.app.file("layers/layer.yml", "password: plain")
			.yaml(yaml)
			.start(ENCRYPT_KEY, "--spring.config.location=file:{dir}/application.yml");
		this.app.config().reload();
	}

	private void refresh() {
		this.app.bean(ContextRefresher.class).refresh();
	}

	static class UrlEnvironmentPostProcessor implements EnvironmentPostProcessor {

		@Override
		public void postProcessEnvironment(ConfigurableEnvironment environment, SpringApplication application) {
			environment.getPropertySources()
				.addFirst(new MapPropertySource("url", Map.of("db.url", "jdbc:" + environment.getProperty("db.host"))));
		}

	}

}
