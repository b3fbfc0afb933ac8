package dev.layeredconfig.internal.secrecy;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.key.Spelling;

/** Recognizes credentials by their key's name, and passwords inside URLs. */
public final class Credentials {

	/** The variables from which the stores' clients take their credentials. */
	public static final List<Key> STORE_VARIABLES = Stream
		.of("VAULT_TOKEN", "BAO_TOKEN", "AWS_SECRET_ACCESS_KEY", "AWS_SESSION_TOKEN", "AZURE_CLIENT_SECRET",
				"GOOGLE_CREDENTIALS", "GOOGLE_OAUTH_ACCESS_TOKEN")
		.map(Key::of)
		.toList();

	private static final Key AGE_KEY = Key.of("SOPS_AGE_KEY");

	private static final Pattern NAME = Pattern.compile(
			"(?i).*(pass(word|wd|phrase)|secret|token|credential|(api|access|private|signing).?key|authorization).*"
					+ "|(.*[._-])?(key|pass|pwd?)(\\[\\d+]|_\\d+)?");

	private static final Pattern URL_PASSWORD = Pattern.compile(
			"(?i)(://[^/:@\\s]{0,256}:)[^\\s]{1,1024}(?=@)|([?&;](?:password|pwd|secret|token|api_?key)=)[^&;\\s]+");

	private Credentials() {
	}

	public static boolean isNamedLikeOne(String key) {
		return NAME.matcher(key).matches();
	}

	/** Tells whether a key holds one of the library's own keys or tokens. */
	public static boolean isOurs(Key key) {
		if (!key.isSetting()) {
			return !key.isEmpty() && key.word(0).startsWith("sops") && key.hasSameLetters(AGE_KEY);
		}
		String letters = Spelling.squash(key.toString());
		return letters.contains("execenvironment") || (isNamedLikeOne(key.toString())
				&& !letters.matches("layeredconfig(key|layers.*|.*(files?|path).?)"));
	}

	public static String withoutUrlPassword(String text) {
		return URL_PASSWORD.matcher(text).replaceAll("$1$2" + SecretTexts.MASK);
	}

}
