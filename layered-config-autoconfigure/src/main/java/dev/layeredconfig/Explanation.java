package dev.layeredconfig;

import java.util.List;

import org.jspecify.annotations.Nullable;

/**
 * Why a key has its value. Secrets are masked.
 *
 * @param key the key
 * @param winner the value in effect, which may be the default; null if there is none
 * @param shadowed the values that lost, highest first
 * @param steps the placeholders and references that the winner went through, in order
 * @param defaultValue the record's default; null if it has none
 * @param secret whether the value is masked
 */
public record Explanation(String key, @Nullable Candidate winner, List<Candidate> shadowed, List<Step> steps,
		@Nullable String defaultValue, boolean secret) {

	public Explanation {
		shadowed = List.copyOf(shadowed);
		steps = List.copyOf(steps);
	}

	/**
	 * One layer's value for the key.
	 *
	 * @param layer the layer's name
	 * @param origin the file and line, or the variable
	 * @param value the value
	 */
	public record Candidate(String layer, String origin, String value) {
	}

	/**
	 * A placeholder or reference on the way to the value.
	 *
	 * @param expression as written, such as <code>${db.host}</code>
	 * @param origin what answered it
	 */
	public record Step(String expression, String origin) {
	}

}
