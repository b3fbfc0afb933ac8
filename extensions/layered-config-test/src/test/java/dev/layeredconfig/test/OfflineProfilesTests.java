package dev.layeredconfig.test;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;

import dev.layeredconfig.Problem;
import org.junit.jupiter.api.Test;

import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Configuration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

class OfflineProfilesTests extends ProjectFiles {

	private OfflineProfiles project() throws IOException {
		putOnTheClassPath();
		return OfflineConfig.ofEveryProfile(Application.class);
	}

	@Test
	void findsTheProfilesOfFilesDocumentsImportsAndLayers() throws IOException {
		file("application.yml", """
				shop.name: Corner
				here: {dir}
				spring.config.import: more/extra.yml
				layered-config.layers:
				  - optional:file:${here}/layers/shop-{profile}.json?prefix=x
				  - location: optional:dir:${here}/secrets/{profile}/
				  - optional:dotenv:classpath:.env.{profile}
				  - optional:file:${here}/absent/{profile}.yml
				  - optional:unread:secret/{profile}
				---
				spring.config.activate.on-profile: [ document, "!negated" ]
				""");
		file("application-yml.yml", "");
		file("config/application-my-yaml.yaml", "");
		file("application-props.properties", "#---\nspring.config.activate.on-profile=inner");
		file("more/extra.yml", "spring.config.activate.on-profile: imported");
		file("more/extra-variant.yml", "");
		file("layers/shop-layer.json", "{}");
		file("secrets/directory/pin", "1");
		file(".env.dotenv", "");
		try (JarOutputStream jar = new JarOutputStream(Files.newOutputStream(this.dir.resolve("module.jar")))) {
			jar.putNextEntry(new JarEntry("application-jar.yml"));
		}
		assertThat(project().problems())
			.containsOnlyKeys("default", "document", "negated", "yml", "my-yaml", "props", "inner,props", "imported",
					"variant", "layer", "directory", "dotenv", "jar")
			.allSatisfy((profile, problems) -> assertThat(problems).as(profile).isEmpty());
	}

	@Test
	void memberIsCheckedOnlyWithWhatBringsIt() throws IOException {
		file("application.yml", """
				shop.name: Corner
				spring.profiles: { include: common, group: { prod: [ prod, db ], db: pool, a: b, b: a } }
				---
				spring.config.activate.on-profile: prod & eu
				shop.workers: many
				""");
		file("application-common.yml", "");
		file("application-pool.yml", "shop.workers: ${size}");
		file("application-prod.yml", "size: 4");
		OfflineProfiles project = project();
		assertThat(project.problems()).containsOnlyKeys("default", "prod", "a", "eu,prod");
		project.without("eu").assertValid();
		file("application-pool.yml", "shop.wrokers: 1");
		assertThat(project.problems().get("prod")).extracting(Problem::key).containsExactly("shop.wrokers");
	}

	@Test
	void reportsEveryFailingProfileAtOnce() throws IOException {
		file("application-good.yml", "shop.name: Corner");
		file("application-number.yml", "shop: { name: Corner, workers: many }");
		file("application-syntax.yml", "shop: [");
		assertThatExceptionOfType(AssertionError.class).isThrownBy(project()::assertValid)
			.withMessageContainingAll("Application is not valid with 3 of 4 profiles: default; number; syntax",
					"default has 1 configuration problem:\n\n  shop.name",
					"number has 1 configuration problem:\n\n  shop.workers", "application-syntax.yml: line 1");
		project().without("default", "number").without("syntax").assertValid();
	}

	@Test
	void variablesGoToAllProfilesOrToWhereOneIsActive() throws IOException {
		file("application.yml", "shop.name: ${TITLE}\nspring.profiles.group.prod: db");
		file("application-test.yml", "");
		Map<String, List<Problem>> problems = project().withVariable("db", "SHOP_WORKERS", "many")
			.withVariable("TITLE", "Corner")
			.withVariable("SHOP_WORKERS", "2")
			.problems();
		assertThat(problems.get("prod")).extracting(Problem::origin).containsExactly("SHOP_WORKERS");
		assertThat(problems.get("default")).isEmpty();
		assertThat(problems.get("test")).isEmpty();
	}

	@Test
	void misspeltProfileIsRefused() throws IOException {
		file("application-prod.yml", "");
		assertThatIllegalArgumentException().isThrownBy(project().without("prdo")::assertValid)
			.withMessage("The project has no profile 'prdo'; it has default, prod");
	}

	@Configuration(proxyBeanMethods = false)
	@EnableConfigurationProperties(Shop.class)
	static class Application {

	}

}
