package dev.layeredconfig.internal.stack;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;

import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.key.VariableNames;
import dev.layeredconfig.internal.schema.SecretKeys;
import dev.layeredconfig.internal.secrecy.Credentials;
import dev.layeredconfig.internal.stack.SourceInfo.Role;
import dev.layeredconfig.spi.Entry;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertyState;
import org.springframework.boot.origin.PropertySourceOrigin;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.SystemEnvironmentPropertySource;

/**
 * Anything that is ranked in the stack, ours or Boot's, as it was at one moment.
 * Immutable.
 *
 * @param original the property source that this was taken from, which may have changed
 * since
 * @param forEnvironment the original with its references resolved
 * @param written the snapshot of the original
 * @param resolved the snapshot with its references resolved
 */
public record Source(SourceInfo info, PropertySource<?> original, PropertySource<?> forEnvironment, SourceIndex written,
		SourceIndex resolved, ResolvedReferences references, SecretKeys secretKeys) {

	/** The name of the source that a record's own default stands in. */
	public static final String DEFAULT = "default";

	/** Takes a snapshot of a property source. */
	public static Source of(SourceInfo info, PropertySource<?> original) {
		SourceIndex written = new SourceIndex(SnapshotPropertySource.of(original, info.variables()));
		return new Source(info, original, original, written, written, ResolvedReferences.NONE, SecretKeys.NONE);
	}

	/** Makes a source of entries that is no layer. */
	public static Source of(Role role, EntriesPropertySource entries) {
		return of(new SourceInfo(entries.getName(), role, false, entries.getName(), null, (key) -> entries.getName()),
				entries);
	}

	public static Source of(String name, Role role, List<Entry> entries) {
		return of(role, new EntriesPropertySource(name, entries, Map.of()));
	}

	/**
	 * Returns this source as it was written, under a newer description. It shares the
	 * index.
	 */
	public Source describedAs(SourceInfo newer) {
		return new Source(newer, this.original, this.original, this.written, this.written, ResolvedReferences.NONE,
				this.secretKeys);
	}

	public Source with(ResolvedReferences results) {
		return new Source(this.info, this.original, apply(results, this.original), this.written,
				new SourceIndex(apply(results, this.written.source())), results, this.secretKeys);
	}

	private PropertySource<?> apply(ResolvedReferences results, PropertySource<?> source) {
		return this.info.variables() ? new VariablesPropertySource((SystemEnvironmentPropertySource) source, results)
				: new ResolvedReferencesPropertySource((EnumerablePropertySource<?>) source, results);
	}

	/**
	 * Returns this source as a binder would see it if some keys were spelled otherwise.
	 * @param newNames the new spellings, by the source's own
	 */
	public Source withNames(Map<String, String> newNames) {
		return new Source(this.info, this.original, this.forEnvironment, this.written,
				new SourceIndex(
						new RenamedKeysPropertySource((EnumerablePropertySource<?>) this.resolved.source(), newNames)),
				this.references, this.secretKeys);
	}

	/** Returns the name under which a binder sees one of the source's own names. */
	public String boundName(String name) {
		return (this.resolved.source() instanceof RenamedKeysPropertySource renamed) ? renamed.newName(name) : name;
	}

	Source with(SecretKeys keys) {
		return new Source(this.info, this.original, this.forEnvironment, this.written, this.resolved, this.references,
				keys);
	}

	public String name() {
		return this.info.name();
	}

	public Role role() {
		return this.info.role();
	}

	public @Nullable Layer layer() {
		return this.info.layer();
	}

	/** Returns the values as written, by the source's own spelling of their keys. */
	public Map<String, ?> contents() {
		return this.written.contents();
	}

	/** Tells whether another source has the same values as written, in the same order. */
	public boolean hasSameContents(Source other) {
		return this.written == other.written
				|| List.copyOf(contents().entrySet()).equals(List.copyOf(other.contents().entrySet()));
	}

	/** Returns the values that hold placeholders or references, as written. */
	public Map<String, String> templates() {
		return this.written.templates();
	}

	/** Returns the source as Boot's binder reads it. */
	public List<ConfigurationPropertySource> adapters() {
		return this.resolved.adapters();
	}

	/** Returns the key that one of the source's own names stands for. */
	public Key keyOf(String name) {
		return Key.of(this.info.variables() ? VariableNames.plainKey(name) : name);
	}

	public List<Key> keysBelow(Key prefix) {
		return this.resolved.keysBelow(prefix);
	}

	/** Returns the source's own names that have the same first segment as a prefix. */
	public Collection<String> namesStartingLike(Key prefix) {
		return this.written.namesStartingLike(prefix);
	}

	/** Tells whether this source has a value at or below a key. */
	public boolean holds(Key key) {
		return adapters().stream().anyMatch((adapter) -> holds(adapter, key));
	}

	public static boolean holds(ConfigurationPropertySource adapter, Key key) {
		return adapter.containsDescendantOf(key.name()) == ConfigurationPropertyState.PRESENT
				|| adapter.getConfigurationProperty(key.name()) != null;
	}

	/** Finds a value in any spelling. */
	public @Nullable Value find(Key key) {
		for (ConfigurationPropertySource adapter : adapters()) {
			ConfigurationProperty property = adapter.getConfigurationProperty(key.name());
			if (property != null) {
				return valueOf(property);
			}
		}
		return null;
	}

	/** Finds a value by the source's own spelling. */
	public @Nullable Value get(String name) {
		Object served = this.resolved.source().getProperty(name);
		return (served != null) ? value(name, served) : null;
	}

	/** Describes a property that one of the {@link #adapters} returned. */
	public Value valueOf(ConfigurationProperty property) {
		return value((property.getOrigin() instanceof PropertySourceOrigin origin) ? origin.getPropertyName()
				: property.getName().toString(), property.getValue());
	}

	private Value value(String asked, Object served) {
		String name = (this.resolved.source() instanceof RenamedKeysPropertySource renamed) ? renamed.oldName(asked)
				: asked;
		ReferenceResult reference = references().results().get(name);
		if (reference != null) {
			Entry entry = reference.entryOrText();
			return new Value(this.info, name, Key.of(name), served, served, entry, reference, reference.files(),
					entry.isSecret());
		}
		EntriesPropertySource entries = (this.original instanceof EntriesPropertySource own) ? own : null;
		Entry entry = (entries != null) ? entries.entry(name) : null;
		String spelled = (entry != null) ? entry.key() : name;
		Key key = keyOf(spelled);
		boolean secret = (entry != null && entry.isSecret()) || role() == Role.DECRYPTED || Credentials
			.isOurs(key) || this.written.isWrappedSecret(spelled) || (!key.isEmpty()
					&& ("".equals(served) ? this.secretKeys.isSecret(key) : this.secretKeys.isSecretWithValue(key)));
		return new Value(this.info, spelled, key,
				Objects.requireNonNullElse(references().template(this.original, name), served), served, entry, null,
				(entries != null) ? entries.files(spelled) : List.of(), secret);
	}

	/** The property sources would print their values. */
	@Override
	public String toString() {
		return name();
	}

}
