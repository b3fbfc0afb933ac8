package dev.layeredconfig.test;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Configuration;

import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

/** Files and documents that Boot reaches only through another file. */
class NestedProfilesTests {

	private final ClassLoader original = Thread.currentThread().getContextClassLoader();

	@TempDir
	Path dir;

	@AfterEach
	void restoreClassLoader() {
		Thread.currentThread().setContextClassLoader(this.original);
	}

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

	private void file(String name, String text) throws IOException {
		Files.createDirectories(this.dir.resolve(name).getParent());
		Files.writeString(this.dir.resolve(name), text);
	}

	private void assertTheBadValueIsFound(String... profiles) throws IOException {
		Thread.currentThread()
			.setContextClassLoader(new URLClassLoader(new URL[] { this.dir.toUri().toURL() }, this.original) {
				@Override
				public URL getResource(String name) {
					return name.startsWith("application") ? findResource(name) : super.getResource(name);
				}
			});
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
