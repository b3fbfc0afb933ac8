package dev.layeredconfig.spi;

import java.math.BigInteger;
import java.net.InetAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import org.jspecify.annotations.Nullable;

import org.springframework.util.PatternMatchUtils;

/**
 * Hosts as {@code NO_PROXY} lists them: domains, addresses, CIDR ranges and {@code *}. A
 * name is never resolved, so it matches no address.
 */
record HostList(String entries) {

	private static final Pattern WITH_PORT = Pattern.compile("(\\[.*]|[^:]*):(\\d{1,5})");

	private static final Pattern IPV4 = Pattern.compile("((25[0-5]|2[0-4]\\d|1?\\d?\\d)(\\.(?!$)|$)){4}");

	boolean contains(Host host) {
		return split()
			.anyMatch((entry) -> entry.contains("/") ? inRange(entry, host) : matches(Host.parse(entry, -1), host));
	}

	/** Words the ranges that match nothing because of their length. */
	Stream<String> faults() {
		return split().map((entry) -> entry.split("/", 2)).filter((parts) -> parts.length == 2).flatMap((parts) -> {
			byte[] network = address(Host.parse(parts[0], -1).name());
			return (network != null && hostBits(network, parts[1]) < 0)
					? Stream.of("Secret stores ignore the range in NO_PROXY that starts at " + parts[0]
							+ ": it needs a length from /0 to /" + 8 * network.length)
					: Stream.empty();
		});
	}

	private Stream<String> split() {
		return Arrays.stream(this.entries.split("[,\\s]+"));
	}

	private static boolean matches(Host entry, Host host) {
		if (entry.name().isEmpty() || (entry.port() != -1 && entry.port() != host.port())) {
			return false;
		}
		byte[] address = address(entry.name());
		if (address != null) {
			return Arrays.equals(address, address(host.name()));
		}
		String domain = entry.name().replaceFirst("^\\*?\\.", "");
		return PatternMatchUtils.simpleMatch(domain, host.name())
				|| (address(host.name()) == null && host.name().endsWith("." + domain));
	}

	private static boolean inRange(String entry, Host host) {
		String[] parts = entry.split("/", 2);
		byte[] network = address(Host.parse(parts[0], -1).name());
		if (network == null) {
			// Such as a URL, which curl and Go pass over too.
			return false;
		}
		byte[] address = address(host.name());
		return address != null && address.length == network.length
				&& new BigInteger(1, address).xor(new BigInteger(1, network)).bitLength() <= hostBits(network,
						parts[1]);
	}

	private static int hostBits(byte[] network, String length) {
		return length.matches("\\d{1,3}") ? 8 * network.length - Integer.parseInt(length) : -1;
	}

	private static byte @Nullable [] address(String name) {
		if (!name.matches("[\\p{XDigit}.]*:[\\p{XDigit}:.]+") && !IPV4.matcher(name).matches()) {
			return null;
		}
		try {
			// In brackets, what is no address is refused and not looked up.
			return InetAddress.getByName(name.contains(":") ? "[" + name + "]" : name).getAddress();
		}
		catch (UnknownHostException ex) {
			return null;
		}
	}

	/** A name or an address, in lower case and with no brackets, zone or final dot. */
	record Host(String name, int port) {

		static Host of(URI uri) {
			String authority = Objects.requireNonNullElse(uri.getRawAuthority(), "");
			return parse(authority.substring(authority.lastIndexOf('@') + 1),
					"https".equalsIgnoreCase(uri.getScheme()) ? 443 : 80);
		}

		static Host parse(String text, int defaultPort) {
			Matcher withPort = WITH_PORT.matcher(text);
			boolean hasPort = withPort.matches();
			String name = (hasPort ? withPort.group(1) : text).replaceAll("^\\[|%.*|]$|\\.$", "");
			return new Host(name.toLowerCase(Locale.ROOT), hasPort ? Integer.parseInt(withPort.group(2)) : defaultPort);
		}

	}

}
