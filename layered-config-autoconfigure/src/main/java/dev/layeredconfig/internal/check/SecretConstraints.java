package dev.layeredconfig.internal.check;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Objects;
import java.util.regex.Pattern;

import dev.layeredconfig.Secret;
import dev.layeredconfig.spi.Entry;
import jakarta.validation.ConstraintValidator;
import jakarta.validation.ConstraintValidatorContext;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.NotEmpty;
import jakarta.validation.constraints.Size;
import org.jspecify.annotations.Nullable;

/**
 * Lets the constraints for text stand on a {@link Secret}. Found as services.
 */
public final class SecretConstraints {

	private SecretConstraints() {
	}

	/** Gives the text, with one character per byte if it is binary. */
	private static String text(Secret secret) {
		return Objects.requireNonNullElseGet(Entry.of("", secret.bytes()).text(),
				() -> new String(secret.bytes(), StandardCharsets.ISO_8859_1));
	}

	/**
	 * {@code @NotBlank}.
	 */
	public static final class Blankness implements ConstraintValidator<NotBlank, Secret> {

		@Override
		public boolean isValid(@Nullable Secret secret, ConstraintValidatorContext context) {
			return secret != null && !text(secret).isBlank();
		}

	}

	/**
	 * {@code @NotEmpty}.
	 */
	public static final class Emptiness implements ConstraintValidator<NotEmpty, Secret> {

		@Override
		public boolean isValid(@Nullable Secret secret, ConstraintValidatorContext context) {
			return secret != null && secret.bytes().length > 0;
		}

	}

	/**
	 * {@code @Size}.
	 */
	public static final class Length implements ConstraintValidator<Size, Secret> {

		private int min;

		private int max;

		@Override
		public void initialize(Size size) {
			this.min = size.min();
			this.max = size.max();
		}

		@Override
		public boolean isValid(@Nullable Secret secret, ConstraintValidatorContext context) {
			return secret == null || (text(secret).length() >= this.min && text(secret).length() <= this.max);
		}

	}

	/**
	 * {@code @Pattern}.
	 */
	public static final class Form implements ConstraintValidator<jakarta.validation.constraints.Pattern, Secret> {

		private Pattern pattern = Pattern.compile("");

		@Override
		public void initialize(jakarta.validation.constraints.Pattern form) {
			this.pattern = Pattern.compile(form.regexp(),
					Arrays.stream(form.flags()).mapToInt((flag) -> flag.getValue()).reduce(0, (a, b) -> a | b));
		}

		@Override
		public boolean isValid(@Nullable Secret secret, ConstraintValidatorContext context) {
			return secret == null || this.pattern.matcher(text(secret)).matches();
		}

	}

}
