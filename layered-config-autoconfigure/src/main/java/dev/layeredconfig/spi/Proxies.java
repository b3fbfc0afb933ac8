package dev.layeredconfig.spi;

import java.io.IOException;
import java.net.Authenticator;
import java.net.InetSocketAddress;
import java.net.PasswordAuthentication;
import java.net.Proxy;
import java.net.ProxySelector;
import java.net.SocketAddress;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.layeredconfig.Secret;
import org.jspecify.annotations.Nullable;

import org.springframework.util.PatternMatchUtils;
import org.springframework.util.StringUtils;

/**
 * Chooses the proxy of a URL, with no DNS look-up. Loopback and cloud metadata addresses
 * have none. For the rest the JVM's proxy properties decide if they are set, and
 * otherwise {@code HTTPS_PROXY}, {@code HTTP_PROXY} and {@code NO_PROXY}. Two instances
 * are equal if their variables are, so a client can be kept until they change.
 * <pre>{@code
 * Proxies proxies = context.proxies();
 * HttpClient client = HttpClient.newBuilder().proxy(proxies).build();
 * HttpRequest.Builder request = HttpRequest.newBuilder(address);
 * Proxies.Login login = proxies.login(address);
 * if (login != null) {
 *     request.header("Proxy-Authorization", login.authorization().reveal());
 * }
 * }</pre>
 */
public final class Proxies extends ProxySelector {

	private static final Pattern PROXY_VARIABLE = Pattern.compile("(?i)(https?|no)_proxy");

	private static final List<Proxy> DIRECT = List.of(Proxy.NO_PROXY);

	private static final HostList LOCAL = new HostList("localhost, 127.0.0.0/8, ::1, 169.254.0.0/16, fe80::/10, "
			+ "fd00:ec2::/32, fd20:ce::254, 168.63.129.16, metadata.google.internal, metadata.goog, metadata");

	/** The variables with which the clouds' SDKs are told of a metadata service. */
	private static final List<String> METADATA = List.of("AWS_EC2_METADATA_SERVICE_ENDPOINT",
			"AWS_CONTAINER_CREDENTIALS_FULL_URI", "GCE_METADATA_HOST", "IDENTITY_ENDPOINT", "IMDS_ENDPOINT",
			"MSI_ENDPOINT", "AZURE_POD_IDENTITY_AUTHORITY_HOST");

	private final Map<String, String> variables;

	private final Map<String, ProxyUrl> urlsByScheme = new HashMap<>();

	Proxies(Map<String, String> variables, Consumer<String> warnings) {
		this.variables = variables.entrySet()
			.stream()
			.filter((entry) -> PROXY_VARIABLE.matcher(entry.getKey()).matches() || METADATA.contains(entry.getKey()))
			.filter((entry) -> StringUtils.hasText(entry.getValue()))
			.collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
		for (String scheme : List.of("https", "http")) {
			String name = spelling(scheme + "_proxy");
			String url = this.variables.get(name);
			try {
				if (url != null) {
					this.urlsByScheme.put(scheme, ProxyUrl.parse(name, url));
				}
			}
			catch (SourceException ex) {
				// Other programs share the variable, and may well understand it.
				if (!hasProxyProperty(scheme)) {
					warnings.accept(ex.getMessage());
				}
			}
		}
		if (!this.urlsByScheme.isEmpty()) {
			exemptHosts().faults().forEach(warnings);
		}
	}

	/**
	 * Chooses the proxy.
	 * @param uri what is to be called
	 * @return at least one element, which may be {@link Proxy#NO_PROXY}
	 */
	@Override
	public List<Proxy> select(URI uri) {
		HostList.Host host = HostList.Host.of(uri);
		if (isLocal(host)) {
			return DIRECT;
		}
		ProxySelector jvm = ProxySelector.getDefault();
		List<Proxy> chosen = (jvm != null && !(jvm instanceof Proxies)) ? jvm.select(uri) : DIRECT;
		if (chosen.stream().anyMatch((proxy) -> proxy.type() != Proxy.Type.DIRECT)) {
			return chosen;
		}
		ProxyUrl url = isDecidedByProperties(scheme(uri), host) ? null : fromVariables(scheme(uri), host);
		return (url != null) ? List.of(new Proxy(Proxy.Type.HTTP, url.address())) : DIRECT;
	}

	/**
	 * Words the way to a URL, for a message such as "cannot reach " + host + route.
	 * @param uri what was called
	 * @return " through the proxy host:port", with no login; empty if there is no proxy
	 */
	public String route(URI uri) {
		return (select(uri).get(0).address() instanceof InetSocketAddress proxy)
				? " through the proxy " + proxy.getHostString() + ":" + proxy.getPort() : "";
	}

	/**
	 * Gives the user and password for the proxy of a URL: those in the variable, or the
	 * system properties {@code https.proxyUser} and {@code https.proxyPassword}
	 * ({@code http.} for plain HTTP).
	 * @param uri what is to be called
	 * @return null if there is no proxy, or it has no user
	 */
	public @Nullable Login login(URI uri) {
		if (!(select(uri).get(0).address() instanceof InetSocketAddress proxy)) {
			return null;
		}
		String scheme = scheme(uri);
		if (StringUtils.hasText(System.getProperty(scheme + ".proxyHost"))) {
			String user = System.getProperty(scheme + ".proxyUser");
			return (user != null)
					? new Login(Secret.of(user), Secret.of(System.getProperty(scheme + ".proxyPassword", ""))) : null;
		}
		ProxyUrl url = fromVariables(scheme, HostList.Host.of(uri));
		return (url != null && url.address().equals(proxy) && url.user() != null)
				? new Login(url.user(), url.password()) : null;
	}

	/**
	 * Gives an authenticator that answers the proxy's challenge with its {@link #login},
	 * and answers nobody else. For HTTPS, the JDK sends a Basic password only if the JVM
	 * runs with {@code -Djdk.http.auth.tunneling.disabledSchemes=}.
	 * @return a new authenticator
	 */
	public Authenticator authenticator() {
		return new Authenticator() {

			@Override
			protected @Nullable PasswordAuthentication getPasswordAuthentication() {
				if (getRequestorType() != RequestorType.PROXY || getRequestingURL() == null) {
					return null;
				}
				Login login = login(
						URI.create(getRequestingURL().getProtocol() + "://" + getRequestingURL().getAuthority()));
				return (login != null)
						? new PasswordAuthentication(login.user().reveal(), login.password().reveal().toCharArray())
						: null;
			}

		};
	}

	private boolean isLocal(HostList.Host host) {
		return LOCAL.contains(host) || METADATA.stream()
			.flatMap((name) -> Stream.ofNullable(this.variables.get(name)))
			.anyMatch((url) -> new HostList(url.replaceAll("^\\w+://|/.*", "")).contains(host));
	}

	private static boolean hasProxyProperty(String scheme) {
		return StringUtils.hasText(System.getProperty(scheme + ".proxyHost"))
				|| StringUtils.hasText(System.getProperty("socksProxyHost"));
	}

	private static boolean isDecidedByProperties(String scheme, HostList.Host host) {
		return hasProxyProperty(scheme)
				|| Arrays.stream(System.getProperty("http.nonProxyHosts", "").toLowerCase(Locale.ROOT).split("\\|"))
					.anyMatch((pattern) -> PatternMatchUtils.simpleMatch(pattern.strip(), host.name()));
	}

	private @Nullable ProxyUrl fromVariables(String scheme, HostList.Host host) {
		return exemptHosts().contains(host) ? null : this.urlsByScheme.get(scheme);
	}

	private HostList exemptHosts() {
		return new HostList(this.variables.getOrDefault(spelling("no_proxy"), ""));
	}

	// Lower case wins, as in curl and Python.
	private String spelling(String name) {
		return this.variables.containsKey(name) ? name : name.toUpperCase(Locale.ROOT);
	}

	private static String scheme(URI uri) {
		return String.valueOf(uri.getScheme()).toLowerCase(Locale.ROOT);
	}

	@Override
	public void connectFailed(URI uri, SocketAddress address, IOException failure) {
		// There is no second proxy to prefer next time.
	}

	@Override
	public boolean equals(@Nullable Object other) {
		return other instanceof Proxies proxies && this.variables.equals(proxies.variables);
	}

	@Override
	public int hashCode() {
		return this.variables.keySet().hashCode();
	}

	/**
	 * What a proxy is told by those who may use it.
	 *
	 * @param user the user, which some proxies take for a token
	 * @param password the password, which may be empty
	 */
	public record Login(Secret user, Secret password) {

		/**
		 * Gives the value of a {@code Proxy-Authorization} header. Prefer it with
		 * {@code java.net.http.HttpClient}, where an authenticator also takes over the
		 * server's own {@code Authorization} header and 401 replies.
		 * @return the Basic credentials
		 */
		public Secret authorization() {
			byte[] pair = (this.user.reveal() + ":" + this.password.reveal()).getBytes(StandardCharsets.UTF_8);
			return Secret.of("Basic " + Base64.getEncoder().encodeToString(pair));
		}

	}

}
