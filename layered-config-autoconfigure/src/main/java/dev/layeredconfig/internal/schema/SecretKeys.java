package dev.layeredconfig.internal.schema;

import java.security.PrivateKey;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

import dev.layeredconfig.Secret;
import dev.layeredconfig.annotation.RenamedFrom;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.key.KeySet;

import org.springframework.core.ResolvableType;
import org.springframework.util.ConcurrentReferenceHashMap;

/**
 * Tells which keys bind to {@link Secret} or {@link PrivateKey} in some properties type.
 * The types are followed only as far as a key leads, so large JavaBeans cost nothing up
 * front.
 */
public final class SecretKeys {

	public static final SecretKeys NONE = new SecretKeys(List.of(), List.of());

	/**
	 * Generic types can nest without end. A type that leads to more than this many others
	 * counts as holding a secret.
	 */
	private static final int MOST_TYPES = 2000;

	private static final Map<ResolvableType, List<Root>> MEMBERS = new ConcurrentReferenceHashMap<>();

	private static final Map<ResolvableType, Boolean> CONTAINS_SECRET = new ConcurrentReferenceHashMap<>();

	private final List<Root> roots;

	private final List<Key> names;

	private final KeySet named;

	SecretKeys(List<Root> roots, List<Key> names) {
		this.roots = roots;
		this.names = names;
		this.named = new KeySet(names);
	}

	/** Returns these keys, and some more that are secret by name. */
	public SecretKeys and(List<Key> more) {
		return new SecretKeys(this.roots, Stream.concat(this.names.stream(), more.stream()).toList());
	}

	/** Tells whether a key sets a secret, or an element of a list or map of secrets. */
	public boolean isSecret(Key key) {
		return this.named.contains(key) || matches(key, false);
	}

	/**
	 * Tells whether a value at a key is secret. Beyond {@link #isSecret}, that goes for
	 * one text, such as JSON, that fills a whole object with a secret in it.
	 */
	public boolean isSecretWithValue(Key key) {
		return this.named.contains(key) || matches(key, true);
	}

	private boolean matches(Key key, boolean wholeObjects) {
		for (Root root : this.roots) {
			int end = endOf(root.prefix(), key, 0);
			// Most records have no secret, which is quicker to find out once than for
			// each key.
			if (end >= 0 && (!root.type().toClass().isRecord() || containsSecret(root.type()))
					&& (end < key.size() || root.takesText()) && matches(root.type(), key, end, wholeObjects)) {
				return true;
			}
		}
		return false;
	}

	private static boolean matches(ResolvableType type, Key key, int position, boolean wholeObjects) {
		ResolvableType element = ClassProperty.elementOf(type);
		if (isSecretType(type)) {
			return true;
		}
		if (position == key.size()) {
			return wholeObjects && containsSecret(type);
		}
		if (element != null) {
			return matches(element, key, (type.toClass() == Optional.class) ? position : position + 1, wholeObjects);
		}
		return membersOf(type).stream().anyMatch((member) -> {
			int end = endOf(member.prefix(), key, position);
			return end >= 0 && matches(member.type(), key, end, wholeObjects);
		});
	}

	/**
	 * Returns where a name that starts at a position in a key ends, or -1 if it is not
	 * there.
	 */
	private static int endOf(Key name, Key key, int position) {
		if (name.isEmpty()) {
			return position;
		}
		boolean possible = position < key.size()
				&& (name.word(0).startsWith(key.word(position)) || key.word(position).startsWith(name.word(0)));
		return possible ? key.endOfSameLetters(position, name) : -1;
	}

	/**
	 * Tells whether a type is a secret, or a list, map or {@code Optional} of secrets.
	 */
	static boolean isSecretType(ResolvableType type) {
		Class<?> inner = ClassProperty.innermost(type).toClass();
		return inner == Secret.class || PrivateKey.class.isAssignableFrom(inner);
	}

	static boolean containsSecret(ResolvableType type) {
		return CONTAINS_SECRET.computeIfAbsent(type, SecretKeys::searchForSecret);
	}

	private static boolean searchForSecret(ResolvableType start) {
		Set<String> seen = new HashSet<>();
		Deque<ResolvableType> open = new ArrayDeque<>(List.of(start));
		while (!open.isEmpty()) {
			ResolvableType type = ClassProperty.innermost(open.remove());
			if (isSecretType(type) || seen.size() > MOST_TYPES) {
				return true;
			}
			if (seen.add(type.toString())) {
				membersOf(type).forEach((member) -> open.add(member.type()));
			}
		}
		return false;
	}

	/**
	 * Lists the keys directly inside a type. The variants of a sealed type share its key.
	 */
	private static List<Root> membersOf(ResolvableType type) {
		return MEMBERS.computeIfAbsent(type, (absent) -> readMembers(type).toList());
	}

	private static Stream<Root> readMembers(ResolvableType type) {
		Class<?> raw = type.toClass();
		if (raw.isSealed() && raw.isInterface()) {
			return Arrays.stream(raw.getPermittedSubclasses())
				.map((variant) -> new Root(Key.EMPTY, ResolvableType.forClass(variant)));
		}
		return ClassProperty.allOf(type).stream().flatMap((property) -> {
			RenamedFrom renamed = OurAnnotations.areWithin(raw)
					? Declaration.annotationOf(raw, property, RenamedFrom.class) : null;
			return Stream
				.concat(Stream.of(property.key()), Stream.ofNullable(renamed).map((old) -> Key.of(old.value())))
				.map((key) -> new Root(key, property.type()));
		});
	}

	/**
	 * A type, and the key that it is bound from.
	 *
	 * @param takesText false for a properties type, which Boot binds only from the keys
	 * below its prefix
	 */
	record Root(Key prefix, ResolvableType type, boolean takesText) {
		Root(Key prefix, ResolvableType type) {
			this(prefix, type, true);
		}
	}

}
