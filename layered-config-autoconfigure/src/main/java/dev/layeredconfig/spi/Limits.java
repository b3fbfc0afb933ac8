package dev.layeredconfig.spi;

import dev.layeredconfig.Problem;

/**
 * How much may be read: the {@code layered-config.limits.*} settings. Each check throws a
 * {@link SourceException} that names the setting to raise.
 *
 * @param size the most bytes in a file or value
 * @param keys the most keys in a layer
 * @param depth the deepest nesting
 */
public record Limits(long size, int keys, int depth) {

	public void checkSize(long bytes) {
		if (bytes > this.size) {
			throw exceeded("is larger than " + this.size + " bytes", "size");
		}
	}

	public void checkKeys(int count) {
		if (count > this.keys) {
			throw exceeded("has more than " + this.keys + " keys", "keys");
		}
	}

	public void checkDepth(int level) {
		if (level > this.depth) {
			throw exceeded("nests deeper than " + this.depth + " levels", "depth");
		}
	}

	private static SourceException exceeded(String what, String setting) {
		return new SourceException(Problem.Kind.LIMIT,
				what + "; if that is intended, raise layered-config.limits." + setting);
	}

}
