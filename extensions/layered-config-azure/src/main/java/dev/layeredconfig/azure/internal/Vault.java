package dev.layeredconfig.azure.internal;

import java.net.URL;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.spi.SourceException;

/**
 * A vault's address, in a form that can be compared: lower case, with no default port and
 * no path.
 */
record Vault(String url) {

	static final String PUBLIC_CLOUD = "vault.azure.net";

	private static final Pattern NAME = Pattern.compile("[a-z0-9][a-z0-9-]*");

	private static final Pattern URL = Pattern.compile("(https://[a-z0-9]([a-z0-9.-]*[a-z0-9])?"
			+ "|https?://(localhost|127\\.0\\.0\\.1|\\[::1]))(:[1-9]\\d{0,4})?");

	private static final Pattern IN_AZURE = Pattern
		.compile("https://[a-z0-9-]+\\.((?:vault|managedhsm)\\.(?:azure\\.net|azure\\.cn|usgovcloudapi\\.net))");

	// Azure Stack Hub puts a deployment's id after the domain.
	private static final Pattern RESOURCE = Pattern
		.compile("\\b(?:resource|scope)=\"(https://([a-z0-9.-]+)(?::\\d+)?(?:/[\\w-]+)*)(?:/|/\\.default)?\"");

	static Vault parse(String text, String what, String domain) {
		String url = text.strip()
			.toLowerCase(Locale.ROOT)
			.replaceFirst("/$", "")
			.replaceFirst("^(https:.*):443$", "$1");
		if (NAME.matcher(url).matches()) {
			return new Vault("https://" + url + "." + domain);
		}
		if (!URL.matcher(url).matches()) {
			throw new SourceException(Kind.MALFORMED, what + " must be a vault's name, or its URL, such as "
					+ "https://shop.vault.azure.net; plain http is for localhost only");
		}
		return new Vault(url);
	}

	/**
	 * Gives the domain, if it is one in which only Azure answers.
	 */
	Optional<String> azureDomain() {
		Matcher matcher = IN_AZURE.matcher(this.url);
		return matcher.matches() ? Optional.of(matcher.group(1)) : Optional.empty();
	}

	/**
	 * Gives the token's scope where the address tells it, which saves the round trip for
	 * the vault's challenge. A vault on loopback is an emulator or a tunnel.
	 */
	Optional<String> knownScope() {
		boolean loopback = Set.of("localhost", "127.0.0.1", "[::1]").contains(host());
		return azureDomain().or(() -> Optional.of(PUBLIC_CLOUD).filter((unused) -> loopback))
			.map((domain) -> scope("https://" + domain));
	}

	/**
	 * Gives the scope that the vault asks for. It must be the vault's own domain, or else
	 * a vault could obtain a token for any other service.
	 * @param challenge its {@code WWW-Authenticate} header
	 */
	String challengedScope(String challenge) {
		Matcher resource = RESOURCE.matcher(challenge.toLowerCase(Locale.ROOT));
		// A gateway in front of a public vault passes on that vault's challenge, or none.
		if (!resource.find() || resource.group(2).equals(PUBLIC_CLOUD)) {
			return scope("https://" + PUBLIC_CLOUD);
		}
		if (!("." + host()).endsWith("." + resource.group(2))) {
			throw new SourceException(Kind.UNTRUSTED, this + " asks for a token for " + resource.group(2)
					+ ", which is not its domain; name the vault by its own address");
		}
		return scope(resource.group(1));
	}

	private static String scope(String resource) {
		return resource + "/.default";
	}

	private String host() {
		return this.url.replaceAll("^https?://|:\\d+$", "");
	}

	@Override
	public String toString() {
		return this.url;
	}

}
