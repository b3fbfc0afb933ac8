package dev.layeredconfig.internal.pipeline;

import java.util.List;
import java.util.Map;

import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.audit.Auditor;
import dev.layeredconfig.internal.check.InjectedValue;
import dev.layeredconfig.internal.convert.BinderCustomizations;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.schema.Schema;
import org.jspecify.annotations.Nullable;

/**
 * What the pipeline needs to know of an application context. The defaults stand for
 * having none.
 */
public interface ApplicationBeans {

	ApplicationBeans NONE = new ApplicationBeans() {
	};

	/**
	 * Returns the records, and the classes with our annotations that can be made without
	 * Spring.
	 */
	default List<Schema> records() {
		return List.of();
	}

	/** Returns the other properties types. */
	default List<Schema> classes() {
		return List.of();
	}

	/** Tells whether the start has yet to create a class's bean, and will. */
	default boolean isCreatedAtStart(Schema type) {
		return false;
	}

	default boolean isCreatedAtStart(String bean) {
		return false;
	}

	/**
	 * Tells whether a type belongs to one of Spring's projects, and not to the
	 * application.
	 */
	default boolean isSprings(Schema type) {
		return false;
	}

	default List<InjectedValue> injectedValues() {
		return List.of();
	}

	default boolean startsWebServer() {
		return false;
	}

	/** Tells whether the application has SSL bundles that no key defines. */
	default boolean addsSslBundles() {
		return false;
	}

	/** Returns the problems that were put off from before the context existed. */
	default List<Problem> earlierProblems() {
		return List.of();
	}

	default Consumers consumers() {
		return Consumers.NONE;
	}

	default boolean hasOptedIn() {
		return false;
	}

	/** Returns the application's converters and validators, and creates those beans. */
	default BinderCustomizations customizations() {
		return BinderCustomizations.NONE;
	}

	/** Returns the records that have been injected without being part of a generation. */
	default List<Class<?>> recordsInUse() {
		return List.of();
	}

	/**
	 * Has Boot make a record's bean now, if it would make one later, so that a generation
	 * can take it over.
	 */
	default void createBean(Class<?> type) {
	}

	/** Returns a record's bean, if that was made outside any generation. */
	default @Nullable ExistingBean existingBean(Class<?> type) {
		return null;
	}

	/** Returns what finds the keys that have no effect in this application. */
	default @Nullable Auditor auditor() {
		return null;
	}

	/** Tells whether a {@code @Value} has asked for a key. */
	default boolean injects(Key key) {
		return false;
	}

	/**
	 * A bean, and the values that it was bound from.
	 */
	record ExistingBean(Object instance, Map<Key, String> inputs) {
	}

}
