package dev.layeredconfig.test;

import dev.layeredconfig.Secret;
import dev.layeredconfig.spi.SecretName;
import org.junit.jupiter.api.Test;

import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

class InMemoryStoreTests {

	private InMemoryStore store = new InMemoryStore("vault").put("name", "New")
		.put(new SecretName("name", "1"), Secret.of("Old"));

	@Test
	void plainApplicationReadsAnyVersion() {
		assertThat(start("--shop.name=${vault@name} ${vault@name|version=1}").name()).isEqualTo("New Old");
	}

	@Test
	void missingSecretIsReportedOrDefaulted() {
		assertThat(start("--shop.name=${vault@other|default=None}").name()).isEqualTo("None");
		assertThatThrownBy(() -> start("--shop.name=${vault@other}")).rootCause()
			.hasMessageContaining("not found in the in-memory store");
	}

	@Test
	void pathLayerTurnsNamesIntoKeysAsTheRealStoreDoes() {
		this.store.put("app/a", "{\"shop.name\": \"Own\"}").put("app/prod/b", "{\"shop.name\": \"Below\"}");
		assertThat(start("--layered-config.layers=vault:app/").name()).isEqualTo("Own");
		this.store = new InMemoryStore("aws-ssm").put("/app/shop/workers", "3").put("/other/shop/name", "Other");
		assertThat(start("--layered-config.layers=aws-ssm:/app/")).isEqualTo(new Shop("Corner", 3, null));
	}

	@Test
	void storeOnTheClassPathIsReplaced() {
		this.store = new InMemoryStore("unread").put("name", "Mine");
		assertThat(start("--shop.name=${unread@name}").name()).isEqualTo("Mine");
	}

	@Test
	void localSchemeIsRefused() {
		assertThatThrownBy(() -> new InMemoryStore("sops")).hasMessageContaining("not a store");
	}

	private Shop start(String... args) {
		SpringApplication application = new SpringApplication(Shop.Application.class);
		application.addBootstrapRegistryInitializer(this.store);
		try (ConfigurableApplicationContext context = application.run(args)) {
			return context.getBean(Shop.class);
		}
	}

}
