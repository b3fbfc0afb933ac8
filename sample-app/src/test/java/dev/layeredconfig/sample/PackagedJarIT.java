package dev.layeredconfig.sample;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;

import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

class PackagedJarIT {

	@TempDir
	Path dir;

	@Test
	void servesItsLayersFollowsAFileAndShowsNoSecret() throws Exception {
		Files.writeString(this.dir.resolve(".env"), "ACME_SHOP_DISCOUNT=5\nACME_SHOP_WORKERS=6\n");
		try (Jar shop = new Jar(this.dir, Map.of("ACME_SHOP_WORKERS", "16"))) {
			assertThat(shop.get("/shop")).contains("\"workers\":16", "\"discount\":5", "Welcome to Corner Shop");
			ConditionFactory soon = await().atMost(Duration.ofMinutes(1));

			Files.writeString(this.dir.resolve("live.yml"), "shop.name: Night Shop");
			soon.until(() -> shop.get("/shop").contains("Welcome to Night Shop"));

			Files.writeString(this.dir.resolve("live.yml"), "shop.name: Free Shop\nshop.discount: 100");
			soon.until(() -> shop.output().contains("Reload rejected"));
			assertThat(shop.output()).contains("shop.discount: must be at most 90", "live.yml:2");
			assertThat(shop.get("/shop")).contains("Night Shop", "\"discount\":5");

			for (String endpoint : List.of("env", "configprops", "layers", "health", "info", "metrics")) {
				assertThat(shop.get("/actuator/" + endpoint) + shop.everything()).as(endpoint)
					.doesNotContain("demo-pa", "shop_app", "AGE-SECRET-KEY");
			}
		}
	}

	@Test
	void poolFollowsTheRotationThatTheReadmeShows() throws Exception {
		String login = "shop.database: { username: shop_spare, password: spare-password }";
		String answer = "{\"account\":\"spare\",\"orders\":[{\"item\":\"Tea\",\"quantity\":2},{\"item\":\"Biscuits\",\"quantity\":1}]}";
		assertThat(Files.readString(Path.of("README.md"))).contains("echo '" + login + "'", answer);
		try (Jar shop = new Jar(this.dir, Map.of())) {
			assertThat(shop.get("/orders")).isEqualTo(answer.replace("spare", "first"));

			Files.writeString(this.dir.resolve("live.yml"), login);
			shop.send("POST", "/actuator/refresh");
			// A connection that the pool was just opening may serve once more.
			await().atMost(Duration.ofMinutes(1)).until(() -> shop.get("/orders").equals(answer));

			Files.writeString(this.dir.resolve("live.yml"), login.replace("spare-password", "mistyped"));
			await().atMost(Duration.ofMinutes(1)).until(() -> shop.output().contains("refuses the new login"));
			assertThat(shop.get("/orders")).isEqualTo(answer);
			assertThat(shop.everything()).doesNotContainIgnoringCase("shop_app", "spare-password", "mistyped");
		}
	}

	@Test
	void brokenProfileEndsWithOneReport() throws Exception {
		try (Jar shop = new Jar(this.dir, Map.of(), "--spring.profiles.active=broken")) {
			assertThat(shop.exitCode()).isEqualTo(1);
			assertThat(shop.everything()).containsOnlyOnce("4 configuration problems")
				.contains("did you mean shop.name?", "must be at most 64", "Threads that process orders.")
				.doesNotContain("\tat ", "started on port");
		}
	}

	@Test
	void offlineCheckFindsAMisspeltSettingThatItNeverReads() throws Exception {
		try (Jar shop = new Jar(this.dir, Map.of(), "--layered-config.command=check", "--layered-config.offline=true",
				"--layered-config.sops.exec.timout=1s", "--layered-config.sops.exec.environment.HOME=/tmp",
				"--layered-config.keyring.directory=/tmp")) {
			assertThat(shop.exitCode()).isZero();
			assertThat(shop.output()).contains("did you mean layered-config.sops.exec.timeout?")
				.doesNotContain("HOME", "keyring");
		}
	}

	@Test
	void committedDocsAreCurrent() throws Exception {
		assertThat(Files.readString(Path.of("CONFIGURATION.md")))
			.as("java -jar target/sample-app.jar --layered-config.command=docs > CONFIGURATION.md")
			.isEqualToNormalizingNewlines(command("docs"));
	}

	@Test
	void jsonSchemaAcceptsTheApplicationFileAndRejectsTheBrokenProfile() throws Exception {
		Schema schema = SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
			.getSchema(command("json-schema"));
		assertThat(errors(schema, "application.yml")).isEmpty();
		assertThat(errors(schema, "application-broken.yml")).anyMatch((error) -> error.contains("nmae"))
			.anyMatch((error) -> error.startsWith("/shop/workers") && error.contains("64"));
	}

	private static List<String> errors(Schema schema, String file) throws IOException {
		return schema.validate(Files.readString(Path.of("src/main/resources", file)), InputFormat.YAML)
			.stream()
			.map((error) -> error.getInstanceLocation() + " " + error.getMessage())
			.toList();
	}

	private String command(String name) throws Exception {
		try (Jar shop = new Jar(this.dir, Map.of(), "--layered-config.command=" + name)) {
			assertThat(shop.exitCode()).as(shop.everything()).isZero();
			return shop.output();
		}
	}

}
