package dev.layeredconfig.scenario;

import dev.layeredconfig.scenario.DerivedSourcesReloadTests.Refresh;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

import org.springframework.cloud.context.encrypt.EncryptorFactory;

import static org.assertj.core.api.Assertions.assertThat;

/** A reload decrypts a value even if nothing had to be decrypted before. */
class FirstCipherValueReloadTests {

	private static final String LAYER = "layered-config.layers: [ 'file:{dir}/layers/layer.yml' ]\n";

	private static final String CIPHER = "password: '{cipher}" + new EncryptorFactory().create("key").encrypt("secret")
			+ "'";

	@RegisterExtension
	final App app = new App().with(Refresh.class);

	@Test
	void cipherValueAddedToALayerIsDecrypted() {
		startAndReload(LAYER);
		this.app.file("layers/layer.yml", CIPHER).config().reload();
		assertThat(this.app.get("password")).isEqualTo("secret");
	}

	@Test
	void cipherValueThatALayerNoLongerShadowsIsDecrypted() {
		startAndReload(LAYER + CIPHER);
		this.app.file("layers/layer.yml", "name: shop").config().reload();
		assertThat(this.app.get("password")).isEqualTo("secret");
	}

	private void startAndReload(String yaml) {
		this.app.file("layers/layer.yml", "password: plain")
			.yaml(yaml)
			.start("--encrypt.key=key", "--spring.config.location=file:{dir}/application.yml");
		this.app.config().reload();
	}

}
