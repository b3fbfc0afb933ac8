package dev.layeredconfig.internal.load;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;

import dev.layeredconfig.internal.format.Literals;
import dev.layeredconfig.internal.reference.FileContents;
import dev.layeredconfig.internal.reference.Reference;
import dev.layeredconfig.internal.reference.ReferenceScanner;
import dev.layeredconfig.internal.stack.ReferenceResult;
import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

/**
 * One distinct reference while it is being resolved. A stack only ever sees its
 * {@link #result}.
 */
final class PendingReference {

	private static final Pattern FIRST_STEP = Pattern.compile("(?<!\\\\)\\|");

	private static final Pattern MARKER = Pattern.compile(Pattern.quote(Literals.PREFIX) + "[\\w-]+");

	/** The text between the braces, with inner references replaced by their ids. */
	final String written;

	/** Whether it stands in a source that came over the network. */
	final boolean remote;

	final List<FileContents> files = new ArrayList<>();

	State state = State.OPEN;

	/**
	 * The reference with its placeholders filled in; null if one of them held a secret.
	 */
	@Nullable Reference printable;

	private @Nullable Entry entry;

	private boolean defaulted;

	PendingReference(String written, boolean remote) {
		this.written = written;
		this.remote = remote;
	}

	boolean isOpen() {
		return this.state == State.OPEN || this.state == State.NEEDS_DEFAULT;
	}

	void resolve(Entry value, boolean isDefault) {
		this.defaulted = isDefault;
		this.entry = value.asLiteral().at(isDefault ? "the default of " + this : toString());
		this.state = State.RESOLVED;
	}

	String scheme() {
		String scheme = Objects.requireNonNull(ReferenceScanner.scheme(this.written, 0));
		return scheme.equals("sm") ? "gcp-sm" : scheme;
	}

	ReferenceResult result() {
		return new ReferenceResult(toString(), this.defaulted ? null : scheme(), this.entry, isOpen(),
				this.state == State.UNSET, List.copyOf(this.files));
	}

	/**
	 * Hides a store's message if a secret is part of the name, which it may quote in any
	 * form.
	 */
	SourceException withoutSecretName(SourceException failure) {
		return (this.printable != null) ? failure
				: new SourceException(failure.kind(), failure.kind().name().toLowerCase(Locale.ROOT).replace('_', ' ')
						+ "; a secret is part of this reference, so the details are not shown");
	}

	@Override
	public String toString() {
		return (this.printable != null) ? this.printable.toString()
				: MARKER.matcher(FIRST_STEP.split(this.written, 2)[0]).replaceAll("...");
	}

	enum State {

		OPEN, NEEDS_DEFAULT, RESOLVED,
		/** Optional and not found, or skipped: the key that holds it counts as unset. */
		UNSET,
		/** Failed, or not read because the check is offline. */
		UNAVAILABLE

	}

}
