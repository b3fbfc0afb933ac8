package dev.layeredconfig.internal.stack;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;

import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.reference.FileContents;
import dev.layeredconfig.spi.Entry;
import org.jspecify.annotations.Nullable;

/**
 * A value with its placeholders expanded.
 *
 * @param content the text, or a typed value; null if it is binary
 * @param exact the entry that makes up the whole value, which has its bytes
 * @param trail the values that the placeholders reached, in order
 * @param asked every name that a placeholder looked up, found or not
 * @param fault why not all placeholders could be expanded
 */
public record Resolved(Value value, @Nullable Object content, @Nullable Entry exact, List<Hop> trail,
		List<String> asked, @Nullable Fault fault) {

	/** Returns the value and all that it pulled in. */
	public Stream<Value> values() {
		return this.trail.isEmpty() ? Stream.of(this.value)
				: Stream.concat(Stream.of(this.value), this.trail.stream().map(Hop::value));
	}

	public @Nullable String text() {
		return (this.content != null) ? this.content.toString() : null;
	}

	/** Returns the text, or the bytes in hexadecimal if there is none. */
	public String textOrHex() {
		return Objects.requireNonNullElseGet(text(), () -> HexFormat.of().formatHex(bytes()));
	}

	public byte[] bytes() {
		return (this.exact != null) ? this.exact.bytes()
				: Objects.requireNonNullElse(text(), "").getBytes(StandardCharsets.UTF_8);
	}

	/** Tells whether the value is secret, or pulled a secret in. */
	public boolean secret() {
		return anyValue(Value::secret);
	}

	/** Tells whether some part could not be read, which is reported elsewhere. */
	public boolean unavailable() {
		return anyValue(Value::isUnavailable);
	}

	/**
	 * Returns the reference as written, if the value is just one that was not fetched.
	 */
	public @Nullable String unfetchedReference() {
		return (unavailable() && this.trail.size() == 1 && this.trail.get(0).expression().equals(text())) ? text()
				: null;
	}

	/** Most values pull in no other, and need no stream. */
	public boolean anyValue(Predicate<Value> test) {
		return this.trail.isEmpty() ? test.test(this.value) : values().anyMatch(test);
	}

	/** Returns the files that the value names and that {@code to-file} steps wrote. */
	public List<FileContents> files() {
		return this.trail.isEmpty() ? this.value.files() : values().flatMap((each) -> each.files().stream()).toList();
	}

	/** Returns the values at the ends of the trail, from which the text really comes. */
	public List<Value> ends() {
		List<Value> ends = values().filter((each) -> !each.isTemplate()).toList();
		return ends.isEmpty() ? List.of(values().reduce(this.value, (first, last) -> last)) : ends;
	}

	/**
	 * Tells whether binding another value would give the same, wherever that one came
	 * from.
	 */
	public boolean isSameAs(@Nullable Resolved other) {
		if (other == null || !files().equals(other.files())) {
			return false;
		}
		if (this.content instanceof byte[] own) {
			return other.content instanceof byte[] theirs && Arrays.equals(own, theirs);
		}
		boolean scalar = this.content == null || this.content instanceof CharSequence || this.content instanceof Number
				|| this.content instanceof Boolean;
		return Objects.equals(text(), other.text()) && Arrays.equals(bytes(), other.bytes())
				&& (scalar || Objects.equals(this.content, other.content));
	}

	@Override
	public String toString() {
		return this.value.name();
	}

	/** One placeholder, and the value that answered it. */
	public record Hop(String placeholder, Value value) {
		public String expression() {
			ReferenceResult reference = this.value.reference();
			return "${" + ((reference != null) ? reference.label() : this.placeholder) + "}";
		}
	}

	/** Why a placeholder leads nowhere, in a circle, or too far. */
	public record Fault(Problem.Kind kind, String message) {
	}
}
