package dev.layeredconfig.test;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.Problem;

/**
 * Checks an application's configuration as a profile would have it, without reading a
 * store or a key, making an application bean or opening a port. The machine's own
 * environment variables are left out. <pre>{@code
 * OfflineConfig.of(ShopApplication.class, "prod").assertValid();
 * OfflineConfig.ofEveryProfile(ShopApplication.class).assertValid();
 * }</pre>
 */
public final class OfflineConfig {

	private final Class<?> application;

	private final List<String> profiles;

	private final Map<String, Object> variables;

	private OfflineConfig(Class<?> application, List<String> profiles, Map<String, Object> variables) {
		this.application = application;
		this.profiles = profiles;
		this.variables = variables;
	}

	/**
	 * Names what to check.
	 * @param application the {@code @SpringBootApplication} class
	 * @param profiles the active profiles; none for those that the files name
	 * @return the configuration
	 */
	public static OfflineConfig of(Class<?> application, String... profiles) {
		return new OfflineConfig(application, List.of(profiles), Map.of());
	}

	/**
	 * Names every profile that the project's files know, and the default one.
	 * @param application the {@code @SpringBootApplication} class
	 * @return the profiles, each of which is checked by itself
	 */
	public static OfflineProfiles ofEveryProfile(Class<?> application) {
		return new OfflineProfiles(application, Set.of(), Map.of(), Map.of());
	}

	/**
	 * Adds an environment variable that the deployment will set.
	 * @param name the variable
	 * @param value a value of the right form
	 * @return a copy with that variable
	 */
	public OfflineConfig withVariable(String name, String value) {
		Map<String, Object> more = new HashMap<>(this.variables);
		more.put(name, value);
		return new OfflineConfig(this.application, this.profiles, more);
	}

	/**
	 * Runs the check.
	 * @throws AssertionError with the report, if there are problems
	 */
	public void assertValid() {
		List<Problem> problems = problems();
		if (!problems.isEmpty()) {
			throw new AssertionError(
					(this.profiles.isEmpty() ? "Without a profile" : "With the profiles " + this.profiles) + ", "
							+ this.application.getSimpleName() + " has "
							+ new InvalidConfigException(problems).getMessage());
		}
	}

	/**
	 * Runs the check.
	 * @return the problems; empty if the configuration is valid
	 */
	public List<Problem> problems() {
		return new OfflineRun(this.application, this.profiles, this.variables).problems();
	}

}
