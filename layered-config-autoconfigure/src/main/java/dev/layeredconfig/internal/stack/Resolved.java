package dev.layeredconfig.internal.stack;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

import dev.layeredconfig.Problem;
import dev.layeredconfig.spi.Entry;
import org.jspecify.annotations.Nullable;

/**
 * A value with its placeholders followed.
 *
 * @param content the text, or a typed value; null if it is binary
 * @param exact the entry whose whole value this is, which has the bytes
 * @param trail the values that placeholders reached, in order
 * @param asked every name that was looked up, found or not
 * @param fault why the placeholders could not all be followed
 */
public record Resolved(Value value, @Nullable Object content, @Nullable Entry exact, List<Hop> trail,
		List<String> asked, @Nullable Fault fault) {

	/** Gives the value and all that it pulled in. */
	public Stream<Value> values() {
		return Stream.concat(Stream.of(this.value), this.trail.stream().map(Hop::value));
	}

	public @Nullable String text() {
		return (this.content != null) ? this.content.toString() : null;
	}

	/** Tells whether some part could not be read, which is reported elsewhere. */
	public boolean unavailable() {
		return this.value.isUnavailable() || this.trail.stream().anyMatch((hop) -> hop.value().isUnavailable());
	}

	/** Gives the values at the ends of the trail, from which the text really comes. */
	public List<Value> ends() {
		List<Value> ends = values().filter((each) -> !each.isTemplate()).toList();
		return ends.isEmpty() ? List.of(values().reduce(this.value, (first, last) -> last)) : ends;
	}

	/** Gives something that is equal for equal values. */
	public Object identity() {
		return (this.content != null) ? this.content.toString()
				: ByteBuffer.wrap((this.exact != null) ? this.exact.bytes() : new byte[0]);
	}

	/**
	 * Gives the store's version of each secret in this value, or "" where it has none.
	 */
	public List<String> secretVersions() {
		return values().map(Value::entry)
			.filter((entry) -> entry != null && entry.isSecret())
			.map((entry) -> Objects.requireNonNullElse(Objects.requireNonNull(entry).version(), ""))
			.toList();
	}

	@Override
	public String toString() {
		return this.value.key();
	}

	/**
	 * One placeholder, and what answered it.
	 */
	public record Hop(String placeholder, Value value) {

		public String expression() {
			Slot slot = this.value.slot();
			return "${" + ((slot != null) ? slot : this.placeholder) + "}";
		}

	}

	/**
	 * A placeholder that leads nowhere, in a circle, or too far.
	 */
	public record Fault(Problem.Kind kind, String message) {
	}

}
