package dev.layeredconfig.oracle;

import java.util.Map;

/** How much an application has asked of the library. */
enum Mode {

	/** Plain Boot. */
	DISABLED(Map.of("layered-config.enabled", "false")),

	/** The library is on the class path, and nothing mentions it. */
	DORMANT(Map.of()),

	/** One setting, which changes no value. */
	OPTED_IN(Map.of("layered-config.timeout", "20s"));

	final Map<String, Object> settings;

	Mode(Map<String, Object> settings) {
		this.settings = settings;
	}

	/**
	 * An application that has opted in binds an {@code Optional} of an object from the
	 * keys below it, on purpose. Boot does not.
	 */
	boolean promisesBootsValuesFor(Sample sample) {
		return this != OPTED_IN || !sample.optionalObjects();
	}

}
