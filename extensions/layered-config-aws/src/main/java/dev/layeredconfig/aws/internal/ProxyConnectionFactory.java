package dev.layeredconfig.aws.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Authenticator;
import java.net.HttpURLConnection;
import java.net.PasswordAuthentication;
import java.net.URI;

import dev.layeredconfig.spi.Proxies;
import org.jspecify.annotations.Nullable;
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
	private final Authenticator authenticator = new TunnelAuthenticator();

	ProxyConnectionFactory(Proxies proxies) {
		this.proxies = proxies;
	}

	@Override
	public HttpURLConnection createConnection(URI uri) {
		try {
			// A proxy is sent the whole URL, and not every one accepts it without a path.
			URI target = (uri.getRawPath().isEmpty() && uri.getRawQuery() == null) ? URI.create(uri + "/") : uri;
			URI routed = routedAs(uri);
			HttpURLConnection connection = (HttpURLConnection) target.toURL()
				.openConnection(this.proxies.select(routed).get(0));
			connection.setConnectTimeout(CONNECT_MILLIS);
			connection.setReadTimeout(SILENCE_MILLIS);
			Proxies.Login login = this.proxies.login(routed);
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

	/** Gives the URL that chooses both the proxy and its login. */
	private static URI routedAs(URI uri) {
		// In the AWS SDK, the property http.proxyHost also covers HTTPS.
		boolean asPlainHttp = StringUtils.hasText(System.getProperty("http.proxyHost"))
				&& !StringUtils.hasText(System.getProperty("https.proxyHost"));
		return asPlainHttp ? URI.create("http://" + uri.getRawAuthority()) : uri;
	}

	private final class TunnelAuthenticator extends Authenticator {

		@Override
		protected @Nullable PasswordAuthentication getPasswordAuthentication() {
			Proxies.Login login = (getRequestorType() == RequestorType.PROXY) ? ProxyConnectionFactory.this.proxies
				.login(routedAs(URI.create("https://" + getRequestingURL().getAuthority()))) : null;
			return (login != null)
					? new PasswordAuthentication(login.user().reveal(), login.password().reveal().toCharArray()) : null;
		}

	}

}
