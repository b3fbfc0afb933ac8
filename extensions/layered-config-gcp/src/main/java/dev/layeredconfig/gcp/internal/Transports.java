package dev.layeredconfig.gcp.internal;

import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URL;

import com.google.api.client.http.HttpTransport;
import com.google.api.client.http.javanet.NetHttpTransport;
import com.google.auth.http.HttpTransportFactory;
import dev.layeredconfig.spi.Proxies;

/**
 * Google's default transport, through the chosen proxy. It has no threads or pool of its
 * own, so there is nothing to close.
 */
final class Transports implements HttpTransportFactory {

	private final Proxies proxies;

	private volatile String lastRoute = "";

	Transports(Proxies proxies) {
		this.proxies = proxies;
	}

	boolean uses(Proxies other) {
		return this.proxies.equals(other);
	}

	/**
	 * Gives the last request's {@link Proxies#route}, since credentials do not tell whom
	 * they call.
	 */
	String lastRoute() {
		return this.lastRoute;
	}

	@Override
	public HttpTransport create() {
		return new NetHttpTransport.Builder().setConnectionFactory(this::open).build();
	}

	private HttpURLConnection open(URL url) throws IOException {
		URI server = URI.create(url.getProtocol() + "://" + url.getAuthority());
		this.lastRoute = this.proxies.route(server);
		HttpURLConnection connection = (HttpURLConnection) url.openConnection(this.proxies.select(server).get(0));
		if (this.proxies.login(server) != null) {
			connection.setAuthenticator(this.proxies.authenticator());
		}
		return connection;
	}

}
