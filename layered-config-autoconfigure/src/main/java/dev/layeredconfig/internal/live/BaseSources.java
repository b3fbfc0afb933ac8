package dev.layeredconfig.internal.live;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;

import dev.layeredconfig.internal.load.FileStamp;
import dev.layeredconfig.internal.load.Load;
import dev.layeredconfig.internal.stack.Source;
import dev.layeredconfig.internal.stack.Stack;
import org.jspecify.annotations.Nullable;

/**
 * The sources that a configuration's layers are ranked among: an {@code Environment}'s,
 * or another configuration's.
 */
public interface BaseSources {

	/** Returns the sources as they are now, with Boot's files as they were last read. */
	List<Source> current();

	/** Prepares to load the layers that go with some sources. */
	Load load(List<Source> sources);

	/** Returns the active profiles, or else the default ones. */
	List<String> profiles();

	/**
	 * Reads the sources again, Boot's files and imports included.
	 * @param always whether to run Boot's loading even if no file has changed
	 */
	default Reading reread(boolean always) {
		List<Source> sources = current();
		return new Reading(sources, load(sources));
	}

	/**
	 * Stamps the places where Boot looks for its files, and tells whether a file differs
	 * from what is in use.
	 */
	default boolean beginWatching() {
		return false;
	}

	/** Remembers the sources at the end of a start that did not need the pipeline. */
	default void rememberStart() {
	}

	/** Returns the sources that were remembered, or else the current ones. */
	default List<Source> atStart() {
		return current();
	}

	/**
	 * Makes the {@code Environment} answer as a stack does.
	 * @param reread whether the stack comes from the last reading
	 */
	default void publish(@Nullable Stack before, Stack after, boolean reread) {
	}

	/** Returns the places where Boot last looked for its files, each as it was then. */
	default Map<Path, FileStamp> watched() {
		return Map.of();
	}

	/** Tells whether runtime overrides may be kept in the file that the settings name. */
	default boolean storesOverrides() {
		return false;
	}

	/** Sources, and the load of their layers. The caller discards the load. */
	record Reading(List<Source> sources, Load load) {
	}

}
