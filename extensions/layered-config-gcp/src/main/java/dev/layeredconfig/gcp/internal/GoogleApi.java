package dev.layeredconfig.gcp.internal;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

import com.google.api.client.http.ByteArrayContent;
import com.google.api.client.http.GenericUrl;
import com.google.api.client.http.HttpRequest;
import com.google.api.client.http.HttpResponse;
import com.google.api.client.http.HttpTransport;
import com.google.auth.Credentials;
import com.google.gson.JsonObject;
import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

/**
 * Makes single requests within one load's time and size limits.
 */
record GoogleApi(Login login, Credentials credentials, GcpSettings settings, LoadContext context) {

	// Well below the default deadline, so that a dead connection leaves time for a retry.
	private static final long SILENCE_MILLIS = 10_000;

	private static final Pattern ENDPOINT = Pattern
		.compile("(https://[\\w.-]+|https?://(localhost|127\\.0\\.0\\.1|\\[::1]))(:\\d{1,5})?(/[\\w./-]*)?");

	/**
	 * Checks an address, which like Google's own settings may be a bare host and port.
	 */
	static String endpoint(String address, String setting) {
		String url = address.contains("://") ? address : "https://" + address;
		if (!ENDPOINT.matcher(url).matches()) {
			throw new SourceException(Kind.INVALID,
					setting + " must be an https address; plain http is for localhost only");
		}
		return url.replaceFirst("/+$", "");
	}

	/**
	 * Sends a GET, or with a body a POST.
	 */
	Reply send(String url, @Nullable JsonObject body) {
		URI uri = URI.create(url);
		Map<String, List<String>> headers = this.login.headers(this.credentials, uri);
		try {
			HttpRequest request = request(uri, body);
			request.getHeaders().setAcceptEncoding("identity");
			headers.forEach((name, values) -> request.getHeaders().set(name, new ArrayList<>(values)));
			GcpSettings.first(this.settings.quotaProject())
				.ifPresent((project) -> request.getHeaders().set("x-goog-user-project", project));
			HttpResponse response = request.execute();
			return new Reply(response.getStatusCode(), read(response));
		}
		catch (SocketTimeoutException ex) {
			throw new SourceException(Kind.UNREACHABLE, uri.getAuthority() + " did not finish answering in time"
					+ route(uri) + "; check the network and layered-config.timeout");
		}
		catch (IOException ex) {
			throw SourceException.unreachable("cannot reach " + uri.getAuthority() + route(uri) + " ("
					+ ex.getClass().getSimpleName() + "); check the network and the endpoint", ex);
		}
		catch (IllegalArgumentException ex) {
			// Its message would quote the header.
			throw new SourceException(Kind.INVALID, "the Google token or quota project is not valid in a header");
		}
	}

	private String route(URI uri) {
		return (this.context.registered(HttpTransport.class) != null) ? "" : this.context.proxies().route(uri);
	}

	private HttpRequest request(URI uri, @Nullable JsonObject body) throws IOException {
		HttpTransport own = this.context.registered(HttpTransport.class);
		int timeout = (int) Math.min(SILENCE_MILLIS, millisLeft());
		return ((own != null) ? own : new Transports(this.context.proxies()).create()).createRequestFactory()
			.buildRequest((body != null) ? "POST" : "GET", new GenericUrl(uri),
					(body != null) ? ByteArrayContent.fromString("application/json", body.toString()) : null)
			.setConnectTimeout(timeout)
			.setReadTimeout(timeout)
			.setNumberOfRetries(0)
			.setFollowRedirects(false)
			// The client reads a compressed reply to its end on closing, if it has one.
			.setResponseReturnRawInputStream(true)
			.setThrowExceptionOnExecuteError(false)
			// At level CONFIG the client would log bodies.
			.setLoggingEnabled(false);
	}

	private String read(HttpResponse response) throws IOException {
		ByteArrayOutputStream bytes = new ByteArrayOutputStream();
		InputStream in = response.getContent();
		if (in == null) {
			return "";
		}
		byte[] buffer = new byte[8192];
		// Closing a stream that is read to its end keeps the connection for the next
		// call.
		try (in) {
			for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
				this.context.limits().checkSize((long) bytes.size() + count);
				millisLeft();
				bytes.write(buffer, 0, count);
			}
		}
		return bytes.toString(StandardCharsets.UTF_8);
	}

	// Socket reads ignore interrupts, so the deadline is checked between them.
	private long millisLeft() throws SocketTimeoutException {
		long left = this.context.remaining().toMillis();
		if (left <= 1 || Thread.currentThread().isInterrupted()) {
			throw new SocketTimeoutException();
		}
		return left;
	}

}
