package dev.layeredconfig.internal.stack;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

import dev.layeredconfig.internal.format.Format;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.key.KeySet;
import dev.layeredconfig.internal.secrecy.Credentials;
import dev.layeredconfig.internal.secrecy.SecretTexts;
import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.SourceException;

/**
 * Decides what may be printed of a stack. Values know whether they are secret; this also
 * finds their copies, under other keys and inside other text. Making one reads the whole
 * stack.
 */
public final class Redaction {

	private final Stack stack;

	private final KeySet keys;

	private final SecretTexts texts;

	public Redaction(Stack stack) {
		this(stack, List.of());
	}

	/**
	 * Makes the redaction of a stack that records were bound from.
	 * @param filledFromSecrets the records' keys that took a secret from another key
	 */
	public Redaction(Stack stack, List<Key> filledFromSecrets) {
		this.stack = stack;
		List<Key> secretKeys = new ArrayList<>(filledFromSecrets);
		List<String> secretTexts = new ArrayList<>();
		for (Source source : stack.sources()) {
			source.contents()
				.keySet()
				.stream()
				.map(source::get)
				.filter(Objects::nonNull)
				.map(stack::resolve)
				.filter(Resolved::secret)
				.forEach((secret) -> collect(secret, secretKeys, secretTexts));
		}
		this.keys = new KeySet(secretKeys);
		this.texts = new SecretTexts(secretTexts);
	}

	private void collect(Resolved secret, List<Key> secretKeys, List<String> secretTexts) {
		Value value = secret.value();
		secretKeys.add(value.key());
		if (value.source().layer() != null && value.scheme().equals("env")) {
			// The variable behind it also stands among the plain ones.
			secretKeys.add(Key.of(value.origin()));
		}
		String text = secret.text();
		if (text != null && !secret.unavailable() && secret.fault() == null) {
			secretTexts.add(text);
			secretTexts.addAll(secretsInJson(value.key(), text));
		}
		for (Resolved.Hop hop : secret.trail()) {
			// What makes up the whole of a secret is secret too, whatever its name.
			Resolved part = this.stack.resolve(hop.value());
			if (!part.unavailable()
					&& (hop.value().secret() || (value.secret() && Objects.equals(part.text(), text)))) {
				secretKeys.add(Key.of(hop.placeholder()));
				secretTexts.add(Objects.requireNonNullElse(part.text(), ""));
			}
		}
	}

	private List<String> secretsInJson(Key key, String text) {
		try {
			return !text.stripLeading().matches("(?s)[\\[{].*") ? List.of()
					: Format.JSON.parse("", text.getBytes(StandardCharsets.UTF_8), this.stack.limits())
						.stream()
						.filter((part) -> this.stack.secretKeys().isSecret(key.append(part.key())))
						.map(Entry::text)
						.filter(Objects::nonNull)
						.toList();
		}
		catch (SourceException ex) {
			return List.of();
		}
	}

	public SecretTexts texts() {
		return this.texts;
	}

	/** Tells whether a key, or one above it, is secret in any spelling. */
	public boolean isSecret(Key key) {
		return this.keys.covers(key) || this.stack.secretKeys().isSecret(key);
	}

	/**
	 * Tells whether our own output masks a value. That also goes for keys named like
	 * credentials.
	 */
	public boolean masks(Key key, Resolved resolved) {
		String text = resolved.text();
		return text == null || resolved.secret() || isSensitive(key) || this.texts.occurIn(text)
				|| resolved.trail()
					.stream()
					.anyMatch((hop) -> hop.value().reference() == null && isSensitive(Key.of(hop.placeholder())));
	}

	private boolean isSensitive(Key key) {
		return isSecret(key) || Credentials.isNamedLikeOne(key.toString());
	}

	/**
	 * Returns a value as our own output shows it. A reference that was not fetched shows
	 * as written.
	 */
	public String show(Key key, Resolved resolved) {
		String reference = resolved.unfetchedReference();
		if (reference != null) {
			return reference;
		}
		return masks(key, resolved) ? SecretTexts.MASK
				: Credentials.withoutUrlPassword(String.valueOf(resolved.text()));
	}

}
