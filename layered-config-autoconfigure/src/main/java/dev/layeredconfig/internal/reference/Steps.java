package dev.layeredconfig.internal.reference;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;

import dev.layeredconfig.Problem;
import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

import org.springframework.util.StringUtils;

/**
 * Applies a reference's steps to its value.
 */
public record Steps(Extensions extensions, ToFile files) {

	private static final Set<String> BUILT_IN = Set.of(Reference.Step.DEFAULT, Reference.Step.OPTIONAL,
			Reference.Step.VERSION, Reference.Step.TO_FILE, "base64", "trim");

	/** Fails on a step that could never work, before anything is fetched. */
	public void check(Reference reference) {
		for (Reference.Step step : reference.steps()) {
			String name = step.name();
			if (!BUILT_IN.contains(name) && !this.extensions.steps().containsKey(name)) {
				Set<String> known = new TreeSet<>(BUILT_IN);
				known.addAll(this.extensions.steps().keySet());
				throw new SourceException(Problem.Kind.UNSUPPORTED,
						"has an unknown step; use one of " + known + ", or write \\| for a bar");
			}
			boolean version = name.equals(Reference.Step.VERSION);
			if ((version || name.equals(Reference.Step.DEFAULT)) && step.argument() == null) {
				throw new SourceException(Problem.Kind.MALFORMED, "the step needs a value: write |" + name + "=...");
			}
			if (version && Reference.LOCAL_SCHEMES.contains(reference.scheme())) {
				throw new SourceException(Problem.Kind.MALFORMED, "only stores have versions; remove |version=");
			}
		}
	}

	/**
	 * Runs the steps in order.
	 * @param isDefault whether the value is the default, which skips the steps before it
	 */
	public Entry apply(Reference reference, Entry value, boolean isDefault) {
		Entry result = value;
		boolean skipping = isDefault;
		for (Reference.Step step : reference.steps()) {
			skipping = skipping && !step.name().equals(Reference.Step.DEFAULT);
			if (!skipping) {
				result = apply(reference, step, result);
			}
		}
		return result;
	}

	private Entry apply(Reference reference, Reference.Step step, Entry value) {
		return switch (step.name()) {
			case Reference.Step.DEFAULT, Reference.Step.OPTIONAL, Reference.Step.VERSION -> value;
			case Reference.Step.TO_FILE -> Entry.of("",
					this.files.write(List.of(reference.toString(), reference.steps()), step.argument(), value.bytes())
						.toString())
				.asLiteral();
			case "trim" -> like(value, text(value, "trim").strip().getBytes(StandardCharsets.UTF_8));
			case "base64" -> like(value, base64(text(value, "base64")));
			default -> like(value, custom(step, value));
		};
	}

	private byte[] custom(Reference.Step step, Entry value) {
		try {
			return Objects.requireNonNull(this.extensions.steps().get(step.name()))
				.apply(value.bytes(), step.argument());
		}
		catch (RuntimeException ex) {
			// Whatever a step says, the secret was found: a default must not hide this.
			throw new SourceException(Problem.Kind.INVALID,
					"step " + step.name() + ": " + Failures.of(ex).getMessage());
		}
	}

	private static Entry like(Entry value, byte[] bytes) {
		Entry result = Entry.of("", bytes).withVersion(value.version());
		return value.isSecret() ? result.asSecret() : result;
	}

	private static String text(Entry value, String step) {
		String text = value.text();
		if (text == null) {
			throw new SourceException(Problem.Kind.INVALID, "is binary, and |" + step + " needs text; remove the step");
		}
		return text;
	}

	private static byte[] base64(String text) {
		try {
			return Base64.getDecoder().decode(StringUtils.trimAllWhitespace(text).replace('-', '+').replace('_', '/'));
		}
		catch (IllegalArgumentException ex) {
			throw new SourceException(Problem.Kind.INVALID, "is not Base64; remove |base64, or store it encoded");
		}
	}

	/** Carries out a {@code to-file} step. */
	public interface ToFile {

		Path write(Object reference, @Nullable String path, byte[] bytes);

	}
}
