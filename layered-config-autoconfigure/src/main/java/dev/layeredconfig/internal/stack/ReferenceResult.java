package dev.layeredconfig.internal.stack;

import java.util.List;

import dev.layeredconfig.internal.reference.FileContents;
import dev.layeredconfig.spi.Entry;
import org.jspecify.annotations.Nullable;

/**
 * What became of one reference.
 *
 * @param label the reference as it may be printed
 * @param scheme the scheme that supplied the value; null if the default did
 * @param entry the value; null if it failed, or was not fetched
 * @param open whether nothing has asked for it yet
 * @param unset whether the key that holds the reference counts as unset
 * @param files what its {@code to-file} steps wrote
 */
public record ReferenceResult(String label, @Nullable String scheme, @Nullable Entry entry, boolean open, boolean unset,
		List<FileContents> files) {
	/** Returns the value, or the reference's own text if there is none. */
	Entry entryOrText() {
		return (this.entry != null) ? this.entry : Entry.of("", "${" + this.label + "}").asLiteral().at(this.label);
	}
}
