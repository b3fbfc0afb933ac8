package dev.layeredconfig.test;

import java.io.IOException;

import org.junit.jupiter.api.Test;

import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Configuration;

import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

/** Files and documents that Boot reaches only through another file. */
class NestedProfilesTests extends ProjectFiles {

	@Test
	void checksADocumentOfOneProfileInTheFileOfAnother() throws IOException {
		file("application.yml", "shop.name: Corner");
		file("application-prod.yml", """
				shop.workers: 4
				---
				spring.config.activate.on-profile: eu
				shop.workers: lots
				""");
		assertTheBadValueIsFound("prod", "eu");
	}

	@Test
	void checksTheProfilesOfAnImportedDirectory() throws IOException {
		file("application.yml", """
				shop.name: Corner
				spring.config.import: file:%s/more/
				""".formatted(this.dir));
		file("more/application-prod.yml", "shop.workers: lots");
		assertTheBadValueIsFound("prod");
	}

	@Test
	void checksAnImportThatOnlyAnotherProfileMakes() throws IOException {
		file("application.yml", "shop.name: Corner");
		file("application-prod.yml", "spring.config.import: file:%s/db.yml".formatted(this.dir));
		file("db.yml", "shop.workers: 2");
		file("db-eu.yml", "shop.workers: lots");
		assertTheBadValueIsFound("prod", "eu");
	}

	@Test
	void checksALayerThatOnlyAnotherProfileDeclares() throws IOException {
		file("application.yml", "shop.name: Corner");
		file("application-prod.yml", "layered-config.layers: optional:file:%s/zone-{profile}.yml".formatted(this.dir));
		file("zone-eu.yml", "shop.workers: lots");
		assertTheBadValueIsFound("prod", "eu");
	}

	private void assertTheBadValueIsFound(String... profiles) throws IOException {
		putOnTheClassPath();
		assertThatExceptionOfType(AssertionError.class).as("the named profiles")
			.isThrownBy(OfflineConfig.of(Application.class, profiles)::assertValid)
			.withMessageContaining("shop.workers");
		assertThatExceptionOfType(AssertionError.class).as("every profile")
			.isThrownBy(OfflineConfig.ofEveryProfile(Application.class)::assertValid)
			.withMessageContaining("shop.workers");
	}

	@Configuration(proxyBeanMethods = false)
	@EnableConfigurationProperties(Shop.class)
	static class Application {

	}

}
