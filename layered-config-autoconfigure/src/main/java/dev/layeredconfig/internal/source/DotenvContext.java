package dev.layeredconfig.internal.source;

import java.util.Map;

import dev.layeredconfig.spi.Entry;

/**
 * What a dotenv layer needs from a load besides the public load context.
 */
public interface DotenvContext {

	/** Returns the variables of the dotenv layers that are listed before this one. */
	Map<String, Entry> earlierDotenvVariables();

	/** Tells whether output masks a variable for its name, as with {@code API_TOKEN}. */
	boolean isNamedLikeCredential(String variable);

}
