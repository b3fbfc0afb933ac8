package dev.layeredconfig;

import java.util.Map;
import java.util.ServiceLoader;

import org.springframework.core.env.Environment;
import org.springframework.core.task.TaskDecorator;

/**
 * The application's configuration as it is now. It is a bean, and is not for users to
 * implement. Keys are full names everywhere, and values passed in are plain text or typed
 * objects, never placeholders. <pre>{@code
 * ShopProperties shop = config.get(ShopProperties.class);
 *
 * try (ConfigScope scope = config.override(Map.of("shop.workers", 2))) {
 *     orders.process();
 * }
 * }</pre>
 */
public interface LayeredConfig {

	/**
	 * Gives the configuration of an environment, with or without an application context.
	 * An environment that no {@code SpringApplication} prepared gets its application
	 * files and layers added by the first call. <pre>{@code
	 * ShopProperties shop = LayeredConfig.of(new StandardEnvironment()).get(ShopProperties.class);
	 * }</pre>
	 * @param environment a configurable environment
	 * @return the same instance for each call with that environment
	 */
	static LayeredConfig of(Environment environment) {
		return ServiceLoader.load(Factory.class, LayeredConfig.class.getClassLoader())
			.findFirst()
			.orElseThrow(() -> new IllegalStateException(
					"META-INF/services of layered-config-autoconfigure is missing; merge service files when shading"))
			.of(environment);
	}

	/**
	 * Gives a record's current value, with this thread's scopes.
	 * @param <T> the record type
	 * @param type a {@code @ConfigurationProperties} record or class
	 * @return the value
	 * @throws InvalidConfigException if the record is first asked for here, and is
	 * invalid
	 */
	<T> T get(Class<T> type);

	/**
	 * Gives a record with some values replaced for this call alone.
	 * @param <T> the record type
	 * @param type a {@code @ConfigurationProperties} record or class
	 * @param explicit the values by key
	 * @return the value
	 * @throws InvalidConfigException if a key is unknown or the result is invalid
	 */
	<T> T get(Class<T> type, Map<String, ?> explicit);

	/**
	 * Does what {@link #get(Class, Map)} does, but returns the problems.
	 * @param <T> the record type
	 * @param type a {@code @ConfigurationProperties} record or class
	 * @param explicit the values by key
	 * @return the value or the problems
	 */
	<T> Checked<T> check(Class<T> type, Map<String, ?> explicit);

	/**
	 * Gives a handle that follows reloads and scopes.
	 * @param <T> the record type
	 * @param type a {@code @ConfigurationProperties} record or class
	 * @return the handle
	 */
	<T> Live<T> live(Class<T> type);

	/**
	 * Gives all records as they are now, with this thread's scopes.
	 * @return records of one generation
	 */
	Snapshot snapshot();

	/**
	 * Makes a separate view with more layers on top. It follows this configuration's
	 * reloads, has scopes and overrides of its own, and leaves the {@code Environment}
	 * alone.
	 * @param locations the layers, later over earlier
	 * @return the view
	 * @throws InvalidConfigException if a layer does not load
	 */
	LayeredConfig withLayers(String... locations);

	/**
	 * Overrides values on this thread until the scope is closed. Scopes nest.
	 * @param values the values by key
	 * @return the scope, to be closed on this thread
	 * @throws InvalidConfigException if a key is unknown or a record would be invalid
	 */
	ConfigScope override(Map<String, ?> values);

	/**
	 * Gives a decorator that runs each task in the scopes of the thread that submitted
	 * it. Declared as a bean, it applies to Boot's task executor.
	 * @return the decorator
	 */
	TaskDecorator taskDecorator();

	/**
	 * Tells where a key's value came from, and what it shadows.
	 * @param key the key
	 * @return the explanation, with secrets masked
	 */
	Explanation explain(String key);

	/**
	 * Reads every source again, and takes the result whole or not at all.
	 * @return what changed, or the problems
	 */
	Reload reload();

	/**
	 * Tells what runtime overrides would change, and changes nothing.
	 * @param desired overrides to set; a null value removes one, and those not named stay
	 * @return the plan
	 */
	Plan plan(Map<String, ?> desired);

	/**
	 * Carries out a plan, whole or not at all. Applying it again changes nothing. A plan
	 * made before a later change is refused.
	 * @param plan a plan of this configuration
	 * @return what changed, or the problems
	 */
	Reload apply(Plan plan);

	/**
	 * How {@link LayeredConfig#of} finds the implementation. Not for users to call or
	 * implement.
	 */
	interface Factory {

		LayeredConfig of(Environment environment);

	}

}
