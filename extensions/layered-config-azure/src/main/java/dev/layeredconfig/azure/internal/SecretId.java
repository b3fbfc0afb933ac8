package dev.layeredconfig.azure.internal;

import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

/**
 * A secret in a vault.
 *
 * @param name its name, or for a layer the start of several names and {@code *}
 * @param version empty for the current one
 */
record SecretId(Vault vault, String name, String version) {

	static final String NAME = "[0-9a-zA-Z-]{1,127}";

	static final String VERSION = "[0-9a-zA-Z]*";

	private static final String NAMES = "(?<name>" + NAME + "|[0-9a-zA-Z-]*\\*)";

	private static final String AT_VERSION = "(?:/(?<version>" + VERSION + "))?";

	private static final Pattern URL = Pattern
		.compile("(?<vault>https?://[^/]+)(?:/secrets/" + NAMES + AT_VERSION + "|/?)");

	private static final Pattern SHORT = Pattern
		.compile("(?:(?<vault>[0-9a-zA-Z-]+)/)??" + NAMES + "(?:/(?<version>\\p{XDigit}{32}))?");

	static SecretId parse(String text, @Nullable String version, AzureSettings settings) {
		Matcher parts = (text.contains("://") ? URL : SHORT).matcher(text);
		if (!parts.matches()) {
			throw new SourceException(Kind.MALFORMED,
					"is not a secret's name; write NAME, VAULT/NAME or the secret's URL, where NAME has letters, "
							+ "digits and -"
							+ (text.matches("[^/]*:(?!//).*") ? "; for a default, write |default=" : ""));
		}
		return new SecretId(vault(parts.group("vault"), settings), Objects.requireNonNullElse(parts.group("name"), "*"),
				version(Objects.requireNonNullElse(parts.group("version"), ""), version));
	}

	private static Vault vault(@Nullable String text, AzureSettings settings) {
		if (text == null) {
			return settings.vault()
				.orElseThrow(() -> new SourceException(Kind.MISSING,
						"no vault is known; set layered-config.azure.endpoint, or write VAULT/NAME"));
		}
		Vault vault = settings.vault(text, "the vault");
		// A reference may come from a remote layer, which must not choose who sees a
		// token.
		if (vault.azureDomain().isEmpty()) {
			settings.checkAllowed(vault);
		}
		return vault;
	}

	private static String version(String inName, @Nullable String given) {
		if (given == null) {
			return inName;
		}
		if (!given.matches(VERSION)) {
			throw new SourceException(Kind.MALFORMED, "a version is an id of 32 letters and digits");
		}
		if (!inName.isEmpty() && !inName.equals(given)) {
			throw new SourceException(Kind.CONFLICT, "names two versions, " + inName + " and " + given);
		}
		return given;
	}

	boolean isPattern() {
		return this.name.endsWith("*");
	}

	String path() {
		return "/secrets/" + this.name + (this.version.isEmpty() ? "" : "/" + this.version);
	}

}
