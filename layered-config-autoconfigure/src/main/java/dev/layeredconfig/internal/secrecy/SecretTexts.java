package dev.layeredconfig.internal.secrecy;

import java.util.Collection;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

import org.jspecify.annotations.Nullable;

import org.springframework.util.function.SingletonSupplier;

/**
 * The texts of known secrets, to be cut out of other text. Copies of a secret stand where
 * no key gives them away: on the JVM's command line, in a URL, in an exception's message.
 */
public final class SecretTexts {

	public static final String MASK = SecretMatcher.MASK;

	/**
	 * A shorter secret is matched only as a whole word, and only in {@link #scrub}.
	 */
	private static final int SHORTEST = SecretMatcher.SHORTEST;

	private final Set<String> texts = new HashSet<>();

	private final SingletonSupplier<SecretMatcher> matcher = SingletonSupplier.of(() -> new SecretMatcher(this.texts));

	public SecretTexts(Collection<String> secrets) {
		secrets.stream().filter((text) -> !text.isBlank()).forEach(this.texts::add);
	}

	Set<String> all() {
		return this.texts;
	}

	/** Tells whether some text is a secret, however short. */
	public boolean isSecret(String text) {
		return this.texts.contains(text);
	}

	/** Tells whether some text holds a secret that is too long to be there by chance. */
	public boolean occurIn(String text) {
		return !mask(text).equals(text);
	}

	/** Replaces the secrets that {@link #occurIn} finds. */
	public String mask(String text) {
		return this.matcher.obtain().mask(text);
	}

	/**
	 * Makes a message from other people's code safe to print.
	 * @param involved the secrets that the code was given
	 * @param harmless words that may be in a secret and in the message by chance
	 * @return null if the message quotes part of a secret, since cutting that out would
	 * show where it stood
	 */
	public @Nullable String scrub(String message, Collection<String> involved, Collection<String> harmless) {
		String result = mask(message);
		for (String secret : involved) {
			String quoted = Pattern.quote(secret);
			result = secret.isBlank() ? result : result.replaceAll(
					(secret.length() < SHORTEST) ? "(?<!\\p{Alnum})" + quoted + "(?!\\p{Alnum})" : quoted, MASK);
		}
		String rest = result.toLowerCase(Locale.ROOT);
		for (String word : harmless) {
			rest = (word.length() < 4) ? rest : rest.replace(word.toLowerCase(Locale.ROOT), "\0");
		}
		for (String secret : involved) {
			String lower = secret.toLowerCase(Locale.ROOT);
			for (int i = 0; i + SHORTEST - 1 <= Math.min(rest.length(), 4096); i++) {
				if (lower.contains(rest.substring(i, i + SHORTEST - 1))) {
					return null;
				}
			}
		}
		return Credentials.withoutUrlPassword(result);
	}

}
