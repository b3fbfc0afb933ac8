package dev.layeredconfig.internal.pipeline;

import java.util.List;
import java.util.stream.Stream;

import dev.layeredconfig.internal.check.SslBundleCheck;
import dev.layeredconfig.internal.check.TypeChecker;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.key.KeySet;
import dev.layeredconfig.internal.schema.ClassProperty;
import dev.layeredconfig.internal.schema.Schema;
import dev.layeredconfig.internal.stack.Stack;

import org.springframework.util.function.SingletonSupplier;

/** Tells which keys are read once, at the start, and by whom. */
final class OneTimeReaders {

	private static final List<Key> BOOTS_PREFIXES = Stream.of("spring", "server", "management", "logging")
		.map(Key::of)
		.toList();

	private static final Key FILES = Key.of("spring.config");

	private final Generation next;

	private final ApplicationBeans beans;

	private final SingletonSupplier<KeySet> injected;

	OneTimeReaders(Generation before, Generation next) {
		this.next = next;
		this.beans = next.inputs().targets().beans();
		this.injected = SingletonSupplier.of(() -> new KeySet(this.beans.injectedValues()
			.stream()
			.filter((value) -> this.beans.isPlainSingleton(value.bean()))
			.flatMap((value) -> before.stack().resolve("", value.text()).asked().stream())
			.map(Key::of)
			.toList()));
	}

	/** Tells whether a key has a reader that no follower reaches. */
	boolean cannotBeFollowed(Key key) {
		return this.injected.obtain().contains(key) || isInAClientsBundle(key);
	}

	/** Only the web servers take an updated bundle. */
	private boolean isInAClientsBundle(Key key) {
		int name = SslBundleCheck.BUNDLES.size() + 1;
		Stack stack = this.next.stack();
		return key.isBelow(SslBundleCheck.BUNDLES) && key.size() > name && stack.sources()
			.stream()
			.flatMap((source) -> source.keysBelow(Key.of("spring")).stream())
			.filter((user) -> user.size() > 3 && user.from(user.size() - 2).equals(Key.of("ssl.bundle")))
			.map(stack::effective)
			.anyMatch((used) -> used != null && Key.of(String.valueOf(used.text())).equals(key.slice(name, name + 1)));
	}

	/** Tells whether a key reaches its reader only if a follower passes it on. */
	boolean needsFollower(Key key) {
		if (key.isBelow(FILES) || (key.isBelow(TypeChecker.LOG_LEVELS) && this.beans.rebindsJavaBeans()
				&& this.next.stack().find(key) != null)) {
			return false;
		}
		List<Schema> readers = this.next.types().all().filter((type) -> reads(type, key)).toList();
		return readers.isEmpty() ? isInBootsMetadata(key) : readers.stream().anyMatch(this.beans::isBoundOnce);
	}

	private static boolean reads(Schema type, Key key) {
		return key.isBelow(type.prefix())
				&& (type.type().isInterface() || new KeySet(ClassProperty.allOf(type.root().type())
					.stream()
					.map((property) -> type.prefix().append(property.key()))
					.toList()).covers(key));
	}

	private boolean isInBootsMetadata(Key key) {
		return BOOTS_PREFIXES.stream().anyMatch(key::isBelow) && new KeySet(this.next.types()
			.descriptions()
			.metadata()
			.properties()
			.stream()
			.filter((property) -> !property.isRemoved())
			.map((property) -> Key.of(property.name()))
			.toList()).covers(key);
	}

}
