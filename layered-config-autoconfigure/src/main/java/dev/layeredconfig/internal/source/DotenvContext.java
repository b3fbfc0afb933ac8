package dev.layeredconfig.internal.source;

import java.util.List;

import dev.layeredconfig.spi.Entry;

/**
 * What a dotenv layer needs from a load besides the public load context.
 */
public interface DotenvContext {

	/** Returns the entries of the dotenv layers before this one, in order. */
	List<Entry> earlierDotenvEntries();

	/** Tells whether output masks a variable for its name, as with {@code API_TOKEN}. */
	boolean isNamedLikeCredential(String variable);

}
