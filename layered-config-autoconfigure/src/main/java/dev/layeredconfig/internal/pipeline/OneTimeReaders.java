package dev.layeredconfig.internal.pipeline;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

import dev.layeredconfig.internal.check.SslBundleCheck;
import dev.layeredconfig.internal.check.TypeChecker;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.key.KeySet;
import dev.layeredconfig.internal.schema.ClassProperty;
import dev.layeredconfig.internal.schema.Schema;
import dev.layeredconfig.internal.stack.Resolved;
import dev.layeredconfig.internal.stack.Stack;
import org.jspecify.annotations.Nullable;

import org.springframework.util.function.SingletonSupplier;

/** Tells which keys are read once, at the start, and by whom. */
final class OneTimeReaders {

	private static final Key FILES = Key.of("spring.config");

	private final Generation before;

	private final Generation next;

	private final Consumers consumers;

	private final SingletonSupplier<KeySet> injected;

	OneTimeReaders(Generation before, Generation next) {
		this.before = before;
		this.next = next;
		ApplicationBeans beans = next.inputs().targets().beans();
		this.consumers = beans.consumers();
		this.injected = SingletonSupplier.of(() -> new KeySet(beans.injectedValues()
			.stream()
			.filter((value) -> this.consumers.isPlainSingleton(value.bean()))
			.flatMap((value) -> before.stack().resolve("", value.text()).asked().stream())
			.map(Key::of)
			.toList()));
	}

	/** Returns what waits for a restart once a change is committed. */
	PendingRestart pendingAfter(List<Key> changed, Set<Key> followed) {
		Map<Key, PendingRestart.StaleUse> remaining = new HashMap<>(this.before.pending().uses());
		for (Key key : Stream.concat(changed.stream(), this.before.pending().unfollowed()).distinct().toList()) {
			PendingRestart.StaleUse earlier = remaining.remove(key);
			Resolved inUse = (earlier != null) ? earlier.value() : this.before.stack().effective(key);
			Resolved now = this.next.stack().effective(key);
			boolean differs = (inUse != null) ? !inUse.isSameAs(now) : now != null;
			if (differs && (cannotBeFollowed(key) || (!followed.contains(key) && needsFollower(key, inUse)))) {
				remaining.put(key, new PendingRestart.StaleUse(inUse, followed.contains(key)));
			}
		}
		return new PendingRestart(remaining);
	}

	/** Tells whether a key has a reader that no follower reaches. */
	private boolean cannotBeFollowed(Key key) {
		return this.injected.obtain().contains(key) || isInAStaleBundle(key)
				|| readersOf(key).anyMatch(this.consumers::feedsAnotherDataSource);
	}

	/** None of Boot's clients takes an updated bundle, and not every web server does. */
	private boolean isInAStaleBundle(Key key) {
		int position = SslBundleCheck.BUNDLES.size() + 1;
		if (!key.isBelow(SslBundleCheck.BUNDLES) || key.size() <= position) {
			return false;
		}
		Key name = key.slice(position, position + 1);
		return isNamedBelow("spring", name)
				|| this.consumers.keepsOldBundle(name.toString(), isNamedBelow("server", name));
	}

	private boolean isNamedBelow(String prefix, Key bundle) {
		Stack stack = this.next.stack();
		return stack.sources()
			.stream()
			.flatMap((source) -> source.keysBelow(Key.of(prefix)).stream())
			.filter((user) -> user.size() > 2 && user.from(user.size() - 2).equals(Key.of("ssl.bundle")))
			.map(stack::effective)
			.anyMatch((used) -> used != null && Key.of(String.valueOf(used.text())).equals(bundle));
	}

	/**
	 * Tells whether a key reaches its reader only if a follower passes it on. An injected
	 * record is meant to keep its values, unless one of them will expire.
	 */
	private boolean needsFollower(Key key, @Nullable Resolved inUse) {
		if (key.isBelow(FILES) || (key.isBelow(TypeChecker.LOG_LEVELS) && this.consumers.rebindsJavaBeans()
				&& this.next.stack().find(key) != null)) {
			return false;
		}
		List<Schema> readers = readersOf(key).toList();
		boolean expires = inUse != null
				&& inUse.values().anyMatch((value) -> this.before.inputs().load().leases().isOriginOf(value.origin()));
		return readers.isEmpty() ? isInBootsMetadata(key)
				: readers.stream()
					.anyMatch((type) -> this.consumers.isBoundOnce(type)
							|| (expires && type.creation() == Schema.Creation.BOUND_CONSTRUCTOR
									&& this.consumers.isInjectedIntoASingleton(type)));
	}

	private Stream<Schema> readersOf(Key key) {
		return this.next.types().all().filter((type) -> reads(type, key));
	}

	private static boolean reads(Schema type, Key key) {
		return key.isBelow(type.prefix())
				&& (type.type().isInterface() || new KeySet(ClassProperty.allOf(type.root().type())
					.stream()
					.map((property) -> type.prefix().append(property.key()))
					.toList()).covers(key));
	}

	private boolean isInBootsMetadata(Key key) {
		return key.isBoots() && new KeySet(this.next.types()
			.descriptions()
			.metadata()
			.properties()
			.stream()
			.filter((property) -> !property.isRemoved())
			.map((property) -> Key.of(property.name()))
			.toList()).covers(key);
	}

}
