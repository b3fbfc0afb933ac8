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
record Transports(Proxies proxies) implements HttpTransportFactory {

	@Override
	public HttpTransport create() {
		return new NetHttpTransport.Builder().setConnectionFactory(this::open).build();
	}

	private HttpURLConnection open(URL url) throws IOException {
		URI server = URI.create(url.getProtocol() + "://" + url.getAuthority());
		HttpURLConnection connection = (HttpURLConnection) url.openConnection(this.proxies.select(server).get(0));
		if (this.proxies.login(server) != null) {
			connection.setAuthenticator(this.proxies.authenticator());
		}
		return connection;
	}

}
