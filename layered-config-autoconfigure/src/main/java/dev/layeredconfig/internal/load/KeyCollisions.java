package dev.layeredconfig.internal.load;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

import dev.layeredconfig.internal.format.DocumentMerger;
import dev.layeredconfig.internal.stack.Layer;
import dev.layeredconfig.spi.Entry;
import org.jspecify.annotations.Nullable;

/**
 * Warns when two keys of one layer are one key to Boot's binder, through their spelling
 * or through a rename, and have different values.
 */
final class KeyCollisions {

	private final Map<String, Entry> keys = new HashMap<>();

	private final Map<String, Entry> variables = new HashMap<>();

	private final Layer layer;

	private final Notices notices;

	KeyCollisions(Layer layer, Notices notices) {
		this.layer = layer;
		this.notices = notices;
	}

	/** Takes an entry as its provider gave it, and the key that it is mapped to. */
	void checkKey(Entry entry, String key) {
		String relaxed = DocumentMerger.relaxed(key);
		compare(this.keys.put(relaxed, entry), entry, key);
		compare(this.variables.get(relaxed), entry, key);
	}

	/** Two variables are not compared here; {@link LayerMapping} has rules for them. */
	void checkVariable(Entry variable, String key) {
		String relaxed = DocumentMerger.relaxed(key);
		this.variables.put(relaxed, variable);
		compare(this.keys.get(relaxed), variable, key);
	}

	private void compare(@Nullable Entry rival, Entry entry, String key) {
		if (rival != null && !rival.key().equals(entry.key()) && !Arrays.equals(rival.bytes(), entry.bytes())) {
			this.notices
				.warnOnce(this.layer.name() + ": " + describe(rival) + " and " + describe(entry) + " both set " + key
						+ ", so a property may get only one of the values; remove one, or, if they are keys of a map, "
						+ "write them in brackets");
		}
	}

	private static String describe(Entry entry) {
		return (entry.origin() != null) ? entry.key() + " (" + entry.origin() + ")" : entry.key();
	}

}
