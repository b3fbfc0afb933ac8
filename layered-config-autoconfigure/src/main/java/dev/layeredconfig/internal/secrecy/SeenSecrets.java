package dev.layeredconfig.internal.secrecy;

import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.Queue;
import java.util.Set;
import java.util.function.Supplier;

/**
 * The secrets of an application over time. One that was replaced or rejected may still be
 * valid, and is just what a client quotes when its login fails.
 */
public final class SeenSecrets {

	/** Bounds the memory of an application whose secrets rotate for years. */
	private static final int MOST_REPLACED = 10_000;

	private final Queue<Supplier<SecretTexts>> unread = new ArrayDeque<>();

	/** The most recently seen come last. */
	private final Set<String> texts = new LinkedHashSet<>();

	private volatile SecretMatcher matcher = SecretMatcher.NONE;

	private volatile boolean stale;

	/** Adds the secrets of one moment, which are not read until they are needed. */
	public synchronized void add(Supplier<SecretTexts> secrets) {
		this.unread.add(secrets);
		this.stale = true;
	}

	public SecretMatcher matcher() {
		if (this.stale) {
			catchUp();
		}
		return this.matcher;
	}

	public synchronized void clear() {
		this.unread.clear();
		this.texts.clear();
		this.matcher = SecretMatcher.NONE;
	}

	private synchronized void catchUp() {
		boolean grown = false;
		while (!this.unread.isEmpty()) {
			Set<String> current = read(this.unread.remove());
			for (String text : current) {
				grown |= !this.texts.remove(text);
				this.texts.add(text);
			}
			Iterator<String> oldest = this.texts.iterator();
			while (this.texts.size() > current.size() + MOST_REPLACED) {
				oldest.next();
				oldest.remove();
			}
		}
		if (grown) {
			this.matcher = new SecretMatcher(this.texts);
		}
		this.stale = false;
	}

	private static Set<String> read(Supplier<SecretTexts> secrets) {
		try {
			return secrets.get().all();
		}
		catch (RuntimeException ex) {
			// A property source that throws must not take the log of that failure with
			// it.
			return Set.of();
		}
	}

}
