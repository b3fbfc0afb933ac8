package dev.layeredconfig.internal.source;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

import dev.layeredconfig.internal.format.Text;
import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.Limits;

/**
 * Collects the files of one {@code dir:} layer as secret entries, and checks the limits.
 */
final class ValueFileCollector {

	private static final Pattern VARIABLE = Pattern.compile("[A-Z_][A-Z0-9_]*+");

	private final List<Entry> entries = new ArrayList<>();

	private final Limits limits;

	private long size;

	ValueFileCollector(Limits limits) {
		this.limits = limits;
	}

	void add(String key, byte[] bytes, String origin) {
		this.size += bytes.length;
		this.limits.checkSize(this.size);
		this.limits.checkKeys(this.entries.size() + 1);
		Entry entry = Entry.of(key, bytes, Text.value(bytes)).asSecret().at(origin);
		this.entries.add(VARIABLE.matcher(key).matches() ? entry.asVariable() : entry);
	}

	/** Returns an action that removes every entry added after this call. */
	Runnable savepoint() {
		int count = this.entries.size();
		long size = this.size;
		return () -> {
			this.entries.subList(count, this.entries.size()).clear();
			this.size = size;
		};
	}

	List<Entry> entries() {
		return List.copyOf(this.entries);
	}

}
