package dev.layeredconfig.internal.pipeline;

import java.util.List;

import dev.layeredconfig.Follower;
import dev.layeredconfig.internal.schema.Schema;
import dev.layeredconfig.internal.settings.Settings;

import org.springframework.boot.context.properties.bind.Binder;

/**
 * What a running application's beans do with a changed value. The defaults stand for
 * having no beans.
 */
public interface Consumers {

	Consumers NONE = new Consumers() {
	};

	/**
	 * Returns the application's followers and, if it has opted in, ours.
	 * @param running reads the values that their clients have
	 */
	default List<Follower> followers(Binder running, Settings.Follow settings) {
		return List.of();
	}

	/**
	 * Tells whether Spring Cloud rebinds JavaBeans and sets log levels after a change.
	 */
	default boolean rebindsJavaBeans() {
		return false;
	}

	/** Tells whether a type's bean exists, and what is made from it keeps its values. */
	default boolean isBoundOnce(Schema type) {
		return false;
	}

	/** Tells whether a singleton was given a type's bean. */
	default boolean isInjectedIntoASingleton(Schema type) {
		return false;
	}

	/** Tells whether a data source that is no Hikari pool was made from a type's bean. */
	default boolean feedsAnotherDataSource(Schema type) {
		return false;
	}

	/** Tells whether a bean exists, and is never made again. */
	default boolean isPlainSingleton(String bean) {
		return false;
	}

	/**
	 * Tells whether an SSL bundle has a user that takes no updates.
	 * @param served whether the web server uses it
	 */
	default boolean keepsOldBundle(String name, boolean served) {
		return false;
	}

}
