package dev.layeredconfig.internal.bind;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.key.Spelling;
import dev.layeredconfig.internal.stack.Resolved;
import dev.layeredconfig.internal.stack.Source;
import dev.layeredconfig.internal.stack.SourceInfo;
import dev.layeredconfig.internal.stack.SourceInfo.Role;
import dev.layeredconfig.internal.stack.Stack;
import dev.layeredconfig.internal.stack.Value;
import dev.layeredconfig.spi.Entry;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;

/**
 * The sources that one bind has read: the stack's, and those made for defaults, held
 * values and JSON texts.
 */
public final class BindSources {

	private final Stack stack;

	private final Map<Object, Source> byPropertySource = new IdentityHashMap<>();

	private final Map<SourceInfo, Resolved> wholes = new IdentityHashMap<>();

	private final List<Source> parts = new ArrayList<>();

	private final List<Resolved> otherReads = new ArrayList<>();

	BindSources(Stack stack) {
		this.stack = stack;
		stack.sources().forEach(this::index);
	}

	private void index(Source source) {
		source.adapters().forEach((adapter) -> this.byPropertySource.put(adapter.getUnderlyingSource(), source));
	}

	/** Makes a stack of sources that stand outside the bind's own. */
	Stack add(List<Source> sources) {
		Stack added = this.stack.with(sources);
		added.sources().forEach(this::index);
		return added;
	}

	/** Adds a source of entries, with their keys below a prefix. */
	Source add(String name, Role role, Key prefix, List<Entry> entries) {
		return add(List.of(Source.of(name, role,
				entries.stream()
					.map((entry) -> entry.withKey(Spelling.join(prefix.toString(), entry.key())))
					.toList())))
			.sources()
			.get(0);
	}

	/** Records that a source's values were cut out of one value. */
	void noteParts(Source source, Resolved whole) {
		this.wholes.put(source.info(), wholeOf(whole));
		this.parts.add(source);
		index(source);
	}

	/** Returns the value that another was cut out of, or else that other one. */
	Resolved wholeOf(Resolved part) {
		return this.wholes.getOrDefault(part.value().source(), part);
	}

	/** Returns the stack's sources, and those that values were cut into. */
	public List<Source> withKeys() {
		return Stream.concat(this.stack.sources().stream(), this.parts.stream()).toList();
	}

	/**
	 * Returns the texts that Boot had resolved for no key, such as a default with a
	 * placeholder.
	 */
	public List<Resolved> otherReads() {
		return this.otherReads;
	}

	/**
	 * Returns the source behind one of the binder's sources, or behind a filtered view of
	 * one.
	 */
	@Nullable Source sourceOf(@Nullable ConfigurationPropertySource adapter) {
		return (adapter != null) ? this.byPropertySource.get(adapter.getUnderlyingSource()) : null;
	}

	List<Source> sourcesOf(List<ConfigurationPropertySource> adapters) {
		return adapters.stream().map(this::sourceOf).filter(Objects::nonNull).toList();
	}

	Value valueOf(ConfigurationPropertySource adapter, ConfigurationProperty property) {
		return (adapter instanceof SingleValueConfigurationPropertySource single) ? single.value()
				: Objects.requireNonNull(sourceOf(adapter)).valueOf(property);
	}

	String originOf(ConfigurationProperty property) {
		Source source = sourceOf(property.getSource());
		return (source != null) ? source.valueOf(property).origin() : String.valueOf(property.getOrigin());
	}

}
