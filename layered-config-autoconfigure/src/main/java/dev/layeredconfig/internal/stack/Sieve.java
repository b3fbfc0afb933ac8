package dev.layeredconfig.internal.stack;

import java.util.BitSet;
import java.util.Collection;
import java.util.Iterator;
import java.util.function.Predicate;
import java.util.stream.Stream;

import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertyState;
import org.springframework.boot.context.properties.source.IterableConfigurationPropertySource;

/**
 * Answers at once for names that a source cannot hold, which is what most sources say of
 * most names. Boot would parse and map every key of the source to find that out.
 */
final class Sieve implements IterableConfigurationPropertySource {

	private final IterableConfigurationPropertySource source;

	/**
	 * A bit for each key, and each start of a key, by a hash that no spelling changes.
	 */
	private final BitSet hashes = new BitSet();

	private final int mask;

	Sieve(IterableConfigurationPropertySource source, Collection<String> keys) {
		this.source = source;
		this.mask = Integer.highestOneBit(keys.size() * 128 + 256) - 1;
		for (String key : keys) {
			int hash = 0;
			for (int i = 0; i < key.length(); i++) {
				if (!counts(key.charAt(i))) {
					this.hashes.set(slot(hash));
				}
				hash = mix(hash, key.charAt(i));
			}
			this.hashes.set(slot(hash));
		}
	}

	private static boolean counts(char given) {
		char c = Character.toLowerCase(given);
		return (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9');
	}

	private static int mix(int hash, char c) {
		return counts(c) ? hash * 131 + Character.toLowerCase(c) : hash;
	}

	private int slot(int hash) {
		int spread = hash * 0x9E3779B9;
		return (spread ^ (spread >>> 15)) & this.mask;
	}

	/** Tells whether there may be a key at or below a name. */
	boolean mayHold(ConfigurationPropertyName name) {
		String text = name.toString();
		int hash = 0;
		for (int i = 0; i < text.length(); i++) {
			hash = mix(hash, text.charAt(i));
		}
		return hash == 0 || this.hashes.get(slot(hash));
	}

	@Override
	public @Nullable ConfigurationProperty getConfigurationProperty(ConfigurationPropertyName name) {
		return mayHold(name) ? this.source.getConfigurationProperty(name) : null;
	}

	@Override
	public ConfigurationPropertyState containsDescendantOf(ConfigurationPropertyName name) {
		return mayHold(name) ? this.source.containsDescendantOf(name) : ConfigurationPropertyState.ABSENT;
	}

	@Override
	public Stream<ConfigurationPropertyName> stream() {
		return this.source.stream();
	}

	@Override
	public Iterator<ConfigurationPropertyName> iterator() {
		return this.source.iterator();
	}

	@Override
	public IterableConfigurationPropertySource filter(Predicate<ConfigurationPropertyName> filter) {
		return this.source.filter(filter);
	}

	@Override
	public @Nullable Object getUnderlyingSource() {
		return this.source.getUnderlyingSource();
	}

}
