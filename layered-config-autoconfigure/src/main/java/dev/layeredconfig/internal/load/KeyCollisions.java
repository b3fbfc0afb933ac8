package dev.layeredconfig.internal.load;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

import dev.layeredconfig.internal.key.MalformedKey;
import dev.layeredconfig.internal.stack.Layer;
import dev.layeredconfig.spi.Entry;
import org.jspecify.annotations.Nullable;

/**
 * Warns when a rename or a variable's name gives two entries of one layer the same key,
 * and they have different values.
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
		compare(this.keys.put(key, entry), entry, key);
		compare(this.variables.get(key), entry, key);
	}

	/** Two variables are not compared here; {@link LayerMapping} has rules for them. */
	void checkVariable(Entry variable, String key) {
		this.variables.put(key, variable);
		compare(this.keys.get(key), variable, key);
	}

	private void compare(@Nullable Entry rival, Entry entry, String key) {
		if (rival != null && !rival.key().equals(entry.key()) && !Arrays.equals(rival.bytes(), entry.bytes())) {
			this.notices.warnOnce(this.layer.name() + ": " + describe(rival) + " and " + describe(entry) + " both set "
					+ MalformedKey.mask(key) + ", so only one of the values is used; remove one");
		}
	}

	private static String describe(Entry entry) {
		return MalformedKey.mask(entry.key()) + ((entry.origin() != null) ? " (" + entry.origin() + ")" : "");
	}

}
