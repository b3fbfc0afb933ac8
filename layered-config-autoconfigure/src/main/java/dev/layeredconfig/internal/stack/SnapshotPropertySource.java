package dev.layeredconfig.internal.stack;

import java.util.LinkedHashMap;

import org.jspecify.annotations.Nullable;

import org.springframework.boot.env.OriginTrackedMapPropertySource;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.util.ObjectUtils;

/** The values that another source listed at one moment. */
final class SnapshotPropertySource extends MapPropertySource implements StandInSource {

	private final EnumerablePropertySource<?> original;

	private SnapshotPropertySource(EnumerablePropertySource<?> original) {
		super(original.getName(), new LinkedHashMap<>());
		this.original = original;
		for (String name : original.getPropertyNames()) {
			Object value = read(name);
			if (value != null) {
				this.source.put(name, value);
			}
		}
	}

	/**
	 * Returns a source that no longer changes, or the source itself if it cannot list its
	 * keys.
	 */
	static PropertySource<?> of(PropertySource<?> source, boolean holdsVariables) {
		if (source instanceof EntriesPropertySource || (source instanceof OriginTrackedMapPropertySource file
				&& file.isImmutable() && file.getClass() == OriginTrackedMapPropertySource.class)) {
			return source;
		}
		if (holdsVariables && source instanceof SystemEnvironmentPropertySource variables) {
			return new VariablesPropertySource(variables, ResolvedReferences.NONE);
		}
		try {
			return (source instanceof EnumerablePropertySource<?> listed) ? new SnapshotPropertySource(listed) : source;
		}
		catch (UnsupportedOperationException | IllegalStateException ex) {
			// A composite says so when one of its parts cannot list its keys.
			return source;
		}
	}

	private @Nullable Object read(String name) {
		try {
			Object value = this.original.getProperty(name);
			return (value instanceof CharSequence text) ? loaded(text) : value;
		}
		catch (RuntimeException ex) {
			// Boot's binder, too, takes a value that cannot be read for unset.
			return null;
		}
	}

	/**
	 * A config tree reads a file when its text is first needed, and then keeps that text.
	 */
	@SuppressWarnings("ReturnValueIgnored")
	private static CharSequence loaded(CharSequence text) {
		text.length();
		return text;
	}

	@Override
	public PropertySource<?> original() {
		return this.original;
	}

	/** Some sources answer for names that they do not list, such as under a prefix. */
	@Override
	public @Nullable Object getProperty(String name) {
		Object value = this.source.get(name);
		Object unlisted = (value == null) ? this.original.getProperty(name) : null;
		return (unlisted == null || ObjectUtils.containsElement(this.original.getPropertyNames(), name)) ? value
				: unlisted;
	}

	@Override
	public boolean containsProperty(String name) {
		return getProperty(name) != null;
	}

	@Override
	public boolean isImmutable() {
		return true;
	}

}
