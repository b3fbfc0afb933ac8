package dev.layeredconfig.gcp.internal;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.SocketException;
import java.net.URI;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

import javax.net.ssl.SSLException;

import com.google.api.client.http.HttpResponseException;
import com.google.auth.Credentials;
import com.google.auth.Retryable;
import com.google.auth.oauth2.AccessToken;
import com.google.auth.oauth2.GoogleCredentials;
import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.Secret;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.Proxies;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

import org.springframework.core.NestedExceptionUtils;

/**
 * Keeps Google's credentials for as long as what they were made from stays the same. They
 * cache their token, and let concurrent callers share one request for it.
 */
final class Login {

	private static final String SCOPE = "https://www.googleapis.com/auth/cloud-platform";

	// The metadata server's status, and a proxy's, come only as a plain IOException's
	// text.
	private static final Pattern TRANSIENT_TEXT = Pattern
		.compile("Unexpected Error code (429|5\\d\\d)|Unable to tunnel");

	private @Nullable Source source;

	private @Nullable Transports transports;

	private @Nullable Credentials credentials;

	/**
	 * Gives the credentials.
	 * @param variables where sops' own variables are looked up; empty if they do not
	 * apply
	 */
	Credentials credentials(GcpSettings settings, Map<String, String> variables, LoadContext context) {
		Credentials own = context.registered(GoogleCredentials.class);
		own = (own != null) ? own : context.registered(Credentials.class);
		return (own != null) ? own : credentials(source(settings, variables, context), context);
	}

	private static Source source(GcpSettings settings, Map<String, String> variables, LoadContext context) {
		Optional<String> file = GcpSettings.first(settings.credentialsFile());
		Secret json = settings.credentials();
		if (json != null && json.bytes().length > 0) {
			if (file.isPresent()) {
				throw new SourceException(Kind.CONFLICT,
						"layered-config.gcp.credentials and credentials-file are both set; remove one");
			}
			return new Source(json, null);
		}
		return file.map((path) -> read(path, "layered-config.gcp.credentials-file", context))
			.or(() -> GcpSettings.first(variables.get("GOOGLE_CREDENTIALS"))
				.map((value) -> value.strip().startsWith("{") ? new Source(Secret.of(value), null)
						: read(value, "GOOGLE_CREDENTIALS", context)))
			.orElseGet(() -> new Source(null,
					GcpSettings.first(variables.get("GOOGLE_OAUTH_ACCESS_TOKEN")).map(Secret::of).orElse(null)));
	}

	private static Source read(String path, String setting, LoadContext context) {
		try {
			return new Source(Secret.of(context.read(path)), null);
		}
		catch (SourceException ex) {
			// Never NOT_FOUND, which an optional secret would forgive. The path is left
			// out, since it may be a key put in the wrong setting.
			throw new SourceException(Kind.DENIED, "cannot read the file that " + setting + " names");
		}
	}

	private synchronized Credentials credentials(Source wanted, LoadContext context) {
		Proxies proxies = context.proxies();
		if (this.credentials == null || !wanted.equals(this.source) || this.transports == null
				|| !this.transports.uses(proxies)) {
			Transports current = new Transports(proxies);
			this.credentials = wanted.load(current, context.variables())
				.createScoped(SCOPE)
				.createWithCustomRetryStrategy(false);
			this.transports = current;
			this.source = wanted;
		}
		return this.credentials;
	}

	/**
	 * Drops the credentials with their token, so that the next call logs in again.
	 */
	synchronized void forget() {
		this.source = null;
		this.credentials = null;
	}

	private synchronized String lastRoute() {
		return (this.transports != null) ? this.transports.lastRoute() : "";
	}

	Map<String, List<String>> headers(Credentials credentials, URI uri) {
		try {
			return credentials.getRequestMetadata(uri);
		}
		catch (IOException | RuntimeException ex) {
			Throwable cause = NestedExceptionUtils.getMostSpecificCause(ex);
			if (cause instanceof SourceException known) {
				throw known;
			}
			if (isTransient(ex)) {
				throw SourceException.unreachable(
						"cannot get a token from Google" + lastRoute() + " (" + cause.getClass().getSimpleName() + ")",
						ex);
			}
			throw new SourceException(Kind.DENIED, "the Google credentials gave no token; check that the key or "
					+ "account still exists, or run 'gcloud auth application-default login' again");
		}
	}

	private static boolean isTransient(@Nullable Throwable failure) {
		if (failure instanceof HttpResponseException reply) {
			return reply.getStatusCode() == 429 || reply.getStatusCode() >= 500;
		}
		return failure != null && (failure instanceof SocketException || failure instanceof InterruptedIOException
				|| failure instanceof UnknownHostException || failure instanceof SSLException
				|| TRANSIENT_TEXT.matcher(String.valueOf(failure.getMessage())).lookingAt()
				|| (failure instanceof Retryable retryable && retryable.isRetryable())
				|| isTransient(failure.getCause()));
	}

	private record Source(@Nullable Secret json, @Nullable Secret token) {

		GoogleCredentials load(Transports transports, Map<String, String> variables) {
			if (this.token != null) {
				return GoogleCredentials.create(new AccessToken(this.token.reveal().strip(), null));
			}
			try {
				return (this.json != null) ? parse(this.json.bytes(), transports)
						: applicationDefault(transports, variables);
			}
			catch (IOException | RuntimeException ex) {
				throw new SourceException(Kind.DENIED,
						(this.json != null) ? "the Google credentials given are not a valid credentials JSON file"
								: "no usable Google credentials; set GOOGLE_APPLICATION_CREDENTIALS to a "
										+ "credentials file, or run 'gcloud auth application-default login'");
			}
		}

		// The library keeps its default credentials for the whole JVM, with the first
		// caller's transport. So it is asked only for the platform's credentials, which
		// need no proxy.
		private static GoogleCredentials applicationDefault(Transports transports, Map<String, String> variables)
				throws IOException {
			Optional<Path> file = GcpSettings.first(variables.get("GOOGLE_APPLICATION_CREDENTIALS"))
				.map(Path::of)
				.or(new Gcloud(variables)::credentialsFile);
			if (file.isEmpty()) {
				return GoogleCredentials.getApplicationDefault(transports);
			}
			GoogleCredentials credentials = parse(Files.readAllBytes(file.get()), transports);
			return GcpSettings.first(variables.get("GOOGLE_CLOUD_QUOTA_PROJECT"))
				.map(credentials::createWithQuotaProject)
				.orElse(credentials);
		}

		// fromStream is deprecated for files of unknown origin; these come from trusted
		// settings.
		@SuppressWarnings("deprecation")
		private static GoogleCredentials parse(byte[] json, Transports transports) throws IOException {
			return GoogleCredentials.fromStream(new ByteArrayInputStream(json), transports);
		}

	}

}
