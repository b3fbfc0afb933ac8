package dev.layeredconfig.internal.stack;

import java.util.List;
import java.util.Locale;

import dev.layeredconfig.Problem;
import dev.layeredconfig.spi.Entry;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.source.ConfigurationPropertyName;

/**
 * What loading one location gave.
 *
 * @param name the location, without any secret that a placeholder put in it
 * @param entries what the provider gave; for a layer that is not readable, the keys that
 * it is known to hold
 * @param problem why it failed
 */
public record Layer(String name, LayerSpec spec, Status status, boolean remote, List<Entry> entries, long millis,
		@Nullable Problem problem) {

	/** Tells whether its values are placeholders for ones that could not be read. */
	boolean unreadable() {
		return this.status == Status.FAILED || this.status == Status.OFFLINE;
	}

	/** Tells whether it might hold a key, although it is not known to. */
	boolean mayHold(ConfigurationPropertyName key) {
		ConfigurationPropertyName mount = Names.of(this.spec.mount());
		return unreadable() && this.entries.isEmpty()
				&& (mount.isAncestorOf(key) || key.isAncestorOf(mount) || mount.equals(key));
	}

	/**
	 * How loading went.
	 */
	public enum Status {

		LOADED, NOT_FOUND, SKIPPED, OFFLINE, FAILED;

		@Override
		public String toString() {
			return name().toLowerCase(Locale.ROOT).replace('_', ' ');
		}

	}

}
