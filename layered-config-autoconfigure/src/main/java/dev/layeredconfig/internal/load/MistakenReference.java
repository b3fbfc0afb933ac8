package dev.layeredconfig.internal.load;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import dev.layeredconfig.internal.key.Spelling;
import dev.layeredconfig.internal.secrecy.Credentials;
import dev.layeredconfig.internal.stack.Resolved;
import dev.layeredconfig.internal.stack.Stack;
import dev.layeredconfig.internal.stack.Value;
import org.jspecify.annotations.Nullable;

import org.springframework.core.io.Resource;

/**
 * A placeholder that was meant to be a reference. Spring takes
 * {@code ${file:/run/secrets/pw}} for the key {@code file} with a default, so the path
 * becomes the password. {@code ${env:dev}} and {@code ${file:app.log}} are what they
 * seem.
 *
 * @param message the cause and the fix. It quotes nothing of the value, which may be a
 * secret after all
 * @param certain false if it could also be an honest default, is only part of the value,
 * or is a fallback that is not used
 */
public record MistakenReference(String message, boolean certain) {

	private static final List<String> SCHEMES = List.of("env", "file", "sops", "vault", "aws-sm", "aws-ssm", "gcp-sm",
			"azure-kv");

	private static final Pattern PLACEHOLDER = Pattern
		.compile("(?<!\\\\)\\$\\{([A-Za-z][\\w-]{1,20})([:@])(?=([^}]+)})");

	/** Finds the mistakes in a value as it is written. */
	public static Stream<MistakenReference> in(Value value, Stack stack) {
		// Log4j2 has lookups of this form.
		if (!(value.raw() instanceof String text) || !text.contains("${")
				|| (value.entry() != null && value.entry().isLiteral())
				|| value.name().startsWith("logging.pattern.")) {
			return Stream.empty();
		}
		boolean secret = value.secret() || Credentials.isNamedLikeOne(value.key().toString());
		return PLACEHOLDER.matcher(text)
			.results()
			.flatMap((match) -> Stream.ofNullable(
					match.group(2).equals("@") ? misspelt(match.group(1), match.group(3), stack.resolve(value), stack)
							: withColon(match.group(1), match.group(3), secret, stack.resolve(value), stack)));
	}

	/**
	 * Tells whether no value of a type could be meant. A path may well default to one.
	 */
	public boolean isCertainFor(Class<?> type) {
		return this.certain && type != Path.class && type != File.class && type != Resource.class;
	}

	private static @Nullable MistakenReference misspelt(String scheme, String target, Resolved resolved, Stack stack) {
		String meant = Spelling.closest(scheme, SCHEMES);
		boolean answered = stack.lookUp(scheme + "@" + target) != null
				|| stack.lookUp(scheme + "@" + target.split(":", 2)[0]) != null;
		// Shells export things like ${name@Q}.
		return (meant == null || meant.equals(scheme) || answered || target.matches("[A-Z]")) ? null
				: new MistakenReference(
						"has a reference with an unknown scheme, which is not fetched; did you mean ${" + meant
								+ "@...}?",
						resolved.asked().stream().anyMatch((name) -> name.startsWith(scheme + "@")));
	}

	private static @Nullable MistakenReference withColon(String scheme, String target, boolean secret,
			Resolved resolved, Stack stack) {
		if (!SCHEMES.contains(scheme) || stack.lookUp(scheme) != null || target.contains("://")) {
			return null;
		}
		boolean path = target.contains("/");
		boolean field = target.matches(".+#[\\w.-]+(\\|.*)?");
		boolean variable = target.matches("[A-Z][A-Z0-9_]*");
		boolean whole = resolved.asked().contains(scheme) && isWholeValue(target, String.valueOf(resolved.text()));
		boolean telling = switch (scheme) {
			case "env" -> variable && (Credentials.isNamedLikeOne(target) || (secret && stack.lookUp(target) != null));
			case "file" -> field || target.matches("(/var)?/run/secrets/.+");
			default -> field || (secret && (path || scheme.contains("-"))) || target.startsWith("arn:");
		};
		boolean likely = switch (scheme) {
			case "env" -> variable && ((secret && whole) || stack.lookUp(target) != null);
			case "file" -> target.contains("/secrets/") || (secret && whole && path);
			default -> path;
		};
		return !(telling || likely) ? null
				: new MistakenReference("has ${" + scheme + ":...}, which Spring takes for the key '" + scheme
						+ "' with a default, so the text after the colon is the value; write ${" + scheme + "@...}",
						telling && whole);
	}

	/** A target that has a placeholder of its own is known only up to that. */
	private static boolean isWholeValue(String target, String text) {
		int nested = target.indexOf("${");
		return (nested < 0) ? text.equals(target) : text.startsWith(target.substring(0, nested));
	}

}
