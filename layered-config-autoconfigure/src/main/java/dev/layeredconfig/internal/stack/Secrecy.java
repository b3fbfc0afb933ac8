package dev.layeredconfig.internal.stack;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import dev.layeredconfig.spi.Entry;
import org.jspecify.annotations.Nullable;

/**
 * Knows a stack's secrets, by key and by text, and keeps them out of what is printed. The
 * text matters because copies stand where no key gives them away: in the raw variable
 * behind a prefixed one, on the JVM's command line, in a JavaBean.
 */
public final class Secrecy {

	public static final String MASK = "******";

	/** Shorter secrets are matched only whole: {@code true} is inside too much. */
	private static final int RUN = 6;

	private static final Pattern CREDENTIAL = Pattern.compile(
			"(?i).*(pass(word|wd|phrase)|secret|token|credential|(api|access|private|signing).?key|authorization).*"
					+ "|(.*[._-])?(key|pass|pwd?)(\\[\\d+]|_\\d+)?");

	private static final Pattern URL_PASSWORD = Pattern.compile(
			"(?i)(://[^/:@\\s]{0,256}:)[^\\s]{1,1024}(?=@)|([?&;](?:password|pwd|secret|token|api_?key)=)[^&;\\s]+");

	private static final Set<String> KEY_VARIABLES = Set.of("sopsagekey", "vaulttoken", "baotoken",
			"awssecretaccesskey", "awssessiontoken", "azureclientsecret", "googlecredentials",
			"googleoauthaccesstoken");

	private final Stack stack;

	private final Set<String> keys = new HashSet<>();

	private final Set<String> texts = new HashSet<>();

	private final Map<String, List<String>> textsByStart = new HashMap<>();

	Secrecy(Stack stack) {
		this.stack = stack;
		for (Level level : stack.levels()) {
			// Reading any other source could run its code, or all files of a config tree.
			for (String key : level.keys()) {
				boolean bound = bindsToSecret(level, key);
				boolean candidate = bound || level.templates().containsKey(key)
						|| (level.original() instanceof LayerSource layer && isSecret(layer.entry(key)));
				Value value = candidate ? level.get(key) : null;
				if (value != null) {
					add(stack.resolve(value), bound);
				}
			}
		}
	}

	private static boolean isSecret(@Nullable Entry entry) {
		return entry != null && entry.isSecret();
	}

	private boolean bindsToSecret(Level level, String key) {
		if (SettingsReader.isSetting(key)) {
			String squashed = Names.squash(key);
			return (CREDENTIAL.matcher(key).matches()
					&& !squashed.matches("layeredconfig(key|layers.*|.*(files?|path).?)"))
					|| squashed.contains("execenvironment");
		}
		String squashed = Names.squash(key);
		// Spring Cloud puts what it has decrypted in a source of this name.
		return squashed.equals("sopsagekey") || level.name().equals("decrypted")
				|| (this.stack.configured() && KEY_VARIABLES.contains(squashed))
				|| this.stack.records().isSecret(level.propertyKey(key));
	}

	private void add(Resolved resolved, boolean bound) {
		if (!bound && !this.stack.isSecret(resolved)) {
			return;
		}
		Value value = resolved.value();
		this.keys.add(Names.squash(value.key()));
		if (value.level().layer() != null && value.level().scheme().equals("env")) {
			this.keys.add(Names.squash(value.origin()));
		}
		if (!resolved.unavailable() && resolved.fault() == null) {
			addText(resolved.text());
		}
		for (Resolved.Hop hop : resolved.trail()) {
			// What makes up the whole of a secret is secret, whatever its name.
			Resolved part = this.stack.resolve(hop.value());
			if (!part.unavailable()
					&& (isSecret(hop.value().entry()) || (bound && part.identity().equals(resolved.identity())))) {
				this.keys.add(Names.squash(hop.placeholder()));
				addText(part.text());
			}
		}
	}

	private void addText(@Nullable String text) {
		if (text != null && !text.isBlank() && this.texts.add(text) && text.length() >= RUN) {
			this.textsByStart.computeIfAbsent(text.substring(0, RUN), (start) -> new ArrayList<>(1)).add(text);
		}
	}

	/** Tells whether a key, or one above it, is secret in any spelling. */
	public boolean covers(String key) {
		String squashed = "";
		for (String segment : Names.segments(key)) {
			squashed += Names.squash(segment);
			if (this.keys.contains(squashed)) {
				return true;
			}
		}
		return this.stack.records().isSecret(key);
	}

	/** Tells whether some text holds a secret that is too long to be there by chance. */
	public boolean isIn(String text) {
		return !withoutSecrets(text).equals(text);
	}

	/** Tells whether some text is a secret, however short. */
	public boolean is(String text) {
		return this.texts.contains(text);
	}

	/** Tells whether our own output masks a key's value. */
	public boolean masks(String key, Resolved resolved) {
		String text = resolved.text();
		return covers(key) || this.stack.isSecret(resolved) || CREDENTIAL.matcher(key).matches()
				|| resolved.trail()
					.stream()
					.anyMatch((hop) -> hop.value().slot() == null
							&& (covers(hop.placeholder()) || CREDENTIAL.matcher(hop.placeholder()).matches()))
				|| text == null || isIn(text);
	}

	/** Gives a value as our own output shows it. */
	public String show(String key, Resolved resolved) {
		if (resolved.value().isTemplate() && resolved.unavailable() && resolved.trail().size() == 1
				&& resolved.trail().get(0).expression().equals(resolved.text())) {
			return resolved.trail().get(0).expression();
		}
		return masks(key, resolved) ? MASK : withoutUrlPassword(String.valueOf(resolved.text()));
	}

	public static boolean isCredential(String key) {
		return CREDENTIAL.matcher(key).matches();
	}

	public static String withoutUrlPassword(String text) {
		return URL_PASSWORD.matcher(text).replaceAll("$1$2" + MASK);
	}

	/** Masks the secrets that {@link #isIn} finds. */
	public String withoutSecrets(String text) {
		if (this.textsByStart.isEmpty()) {
			return text;
		}
		StringBuilder result = new StringBuilder();
		for (int i = 0; i < text.length();) {
			int length = 0;
			if (i + RUN <= text.length()) {
				for (String secret : this.textsByStart.getOrDefault(text.substring(i, i + RUN), List.of())) {
					length = text.startsWith(secret, i) ? Math.max(length, secret.length()) : length;
				}
			}
			result.append((length > 0) ? MASK : text.substring(i, i + 1));
			i += Math.max(length, 1);
		}
		return result.toString();
	}

	/**
	 * Makes a message from other people's code safe to print.
	 * @param involved the secrets that the code was given
	 * @param harmless words that may be in a secret and in the message by chance
	 * @return null if the message quotes a part of one, which cannot be cut out without
	 * showing where
	 */
	public @Nullable String scrub(String message, Collection<String> involved, Collection<String> harmless) {
		String result = withoutSecrets(message);
		for (String secret : involved) {
			result = secret.isBlank() ? result : result.replaceAll(((secret.length() < RUN) ? "(?<![\\p{Alnum}])" : "")
					+ Pattern.quote(secret) + ((secret.length() < RUN) ? "(?![\\p{Alnum}])" : ""), MASK);
		}
		String rest = result.toLowerCase(Locale.ROOT);
		for (String word : harmless) {
			rest = (word.length() < 4) ? rest : rest.replace(word.toLowerCase(Locale.ROOT), "\0");
		}
		for (String secret : involved) {
			String lower = secret.toLowerCase(Locale.ROOT);
			for (int i = 0; i + RUN - 1 <= Math.min(rest.length(), 4096); i++) {
				if (lower.contains(rest.substring(i, i + RUN - 1))) {
					return null;
				}
			}
		}
		return withoutUrlPassword(result);
	}

	/** Gives the literal texts in which Spring would evaluate an expression. */
	public static List<String> literalsWithExpressions(Stack stack) {
		Stream<@Nullable Entry> entries = stack.levels()
			.stream()
			.flatMap((level) -> Stream.concat(
					(level.original() instanceof LayerSource layer) ? layer.getSource().values().stream()
							: Stream.empty(),
					(level.source() instanceof Rewritten rewritten)
							? rewritten.rewrite().slots().values().stream().map(Slot::entry) : Stream.empty()));
		return entries.map((entry) -> (entry != null && entry.isLiteral()) ? entry.text() : null)
			.filter((text) -> text != null && text.contains("#{"))
			.map(Objects::requireNonNull)
			.distinct()
			.sorted(Comparator.comparingInt(String::length).reversed())
			.toList();
	}

}
