package dev.layeredconfig.internal.pipeline;

import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.stack.Resolved;
import org.jspecify.annotations.Nullable;

/**
 * The changed keys that something still uses with an earlier value. A key leaves when it
 * has that value again. Immutable.
 */
public record PendingRestart(Map<Key, StaleUse> uses) {

	static final PendingRestart NONE = new PendingRestart(Map.of());

	public Stream<Resolved> valuesInUse() {
		return this.uses.values().stream().flatMap((use) -> Stream.ofNullable(use.value()));
	}

	/** Returns the keys that no follower has passed on. */
	Stream<Key> unfollowed() {
		return this.uses.keySet().stream().filter((key) -> !Objects.requireNonNull(this.uses.get(key)).followed());
	}

	@Override
	public String toString() {
		return this.uses.keySet().toString();
	}

	/**
	 * An earlier value that is still in use.
	 *
	 * @param value null if the key was unset
	 * @param followed whether some other consumer has the new value
	 */
	record StaleUse(@Nullable Resolved value, boolean followed) {
	}

}
