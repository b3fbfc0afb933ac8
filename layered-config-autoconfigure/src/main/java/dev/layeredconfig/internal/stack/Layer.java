package dev.layeredconfig.internal.stack;

import java.util.List;
import java.util.Locale;

import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.Location;
import org.jspecify.annotations.Nullable;

import org.springframework.util.StringUtils;

/**
 * The result of loading one location.
 *
 * @param name the location, without any secret that a placeholder put in it
 * @param entries what the provider returned; for an unreadable layer, the keys that it is
 * known to hold
 * @param problem why it failed
 */
public record Layer(String name, Location location, Status status, boolean remote, List<Entry> entries, long millis,
		@Nullable Problem problem) {

	public String scheme() {
		return this.location.scheme();
	}

	/**
	 * Tells whether the location sets an option to a value, such as {@code secret=false}.
	 */
	public boolean has(String option, boolean value) {
		return String.valueOf(value).equalsIgnoreCase(this.location.options().get(option));
	}

	/** Returns the key under which the layer is mounted; empty for none. */
	public String prefix() {
		return StringUtils.trimTrailingCharacter(this.location.options().getOrDefault("prefix", ""), '.');
	}

	/** Tells whether its entries only stand in for values that were not read. */
	public boolean unreadable() {
		return this.status == Status.FAILED || this.status == Status.OFFLINE;
	}

	/** Tells whether it might hold a key, because nothing is known of its contents. */
	boolean mayHold(Key key) {
		return unreadable() && this.entries.isEmpty()
				&& (key.isAtOrBelow(Key.of(prefix())) || Key.of(prefix()).isBelow(key));
	}

	/** How loading went. */
	public enum Status {

		LOADED, NOT_FOUND, SKIPPED, OFFLINE, FAILED;

		@Override
		public String toString() {
			return name().toLowerCase(Locale.ROOT).replace('_', ' ');
		}

	}
}
