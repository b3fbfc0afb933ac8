package dev.layeredconfig.internal.stack;

import java.util.function.UnaryOperator;

import org.jspecify.annotations.Nullable;

/**
 * What a source is, apart from its values.
 *
 * @param variables whether Boot maps its names as it maps environment variables
 * @param scheme the kind of source, as {@code @OnlyFrom} names it
 * @param layer the layer that it was loaded from; null if it is not one of ours
 * @param origins describes where one of its keys was set
 */
public record SourceInfo(String name, Role role, boolean variables, String scheme, @Nullable Layer layer,
		UnaryOperator<String> origins) {
	/** What kind of source it is, which decides its rank and how far it is trusted. */
	public enum Role {

		/** Explicit values, scopes and runtime overrides. */
		OVERRIDE,
		/** Test properties. */
		TEST,
		/** Arguments, and whatever the application or a library added itself. */
		PROCESS,
		/** Values that Spring Cloud has decrypted. All of them are secret. */
		DECRYPTED,
		/** The JVM's system properties. */
		SYSTEM_PROPERTIES,
		/** The process's environment variables. */
		VARIABLES,
		/** The source of {@code random.*} values. */
		RANDOM,
		/** A local application file or import. */
		FILE,
		/** A local layer that {@code spring.config.import} lists. */
		IMPORTED_LAYER,
		/** A local layer that the settings list. */
		LAYER,
		/** A layer or import that comes over the network. */
		REMOTE,
		/**
		 * A jar's or a record's defaults, or {@code @Fixed} values that passed every
		 * check earlier.
		 */
		DEFAULTS;

		/**
		 * Tells whether the values belong to this process, and not to a file or store
		 * that other instances read too.
		 */
		public boolean isOfProcess() {
			return this != OVERRIDE && ordinal() < FILE.ordinal();
		}

		/** Tells whether such a source may hold the library's settings. */
		public boolean isTrusted() {
			return isOfProcess() || this == FILE;
		}

	}
}
