package dev.layeredconfig.internal.stack;

import java.util.List;
import java.util.Objects;

import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.reference.FileContents;
import dev.layeredconfig.spi.Entry;
import org.jspecify.annotations.Nullable;

/**
 * What one source holds for one key.
 *
 * @param name the key as the source spells it
 * @param raw the value, with a placeholder in the place of each reference
 * @param served the value as Spring is given it
 * @param entry the layer's or reference's entry; null for one of Boot's sources
 * @param reference the reference that this is the result of, if any
 * @param files the files that it names and that a {@code to-file} step wrote
 */
public record Value(SourceInfo source, String name, Key key, Object raw, Object served, @Nullable Entry entry,
		@Nullable ReferenceResult reference, List<FileContents> files, boolean secret) {
	public boolean isTemplate() {
		return (this.entry == null || !this.entry.isLiteral()) && this.raw instanceof String text
				&& text.contains("${");
	}

	/** Tells whether this stands in for a value that could not be read, or was not. */
	public boolean isUnavailable() {
		if (this.reference != null) {
			return this.reference.entry() == null;
		}
		Layer layer = this.source.layer();
		return layer != null && layer.unreadable()
				&& (layer.status() == Layer.Status.FAILED || (this.entry != null && this.entry.isSecret()));
	}

	/** Names the kind of source, as {@code @OnlyFrom} does. */
	public String scheme() {
		String ofReference = (this.reference != null) ? this.reference.scheme() : null;
		return (ofReference != null) ? ofReference : this.source.scheme();
	}

	/** Returns the file and line, the variable, the reference, or the source's name. */
	public String origin() {
		return (this.entry != null) ? Objects.requireNonNullElse(this.entry.origin(), this.source.name())
				: this.source.origins().apply(this.name);
	}

	@Override
	public String toString() {
		return this.name;
	}
}
