package dev.layeredconfig.spi;

import java.net.InetSocketAddress;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;

/** Only chooses proxies: nothing here opens a connection. */
class ProxiesTests {

	private static final String STORE = "https://store.example.test";

	private final List<String> warnings = new ArrayList<>();

	@AfterEach
	void clearProperties() {
		System.clearProperty("https.proxyHost");
		System.clearProperty("http.nonProxyHosts");
	}

	@Test
	void eachSchemeHasItsOwnVariableAndLowerCaseWins() {
		assertThat(proxy(Map.of("HTTP_PROXY", "http://plain:1"), STORE)).isEqualTo("direct");
		assertThat(proxy(Map.of("HTTP_PROXY", "http://plain:1"), "http://store.test")).isEqualTo("plain:1");
		assertThat(proxy(Map.of("HTTPS_PROXY", "upper:1"), "http://store.test")).isEqualTo("direct");
		assertThat(proxy(Map.of("HTTPS_PROXY", "upper:1", "https_proxy", "my_proxy"), STORE)).isEqualTo("my_proxy:80");
		assertThat(proxy(Map.of("HTTPS_PROXY", "http://upper:1/", "https_proxy", ""), STORE)).isEqualTo("upper:1");
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			*                    | store.example.test      | direct
			example.test         | store.example.test      | direct
			.example.test        | example.test            | direct
			*.EXAMPLE.test       | store.example.test.     | direct
			ample.test           | store.example.test      | p:1
			a.test, example.test | example.test            | direct
			example.test:443     | example.test            | direct
			example.test:443     | example.test:8200       | p:1
			192.0.2.7            | 192.0.2.7:8200          | direct
			2.7                  | 192.0.2.7               | p:1
			192.0.2.0/25         | 192.0.2.127             | direct
			192.0.2.0/25         | 192.0.2.128             | p:1
			0.0.0.0/0            | example.test            | p:1
			2001:db8::/32        | [2001:db8::1]           | direct
			2001:db8:0::1        | [2001:db8::1]:8200      | direct
			[2001:db8::1]:1      | [2001:db8::1]:8200      | p:1
			,http://a.test/      | example.test            | p:1
			""")
	void noProxyExemptsHosts(String list, String host, String expected) {
		assertThat(proxy(Map.of("HTTPS_PROXY", "p:1", "no_proxy", list), "https://" + host)).isEqualTo(expected);
	}

	@ParameterizedTest
	@ValueSource(strings = { "localhost:8200", "127.0.0.2", "[::1]", "169.254.169.254", "169.254.170.2",
			"[fd00:ec2::254]", "metadata.google.internal.", "moved.test:81" })
	void loopbackAndMetadataAreNeverProxied(String host) {
		System.setProperty("https.proxyHost", "jvm");
		Map<String, String> variables = Map.of("HTTP_PROXY", "p:1", "IDENTITY_ENDPOINT", "http://moved.test:81/token");
		assertThat(proxy(variables, "http://" + host)).isEqualTo("direct");
		assertThat(proxy(variables, "https://" + host)).isEqualTo("direct");
	}

	@Test
	void theJvmsPropertiesWin() {
		Map<String, String> variables = Map.of("HTTPS_PROXY", "me:pw@p:1", "NO_PROXY", "example.test");
		System.setProperty("http.nonProxyHosts", "*.inside.test");
		assertThat(proxy(variables, "https://a.inside.test")).isEqualTo("direct");
		System.setProperty("https.proxyHost", "jvm");
		assertThat(proxy(variables, STORE)).isEqualTo("jvm:443");
		assertThat(new Proxies(variables, this.warnings::add).login(URI.create("https://other.test"))).isNull();
	}

	@Test
	void theLoginIsDecodedAndNeverPrinted() {
		Proxies proxies = new Proxies(Map.of("HTTPS_PROXY", "http://corp%5Cme:hunter2+@:%2F@p:1"), this.warnings::add);
		Proxies.Login login = proxies.login(URI.create(STORE));
		assertThat(login.user().reveal()).isEqualTo("corp\\me");
		assertThat(login.password().reveal()).isEqualTo("hunter2+@:/");
		assertThat(login + " " + proxies + proxies.select(URI.create(STORE))).doesNotContain("hunter2", "corp");
		assertThat(proxies.route(URI.create(STORE))).isEqualTo(" through the proxy p:1");
		assertThat(proxies.route(URI.create("http://store.test"))).isEmpty();
	}

	@ParameterizedTest
	@ValueSource(strings = { "http://me:hunter2", "socks5://me:hunter2@p:1", "http://me:hunter2%@p:1",
			"http://me:hunter2@p:99999", "http://me:hunter2@", "https://me:hunter2@p:1" })
	void anUnusableVariableIsIgnoredWithAWarningThatDoesNotQuoteIt(String url) {
		assertThat(proxy(Map.of("HTTPS_PROXY", url), STORE)).isEqualTo("direct");
		assertThat(this.warnings).singleElement().asString().contains("HTTPS_PROXY").doesNotContain("hunter2");
	}

	@Test
	void aRangeThatIsTooLongIsIgnoredWithAWarning() {
		assertThat(proxy(Map.of("HTTPS_PROXY", "p:1", "NO_PROXY", "10.0.0.0/33"), "https://10.0.0.0")).isEqualTo("p:1");
		assertThat(this.warnings).singleElement().asString().contains("/0 to /32");
	}

	private String proxy(Map<String, String> variables, String url) {
		return (new Proxies(variables, this.warnings::add).select(URI.create(url))
			.get(0)
			.address() instanceof InetSocketAddress address) ? address.getHostString() + ":" + address.getPort()
					: "direct";
	}

}
