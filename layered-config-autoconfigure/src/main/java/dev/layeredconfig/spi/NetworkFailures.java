package dev.layeredconfig.spi;

import java.net.ConnectException;
import java.net.NoRouteToHostException;
import java.net.UnknownHostException;
import java.nio.channels.UnresolvedAddressException;
import java.security.cert.CertificateException;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import org.jspecify.annotations.Nullable;

/**
 * Reads what the JDK's two HTTP clients throw, however an SDK has wrapped it.
 */
final class NetworkFailures {

	private static final int DEEPEST_CAUSE = 20;

	// Neither client has an exception type for a proxy's answer.
	private static final Pattern TUNNEL = Pattern.compile("(?:Proxy returns \"\\S+|Tunnel failed, got:) (40[357])");

	private NetworkFailures() {
	}

	static boolean isConnectFailure(Throwable failure) {
		// java.net.http gives its connect time-out a ConnectException as the cause.
		return causes(failure).noneMatch((cause) -> cause.getClass().getSimpleName().endsWith("TimeoutException"))
				&& causes(failure).anyMatch((cause) -> cause instanceof ConnectException
						|| cause instanceof NoRouteToHostException || cause instanceof UnknownHostException
						|| cause instanceof UnresolvedAddressException || cause instanceof CertificateException);
	}

	/** Words a proxy's refusal, or gives null if the failure is something else. */
	static @Nullable String proxyRefusal(Throwable failure) {
		for (String text : causes(failure).map((cause) -> String.valueOf(cause.getMessage())).toList()) {
			Matcher tunnel = TUNNEL.matcher(text);
			boolean refused = tunnel.find();
			if (refused && !tunnel.group(1).equals("407")) {
				return "the proxy refuses the connection (HTTP " + tunnel.group(1)
						+ "); allow the host there, or list it in NO_PROXY";
			}
			if (refused || text.startsWith("too many authentication attempts")) {
				return "the proxy wants a login (HTTP 407); check the user and password in HTTPS_PROXY, "
						+ "and let the JDK send them with -Djdk.http.auth.tunneling.disabledSchemes=";
			}
		}
		return null;
	}

	private static Stream<Throwable> causes(Throwable failure) {
		return Stream.iterate(failure, Objects::nonNull, Throwable::getCause).limit(DEEPEST_CAUSE);
	}

}
