package dev.layeredconfig.azure.internal;

import java.net.SocketException;
import java.net.UnknownHostException;
import java.net.http.HttpTimeoutException;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import com.azure.core.credential.AccessToken;
import com.azure.core.credential.TokenCredential;
import com.azure.core.credential.TokenRequestContext;
import com.azure.core.http.HttpClient;
import com.azure.core.http.HttpPipelineBuilder;
import com.azure.core.util.ConfigurationBuilder;
import com.azure.core.util.ConfigurationSource;
import com.azure.identity.DefaultAzureCredentialBuilder;
import com.microsoft.aad.msal4j.MsalServiceException;
import com.microsoft.aad.msal4j.MsalThrottlingException;
import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

import org.springframework.util.StringUtils;

/**
 * One credential's tokens. Concurrent callers share a request, and a failure is not kept.
 */
final class Tokens {

	private static final Pattern ERROR_CODE = Pattern.compile("AADSTS\\d+");

	// How Microsoft's library words a reply that is not Entra's JSON.
	private static final Pattern BARE_OUTAGE = Pattern.compile("returned status code:? (429|5\\d\\d)");

	private final TokenCredential credential;

	private final Map<String, Mono<AccessToken>> byScope = new ConcurrentHashMap<>();

	private final LoginHttpClient http;

	/**
	 * Chooses the credential.
	 * @param own the application's, or null for the default chain
	 */
	Tokens(@Nullable TokenCredential own, Map<String, String> variables, HttpClient http) {
		this.http = new LoginHttpClient(http);
		this.credential = (own != null) ? own : defaultCredential(variables, this.http);
	}

	private static TokenCredential defaultCredential(Map<String, String> variables, HttpClient http) {
		ConfigurationSource source = (prefix) -> variables;
		ConfigurationSource none = (prefix) -> Map.of();
		try {
			DefaultAzureCredentialBuilder builder = new DefaultAzureCredentialBuilder()
				.configuration(new ConfigurationBuilder(none, none, source).build())
				// A pipeline with no policies, and so with no retries.
				.pipeline(new HttpPipelineBuilder().httpClient(http).build())
				// Saves a request that would only confirm the application's own setting.
				.disableInstanceDiscovery();
			String authority = variables.get("AZURE_AUTHORITY_HOST");
			return (StringUtils.hasText(authority) ? builder.authorityHost(authority) : builder).build();
		}
		catch (RuntimeException ex) {
			throw new SourceException(Kind.INVALID, "Azure's credential settings are not valid; check the tenant id, "
					+ "that the authority host is an https URL, and AZURE_TOKEN_CREDENTIALS");
		}
	}

	Mono<String> forScope(String scope) {
		return this.byScope.computeIfAbsent(scope, this::shared).map(AccessToken::getToken);
	}

	void forget(String scope) {
		this.byScope.remove(scope);
	}

	private Mono<AccessToken> shared(String scope) {
		return Mono.defer(() -> this.credential.getToken(new TokenRequestContext().addScopes(scope)))
			.single()
			.onErrorMap(this::explain)
			.cacheInvalidateIf((token) -> token.getExpiresAt().toInstant().isBefore(Instant.now().plusSeconds(120)));
	}

	private SourceException explain(Throwable failure) {
		SourceException seen = this.http.fault();
		if (seen != null) {
			return seen;
		}
		String code = "";
		for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
			if (isTransient(cause)) {
				return LoginHttpClient.unreachable(cause, "");
			}
			Matcher matcher = ERROR_CODE.matcher(String.valueOf(cause.getMessage()));
			code = matcher.find() ? " (" + matcher.group() + ")" : code;
		}
		return new SourceException(Kind.DENIED, "no Azure credential gave a token" + code + "; check AZURE_TENANT_ID, "
				+ "AZURE_CLIENT_ID and AZURE_CLIENT_SECRET, assign a managed identity, or run 'az login'");
	}

	private static boolean isTransient(Throwable cause) {
		if (cause instanceof MsalServiceException reply && reply.statusCode() != null) {
			return reply.statusCode() == 429 || reply.statusCode() >= 500;
		}
		return cause instanceof MsalThrottlingException || cause instanceof SocketException
				|| cause instanceof HttpTimeoutException || cause instanceof UnknownHostException
				|| BARE_OUTAGE.matcher(String.valueOf(cause.getMessage())).find();
	}

}
