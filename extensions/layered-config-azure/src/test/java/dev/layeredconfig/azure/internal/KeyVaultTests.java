package dev.layeredconfig.azure.internal;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import com.azure.core.credential.AccessToken;
import com.azure.core.credential.TokenCredential;
import com.azure.core.http.HttpClient;
import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.Proxies;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import reactor.core.publisher.Mono;

import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.RuntimeHintsRegistrar;
import org.springframework.aot.hint.predicate.RuntimeHintsPredicates;
import org.springframework.beans.factory.aot.AotServices;
import org.springframework.boot.configurationmetadata.ConfigurationMetadataRepositoryJsonBuilder;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.core.env.Environment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

class KeyVaultTests extends AzureApplication {

	@Test
	void namesVersionsAndUrlsFindTheirSecrets() {
		this.azure.secret("db", "old").secret("db", "new");
		String url = this.azure.url() + "/secrets/db";
		String first = FakeAzure.version(1);
		Environment environment = start("a=${azure-kv@DB}", "b=${azure-kv@db|version=" + first + "}",
				"c=${azure-kv@db/" + first + "}", "d=${azure-kv@" + url + "}",
				"e=${azure-kv@" + url + "/" + first + "}");
		assertThat(Stream.of("a", "b", "c", "d", "e").map(environment::getProperty)).containsExactly("new", "old",
				"old", "new", "old");
		assertThat(this.azure.logins).singleElement()
			.asString()
			.contains("https://vault.azure.net/.default", "client_secret=client-password");
	}

	@Test
	void valuesArriveUnchanged() {
		String pem = "-----BEGIN X-----\r\nä😀\\${b}\n-----END X-----\n";
		this.azure.secret("pem", pem).secret("agent", "007").secret("prod-port", "5432").secret("db", "{\"on\":true}");
		Environment environment = start("pem=${azure-kv@pem}", "agent=${azure-kv@agent}", "stage=prod",
				"port=${azure-kv@${stage}-port}", "url=db:${azure-kv@prod-port}/x", "on=${azure-kv@db#on}");
		assertThat(Stream.of("pem", "agent", "url", "on").map(environment::getProperty)).containsExactly(pem, "007",
				"db:5432/x", "true");
		assertThat(environment.getProperty("port", Integer.class)).isEqualTo(5432);
	}

	@Test
	void fiftySecretsOverlapWithOneLoginAndNoListing() {
		CountDownLatch inFlight = new CountDownLatch(50);
		IntStream.range(0, 50).forEach((i) -> this.azure.secret("s" + i, "v" + i));
		this.azure.interceptor = (exchange) -> {
			inFlight.countDown();
			return !inFlight.await(20, TimeUnit.SECONDS) && FakeAzure.error(exchange, 403, "Forbidden", null);
		};
		Environment environment = start(IntStream.range(0, 100)
			.mapToObj((i) -> "k" + i + "=${azure-kv@s" + i % 50 + "}")
			.toArray(String[]::new));
		assertThat(environment.getProperty("k99")).isEqualTo("v49");
		assertThat(this.azure.requests).hasSize(50).allMatch((request) -> request.startsWith("/secrets/s"));
		assertThat(this.azure.logins).hasSize(1);
	}

	@Test
	void wholeVaultIsALayerWithoutItsDisabledSecretsAndCertificates() {
		IntStream.range(0, 25).forEach((i) -> this.azure.secret("filler" + i, "x"));
		this.azure.secret("spring-datasource-url", "jdbc:x").secret("shop-pool-size", "4");
		this.azure.secret("shop--routes--eu-west--url", "eu").secret("off", null).secret("tls-certificate", "key");
		Environment environment = start("layered-config.layers=azure-kv:" + this.azure.url() + "/");
		assertThat(environment.getProperty("spring.datasource.url")).isEqualTo("jdbc:x");
		assertThat(environment.getProperty("shop.routes.eu-west.url")).isEqualTo("eu");
		assertThat(Binder.get(environment).bind("shop.pool-size", Integer.class).get()).isEqualTo(4);
		assertThat(this.azure.requests).hasSize(3 + 28)
			.noneMatch((request) -> request.matches(".*(off|certificate).*"));
	}

	@Test
	void patternLayerDropsTheStartOfEachName() {
		this.azure.secret("Prod-shop-name", "real").secret("test-shop-name", "trial");
		assertThat(start("layered-config.layers=azure-kv:prod-*").getProperty("shop.name")).isEqualTo("real");
	}

	@Test
	void namedSecretsAreLayersWithNoListing() {
		this.azure.secret("shop-name", "Corner").secret("shop-city", "Oslo").secret("db", "{\"pool\":{\"size\":3}}");
		Environment environment = start("layered-config.layers[0]=azure-kv:*?secrets=shop-name,shop-city",
				"layered-config.layers[1]=azure-kv:db?prefix=shop.db");
		assertThat(Stream.of("shop.name", "shop.city", "shop.db.pool.size").map(environment::getProperty))
			.containsExactly("Corner", "Oslo", "3");
		assertThat(this.azure.requests).hasSize(3);
	}

	@Test
	void vaultNamesResolveInTheEndpointsCloudThroughTheApplicationsOwnClient() {
		List<String> seen = new CopyOnWriteArrayList<>();
		TokenCredential credential = (request) -> {
			seen.addAll(request.getScopes());
			return Mono.just(new AccessToken(FakeAzure.TOKEN, OffsetDateTime.now(ZoneOffset.UTC).plusHours(1)));
		};
		this.azure.secret("db", "x");
		try (JdkTransport transport = new JdkTransport(noProxies())) {
			HttpClient toFake = (request) -> {
				seen.add(request.getUrl().getHost());
				return transport.send(request.setUrl(this.azure.url() + request.getUrl().getFile()));
			};
			this.application.addBootstrapRegistryInitializer((registry) -> {
				registry.register(TokenCredential.class, (bootstrap) -> credential);
				registry.register(HttpClient.class, (bootstrap) -> toFake);
			});
			start("layered-config.azure.endpoint=https://Shop.vault.azure.cn:443/", "a=${azure-kv@db}",
					"b=${azure-kv@team/db}");
		}
		assertThat(seen).containsExactlyInAnyOrder("https://vault.azure.cn/.default", "shop.vault.azure.cn",
				"team.vault.azure.cn");
		assertThat(this.azure.logins).isEmpty();
	}

	@Test
	void reloadKeepsTheTokenUntilTheCredentialsChange(@TempDir Path directory) throws IOException {
		Path password = Files.writeString(directory.resolve("password"), "first");
		this.azure.secret("db", "one");
		Environment environment = start("db=${azure-kv@db}",
				"layered-config.azure.client-secret=${file@" + password + "}");
		this.azure.secret("db", "two");
		LayeredConfig.of(environment).reload();
		assertThat(environment.getProperty("db")).isEqualTo("two");
		Files.writeString(password, "second");
		LayeredConfig.of(environment).reload();
		assertThat(this.azure.logins).satisfiesExactly((login) -> assertThat(login).contains("client_secret=first"),
				(login) -> assertThat(login).contains("client_secret=second"));
	}

	@Test
	void clientClosesWithTheApplication() {
		this.azure.secret("db", "x");
		start("db=${azure-kv@db}");
		assertThat(clientThreads()).isNotEmpty();
		this.context.close();
		await().until(() -> clientThreads().isEmpty());
	}

	@Test
	void unusedStoreBuildsNoClient() {
		this.variables.put("AZURE_TOKEN_CREDENTIALS", "would be refused");
		assertThat(start("name=shop").getProperty("name")).isEqualTo("shop");
		await().until(() -> clientThreads().isEmpty());
	}

	@Test
	void noSecretOrTokenIsLogged(CapturedOutput output) {
		this.azure.secret("db", "hunter2");
		assertThat(problems("a=${azure-kv@db}", "b=${azure-kv@db#field}")).hasSize(1);
		assertThat(output).contains("azure-kv@db").doesNotContain("hunter2", FakeAzure.TOKEN, "client-password");
	}

	@Test
	void aotFindsHintsForTheSettings() {
		RuntimeHints hints = new RuntimeHints();
		for (RuntimeHintsRegistrar found : AotServices.factories().load(RuntimeHintsRegistrar.class)) {
			found.registerHints(hints, AzureSettings.class.getClassLoader());
		}
		assertThat(RuntimeHintsPredicates.reflection().onType(AzureSettings.class)).accepts(hints);
	}

	@Test
	void metadataDescribesEverySetting() throws IOException {
		Path file = Path.of("target/classes/META-INF/spring-configuration-metadata.json");
		try (InputStream in = Files.newInputStream(file)) {
			assertThat(ConfigurationMetadataRepositoryJsonBuilder.create(in).build().getAllProperties().values())
				.hasSize(AzureSettings.class.getRecordComponents().length)
				.allSatisfy((key) -> assertThat(key.getDescription()).endsWith("."));
		}
	}

	private static Proxies noProxies() {
		InvocationHandler noVariables = (self, method, arguments) -> method.isDefault()
				? InvocationHandler.invokeDefault(self, method, arguments) : Map.of();
		return ((LoadContext) Proxy.newProxyInstance(LoadContext.class.getClassLoader(),
				new Class<?>[] { LoadContext.class }, noVariables))
			.proxies();
	}

}
