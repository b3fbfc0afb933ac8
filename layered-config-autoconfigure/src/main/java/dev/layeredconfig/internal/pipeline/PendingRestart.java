package dev.layeredconfig.internal.pipeline;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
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

	/** Returns the keys that no follower has passed on. */
	Stream<Key> unfollowed() {
		return this.uses.keySet().stream().filter((key) -> !Objects.requireNonNull(this.uses.get(key)).followed());
	}

	PendingRestart after(List<Key> changed, Set<Key> followed, Generation before, Generation next) {
		OneTimeReaders readers = new OneTimeReaders(before, next);
		Map<Key, StaleUse> remaining = new HashMap<>(this.uses);
		for (Key key : Stream.concat(changed.stream(), unfollowed()).distinct().toList()) {
			StaleUse earlier = remaining.remove(key);
			Resolved inUse = (earlier != null) ? earlier.value() : before.stack().effective(key);
			Resolved now = next.stack().effective(key);
			boolean differs = (inUse != null) ? !inUse.isSameAs(now) : now != null;
			if (differs && (readers.cannotBeFollowed(key) || (!followed.contains(key) && readers.needsFollower(key)))) {
				remaining.put(key, new StaleUse(inUse, followed.contains(key)));
			}
		}
		return new PendingRestart(remaining);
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
