package dev.layeredconfig.azure.internal;

import java.util.Locale;
import java.util.Optional;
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

	// Known from the domain, which saves the round trip for the vault's challenge.
	String scope() {
		return "https://" + azureDomain().orElse(PUBLIC_CLOUD) + "/.default";
	}

	@Override
	public String toString() {
		return this.url;
	}

}
