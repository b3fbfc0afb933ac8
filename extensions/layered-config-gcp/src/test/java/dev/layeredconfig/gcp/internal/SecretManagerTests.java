package dev.layeredconfig.gcp.internal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import com.google.api.client.http.HttpTransport;
import com.google.api.client.http.LowLevelHttpRequest;
import com.google.api.client.testing.http.MockHttpTransport;
import com.google.api.client.testing.http.MockLowLevelHttpRequest;
import com.google.api.client.testing.http.MockLowLevelHttpResponse;
import com.google.auth.oauth2.AccessToken;
import com.google.auth.oauth2.GoogleCredentials;
import dev.layeredconfig.LayeredConfig;
import org.junit.jupiter.api.Test;

import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.RuntimeHintsRegistrar;
import org.springframework.beans.factory.aot.AotServices;
import org.springframework.boot.configurationmetadata.ConfigurationMetadataRepositoryJsonBuilder;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.core.env.Environment;

import static org.assertj.core.api.Assertions.assertThat;

class SecretManagerTests extends GcpApplication {

	@Test
	void everySpellingFindsItsSecret() {
		this.google.secret("db", "old").secret("db", "new").secret("projects/other/secrets/db", "other");
		this.google.secret("projects/shop/locations/us-east1/secrets/db", "regional");
		Map<String, String> spellings = Map.of("gcp-sm@db", "new", "gcp-sm@db|version=1", "old", "sm@db/1", "old",
				"sm@other/db/latest", "other", "sm@projects/other/secrets/db", "other",
				"sm@projects/shop/secrets/db/versions/1", "old", "sm@projects/shop/locations/us-east1/secrets/db",
				"regional", "sm@shop/us-east1/db/1", "regional", "sm@locations/us-east1/db", "regional",
				"sm@locations/us-east1/db/1", "regional");
		List<String> names = List.copyOf(spellings.keySet());
		Environment environment = start(
				names.stream().map((name) -> "k" + names.indexOf(name) + "=${" + name + "}").toArray(String[]::new));
		assertThat(names).allSatisfy((name) -> assertThat(environment.getProperty("k" + names.indexOf(name)))
			.isEqualTo(spellings.get(name)));
	}

	@Test
	void olderSpellingIsNotTakenForADefault() {
		this.google.secret("db", "old").secret("db", "new");
		assertThat(start("a=${sm://db}:${sm://projects/shop/secrets/db/versions/1}").getProperty("a"))
			.isEqualTo("new:old");
	}

	@Test
	void valuesArriveUnchanged() {
		String pem = "-----BEGIN X-----\r\nä${b}\n-----END X-----\n";
		byte[] binary = { 0, -1, -2, 10 };
		this.google.secret("pem", pem).secret("agent", "007").secret("prod-port", "5432").version("bin", binary);
		this.google.secret("db", "{\"login\":{\"user\":\"app\"}}");
		Environment environment = start("pem=${gcp-sm@pem}", "agent=${gcp-sm@agent}", "stage=prod",
				"port=${gcp-sm@${stage}-port}", "url=db:${gcp-sm@prod-port}/x", "bin=${gcp-sm@bin}",
				"user=${gcp-sm@db#login.user}", "absent=${gcp-sm@absent|default=none}");
		assertThat(Stream.of("pem", "agent", "url", "user", "absent").map(environment::getProperty))
			.containsExactly(pem, "007", "db:5432/x", "app", "none");
		assertThat(environment.getProperty("port", Integer.class)).isEqualTo(5432);
		assertThat(Binder.get(environment).bind("bin", byte[].class).get()).isEqualTo(binary);
	}

	@Test
	void fiftySecretsOverlapWithOneLoginAndNoListing() {
		CountDownLatch inFlight = new CountDownLatch(50);
		IntStream.range(0, 50).forEach((i) -> this.google.secret("s" + i, "v" + i));
		this.google.interceptor = (exchange) -> {
			inFlight.countDown();
			return !inFlight.await(15, TimeUnit.SECONDS) && FakeGoogle.error(exchange, 403, "PERMISSION_DENIED");
		};
		Environment environment = start(
				IntStream.range(0, 100).mapToObj((i) -> "k" + i + "=${gcp-sm@s" + i % 50 + "}").toArray(String[]::new));
		assertThat(environment.getProperty("k99")).isEqualTo("v49");
		assertThat(this.google.requests).hasSize(50).allMatch((request) -> request.endsWith(":access"));
		assertThat(this.google.logins).hasValue(1);
	}

	@Test
	void oneSecretIsALayer() {
		this.google.secret("db", "{\"url\":\"jdbc:x\",\"pool\":{\"size\":3}}").secret("motto", "plain");
		Environment environment = start("layered-config.layers[0]=gcp-sm:db?prefix=shop.db",
				"layered-config.layers[1]=gcp-sm:motto");
		assertThat(environment.getProperty("shop.db.pool.size")).isEqualTo("3");
		assertThat(environment.getProperty("motto")).isEqualTo("plain");
	}

	@Test
	void patternLayerPagesPastAnEmptyPageAndLeavesOutDisabledSecrets() {
		this.google.secret("prod-shop-pool-size", "4").secret("prod-SPRING_DATASOURCE_URL", "jdbc:x");
		this.google.version("prod-off", null).secret("test-name", "other");
		Environment environment = start("layered-config.layers=gcp-sm:prod-*?filter=labels.app=shop AND name:prod");
		assertThat(Binder.get(environment).bind("shop.pool-size", Integer.class).get()).isEqualTo(4);
		assertThat(environment.getProperty("spring.datasource.url")).isEqualTo("jdbc:x");
		assertThat(environment.getProperty("off")).isNull();
		assertThat(this.google.requests).noneMatch((request) -> request.contains("test-name"));
		assertThat(this.google.requests.get(0)).contains("filter=labels.app%3Dshop%20AND%20name:prod");
	}

	@Test
	void regionalSecretsUseTheirOwnHostAndTheApplicationsOwnClient() {
		List<String> urls = new CopyOnWriteArrayList<>();
		HttpTransport transport = new MockHttpTransport() {
			@Override
			public LowLevelHttpRequest buildRequest(String method, String url) {
				urls.add(url);
				return new MockLowLevelHttpRequest()
					.setResponse(new MockLowLevelHttpResponse().setContent("{\"payload\":{\"data\":\"eA==\"}}"));
			}
		};
		this.application.addBootstrapRegistryInitializer((registry) -> {
			registry.register(HttpTransport.class, (bootstrap) -> transport);
			registry.register(GoogleCredentials.class,
					(bootstrap) -> GoogleCredentials.create(new AccessToken("own", null)));
		});
		this.settings.remove("layered-config.gcp.endpoint");
		this.variables.put("GOOGLE_CLOUD_PROJECT", "env");
		assertThat(start("layered-config.gcp.location=us-east1", "a=${sm@a}", "b=${sm@projects/p/secrets/b}")
			.getProperty("a")).isEqualTo("x");
		assertThat(urls).containsExactlyInAnyOrder(
				"https://secretmanager.us-east1.rep.googleapis.com/v1/projects/env/locations/us-east1/secrets/a/versions/latest:access",
				"https://secretmanager.googleapis.com/v1/projects/p/secrets/b/versions/latest:access");
		assertThat(this.google.logins).hasValue(0);
	}

	@Test
	void reloadKeepsTheTokenUntilTheCredentialsChange() throws IOException {
		this.google.secret("db", "one").secret("projects/other/secrets/db", "three");
		Environment environment = start("db=${gcp-sm@db}", "layered-config.gcp.quota-project=billed");
		this.google.secret("db", "two");
		LayeredConfig.of(environment).reload();
		assertThat(environment.getProperty("db")).isEqualTo("two");
		assertThat(this.google.logins).hasValue(1);
		Files.writeString(this.keyFile, this.google.serviceAccount("other"));
		LayeredConfig.of(environment).reload();
		assertThat(environment.getProperty("db")).isEqualTo("three");
		assertThat(this.google.logins).hasValue(2);
		assertThat(this.google.quotaProjects).containsExactly("billed", "billed", "billed");
	}

	@Test
	void credentialsMayBeABase64Variable() {
		this.settings.remove("layered-config.gcp.credentials-file");
		this.variables.put("KEY", Base64.getEncoder().encodeToString(this.google.serviceAccount("shop").getBytes()));
		this.google.secret("db", "x");
		assertThat(start("layered-config.gcp.credentials=${env@KEY|base64}", "a=${sm@db}").getProperty("a"))
			.isEqualTo("x");
	}

	@Test
	void settingsCanBeBoundInANativeImage() {
		RuntimeHints hints = new RuntimeHints();
		AotServices.factories()
			.load(RuntimeHintsRegistrar.class)
			.forEach((registrar) -> registrar.registerHints(hints, getClass().getClassLoader()));
		assertThat(hints.reflection().getTypeHint(GcpSettings.class).constructors()).isNotEmpty();
	}

	@Test
	void unusedStoreNeedsNoCredentials() throws IOException {
		Files.delete(this.keyFile);
		assertThat(start("name=shop").getProperty("name")).isEqualTo("shop");
		assertThat(this.google.requests).isEmpty();
	}

	@Test
	void noSecretOrTokenIsLogged(CapturedOutput output) {
		this.google.secret("db", "hunter2");
		assertThat(problems("a=${gcp-sm@db}", "b=${gcp-sm@db#field}")).hasSize(1);
		assertThat(output).contains("gcp-sm@db")
			.doesNotContain("hunter2", "aHVudGVyMg", FakeGoogle.TOKEN, "PRIVATE KEY");
	}

	@Test
	void metadataDescribesEverySetting() throws IOException {
		try (InputStream in = Files
			.newInputStream(Path.of("target/classes/META-INF/spring-configuration-metadata.json"))) {
			assertThat(ConfigurationMetadataRepositoryJsonBuilder.create(in).build().getAllProperties().values())
				.hasSize(GcpSettings.class.getRecordComponents().length)
				.allSatisfy((key) -> assertThat(key.getDescription()).matches("[A-Z][a-z]+ .*\\."));
		}
	}

}
