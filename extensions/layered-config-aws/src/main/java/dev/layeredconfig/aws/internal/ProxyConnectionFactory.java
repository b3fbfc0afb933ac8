package dev.layeredconfig.aws.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Authenticator;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;

import dev.layeredconfig.spi.Proxies;
import software.amazon.awssdk.http.urlconnection.UrlConnectionFactory;

import org.springframework.util.StringUtils;

/**
 * Opens the SDK's connections through the chosen proxy. Left to itself, the SDK would
 * send HTTPS through {@code HTTP_PROXY}.
 */
final class ProxyConnectionFactory implements UrlConnectionFactory {

	private static final int CONNECT_MILLIS = 2000;

	// Well below the default deadline, so that a dead connection leaves time for a retry.
	private static final int SILENCE_MILLIS = 10_000;

	private final Proxies proxies;

	// The JDK reuses a connection only for the same instance.
	private final Authenticator authenticator;

	ProxyConnectionFactory(Proxies proxies) {
		this.proxies = proxies;
		this.authenticator = proxies.authenticator();
	}

	@Override
	public HttpURLConnection createConnection(URI uri) {
		try {
			// A proxy is sent the whole URL, and not every one accepts it without a path.
			URI target = (uri.getRawPath().isEmpty() && uri.getRawQuery() == null) ? URI.create(uri + "/") : uri;
			HttpURLConnection connection = (HttpURLConnection) target.toURL().openConnection(proxy(uri));
			connection.setConnectTimeout(CONNECT_MILLIS);
			connection.setReadTimeout(SILENCE_MILLIS);
			Proxies.Login login = this.proxies.login(uri);
			if (login != null && uri.getScheme().equals("https")) {
				connection.setAuthenticator(this.authenticator);
			}
			else if (login != null) {
				// With no tunnel, the SDK's streamed body could not be sent again after a
				// challenge.
				connection.setRequestProperty("Proxy-Authorization", login.authorization().reveal());
			}
			return connection;
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
	}

	private Proxy proxy(URI uri) {
		// In the AWS SDK, the property http.proxyHost also covers HTTPS.
		boolean asPlainHttp = StringUtils.hasText(System.getProperty("http.proxyHost"))
				&& !StringUtils.hasText(System.getProperty("https.proxyHost"));
		return this.proxies.select(asPlainHttp ? URI.create("http://" + uri.getRawAuthority()) : uri).get(0);
	}

}
