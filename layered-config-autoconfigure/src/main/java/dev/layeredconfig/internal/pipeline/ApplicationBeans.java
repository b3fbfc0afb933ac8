package dev.layeredconfig.internal.pipeline;

import java.util.List;
import java.util.Map;

import dev.layeredconfig.internal.audit.Auditor;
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

	/** Returns the records that have a bean definition. */
	default List<Schema> records() {
		return List.of();
	}

	/** Returns the JavaBeans and constructor-bound classes that have one. */
	default List<Schema> classes() {
		return List.of();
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
