package dev.layeredconfig.spi;

import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.Secret;
import org.jspecify.annotations.Nullable;

import org.springframework.util.StringUtils;

/**
 * The value of a variable such as {@code HTTPS_PROXY}. No error quotes any part of it,
 * since in a malformed URL any part may be the password.
 */
record ProxyUrl(InetSocketAddress address, @Nullable Secret user, Secret password) {

	// java.net.URI would refuse an underscore in the host and an @ in the password.
	private static final Pattern URL = Pattern.compile("(?:(?<scheme>[A-Za-z][A-Za-z0-9+]*)://)?+"
			+ "(?:(?<user>[^:]*)(?::(?<password>.*))?@)?(?<host>[\\w.-]+|\\[[\\p{XDigit}:.]+])(?::(?<port>\\d{1,5}))?/?");

	static ProxyUrl parse(String variable, String text) {
		Matcher url = URL.matcher(text.strip());
		if (!url.matches()) {
			throw invalid(variable, "is not a proxy's URL");
		}
		if (url.group("scheme") != null && !url.group("scheme").equalsIgnoreCase("http")) {
			throw invalid(variable,
					"does not start with http://, as it must for HTTPS traffic too (for SOCKS, set -DsocksProxyHost)");
		}
		int port = Integer.parseInt(Objects.requireNonNullElse(url.group("port"), "80"));
		if (port < 1 || port > 65535) {
			throw invalid(variable, "has a port outside 1 to 65535");
		}
		return new ProxyUrl(InetSocketAddress.createUnresolved(url.group("host"), port),
				(url.group("user") != null) ? decode(variable, url.group("user")) : null,
				decode(variable, Objects.requireNonNullElse(url.group("password"), "")));
	}

	private static Secret decode(String variable, String text) {
		try {
			return Secret.of(StringUtils.uriDecode(text, StandardCharsets.UTF_8));
		}
		catch (IllegalArgumentException ex) {
			throw invalid(variable, "has a % in its user or password that is not written %25");
		}
	}

	private static SourceException invalid(String variable, String fault) {
		return new SourceException(Kind.INVALID, "Secret stores ignore the variable " + variable
				+ " and connect directly: it " + fault + ". Write it as http://[user:password@]host:port");
	}

}
