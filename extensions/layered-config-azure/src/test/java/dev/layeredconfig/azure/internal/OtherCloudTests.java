package dev.layeredconfig.azure.internal;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.util.Map;

import dev.layeredconfig.Problem.Kind;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;

/** A cloud that is not built in, and that only a proxy can reach. */
class OtherCloudTests extends AzureApplication {

	private static final String REFERENCE = "a=${azure-kv@db|default=x}";

	private FakeProxy proxy;

	@BeforeEach
	void startProxy() throws IOException {
		this.proxy = new FakeProxy(URI.create(this.azure.url()).getPort());
		this.variables.putAll(Map.of("HTTPS_PROXY", this.proxy.url("me:hunter2"), "AZURE_AUTHORITY_HOST",
				"https://login.cloud.test", "LAYEREDCONFIG_AZURE_ENDPOINT", "https://shop.vault.cloud.test"));
		this.azure.secret("db", "found");
	}

	@AfterEach
	void stopProxy() throws IOException {
		this.proxy.close();
	}

	@ParameterizedTest
	@ValueSource(strings = { "https://vault.cloud.test", "https://vault.azure.net" })
	void tokenIsForTheChallengesResourceAndAllGoesThroughTheProxy(String resource) {
		this.azure.resource = resource;
		assertThat(start(REFERENCE, "b=${azure-kv@gone|default=x}").getProperty("a")).isEqualTo("found");
		assertThat(this.azure.logins).singleElement().asString().contains(resource + "/.default");
		assertThat(this.azure.requests).as("one challenge and two reads").hasSize(3);
		assertThat(this.proxy.targets).containsOnly("login.cloud.test:443", "shop.vault.cloud.test:443");
	}

	@ParameterizedTest
	@ValueSource(strings = { "https://management.cloud.test", "https://ault.cloud.test" })
	void challengeForAnotherDomainGetsNoToken(String resource) {
		this.azure.resource = resource;
		assertFails(Kind.UNTRUSTED, "not its domain", REFERENCE);
		assertThat(this.azure.logins).isEmpty();
	}

	@Test
	void wrongProxyPasswordIsNamed() {
		this.variables.put("HTTPS_PROXY", this.proxy.url("me:hunter2x"));
		assertFailsForTheVaultAndForTheToken(Kind.DENIED, "the proxy wants a login");
	}

	@Test
	void proxyThatCannotBeReachedIsNamed() throws IOException {
		try (Socket notListening = new Socket()) {
			notListening.bind(new InetSocketAddress("127.0.0.1", 0));
			String address = "127.0.0.1:" + notListening.getLocalPort();
			this.variables.put("HTTPS_PROXY", "http://me:hunter2@" + address);
			assertFailsForTheVaultAndForTheToken(Kind.UNREACHABLE, "through the proxy " + address);
		}
	}

	private void assertFailsForTheVaultAndForTheToken(Kind kind, String words) {
		assertFails(kind, words, REFERENCE);
		this.variables.put("LAYEREDCONFIG_AZURE_ENDPOINT", this.azure.url());
		assertFails(kind, words, REFERENCE);
	}

}
