package dev.layeredconfig.internal.stack;

import java.util.Locale;
import java.util.regex.Pattern;

import dev.layeredconfig.internal.format.Literals;
import dev.layeredconfig.internal.reference.Reference;
import dev.layeredconfig.internal.reference.Spans;
import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

/**
 * One distinct reference, and what became of it. In values it is replaced by a plain
 * placeholder for its id, so that no secret's text ever stands inside another template.
 */
final class Slot {

	private final String id;

	private final String written;

	private final boolean remote;

	private State state = State.OPEN;

	private @Nullable Reference filled;

	private @Nullable Entry entry;

	private boolean defaulted;

	/**
	 * Makes an open slot.
	 * @param written the text between the braces, with inner references replaced
	 * @param remote whether it stands in a source that came over the network
	 */
	Slot(String id, String written, boolean remote) {
		this.id = id;
		this.written = written;
		this.remote = remote;
	}

	String id() {
		return this.id;
	}

	String written() {
		return this.written;
	}

	boolean remote() {
		return this.remote;
	}

	State state() {
		return this.state;
	}

	boolean pending() {
		return this.state == State.OPEN || this.state == State.NEEDS_DEFAULT;
	}

	void become(State next) {
		this.state = next;
	}

	/** Notes the reference with its placeholders filled in, if none held a secret. */
	void showAs(Reference reference) {
		this.filled = reference;
	}

	void resolve(Entry result, boolean isDefault) {
		this.defaulted = isDefault;
		this.entry = result.asLiteral().at(isDefault ? "the default of " + this : toString());
		this.state = State.RESOLVED;
	}

	@Nullable Entry entry() {
		return this.entry;
	}

	/** Gives the scheme that gave the value, or null if the default did. */
	@Nullable String scheme() {
		String scheme = Spans.scheme(this.written, 0);
		return this.defaulted ? null : "sm".equals(scheme) ? "gcp-sm" : scheme;
	}

	/** Gives the result for Spring. One that was not fetched reads as it was written. */
	Object raw() {
		return LayerSource.raw(shown());
	}

	Value value(Level level) {
		return new Value(level, this.id, raw(), shown(), this);
	}

	private Entry shown() {
		return (this.entry != null) ? this.entry : Entry.of(this.id, "${" + this + "}").asLiteral().at(toString());
	}

	/** Hides what a source says of a secret name, which it may quote in any form. */
	SourceException printable(SourceException failure) {
		return (this.filled != null) ? failure
				: new SourceException(failure.kind(), failure.kind().name().toLowerCase(Locale.ROOT).replace('_', ' ')
						+ "; a secret is part of this reference, so the details are not shown");
	}

	@Override
	public String toString() {
		return (this.filled != null) ? this.filled.toString() : this.written.split("(?<!\\\\)\\|", 2)[0]
			.replaceAll(Pattern.quote(Literals.PREFIX) + "[\\w-]+", "...");
	}

	enum State {

		OPEN, NEEDS_DEFAULT, RESOLVED,

		/** Optional and not found, or skipped: the key that holds it counts as unset. */
		UNSET,

		/** Failed, or not read because the check is offline. */
		UNAVAILABLE

	}

}
