package dev.layeredconfig.test;

import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.Problem;

import org.springframework.util.Assert;

/**
 * Checks every profile of a project, as {@code OfflineConfig.of} checks one. <pre>{@code
 * OfflineConfig.ofEveryProfile(ShopApplication.class)
 *     .without("local")
 *     .withVariable("prod", "DATABASE_URL", "postgresql://db/shop")
 *     .assertValid();
 * }</pre>
 * <p>
 * The profiles are those of Boot's files and documents, of profile groups, and of the
 * files that a layer's <code>{profile}</code> matches. A profile that a group or an
 * include brings is checked only with what brings it. The name {@code default} stands for
 * a start that names no profile.
 */
public final class OfflineProfiles {

	private final Class<?> application;

	private final Set<String> leftOut;

	private final Map<String, Object> variables;

	private final Map<String, Map<String, Object>> variablesByProfile;

	OfflineProfiles(Class<?> application, Set<String> leftOut, Map<String, Object> variables,
			Map<String, Map<String, Object>> variablesByProfile) {
		this.application = application;
		this.leftOut = leftOut;
		this.variables = variables;
		this.variablesByProfile = variablesByProfile;
	}

	/**
	 * Leaves profiles out. A group that has one as a member still brings it.
	 * @param profiles profiles that the project has
	 * @return a copy without those profiles
	 */
	public OfflineProfiles without(String... profiles) {
		Set<String> more = new HashSet<>(this.leftOut);
		more.addAll(List.of(profiles));
		return new OfflineProfiles(this.application, more, this.variables, this.variablesByProfile);
	}

	/**
	 * Adds an environment variable that every deployment will set.
	 * @param name the variable
	 * @param value a value of the right form
	 * @return a copy with that variable
	 */
	public OfflineProfiles withVariable(String name, String value) {
		return new OfflineProfiles(this.application, this.leftOut, with(this.variables, name, value),
				this.variablesByProfile);
	}

	/**
	 * Adds an environment variable that is set wherever a profile is active. It wins over
	 * one that is given for all.
	 * @param profile a profile that the project has
	 * @param name the variable
	 * @param value a value of the right form
	 * @return a copy with that variable
	 */
	public OfflineProfiles withVariable(String profile, String name, String value) {
		return new OfflineProfiles(this.application, this.leftOut, this.variables, with(this.variablesByProfile,
				profile, with(this.variablesByProfile.getOrDefault(profile, Map.of()), name, value)));
	}

	private static <V> Map<String, V> with(Map<String, V> map, String key, V value) {
		Map<String, V> copy = new HashMap<>(map);
		copy.put(key, value);
		return copy;
	}

	/**
	 * Runs the checks.
	 * @throws AssertionError with the report of each profile that has problems
	 */
	public void assertValid() {
		Map<String, List<Problem>> checked = problems();
		Map<String, List<Problem>> failed = new LinkedHashMap<>(checked);
		failed.values().removeIf(List::isEmpty);
		if (!failed.isEmpty()) {
			StringBuilder report = new StringBuilder(
					"%s is not valid with %d of %d profiles: %s".formatted(this.application.getSimpleName(),
							failed.size(), checked.size(), String.join("; ", failed.keySet())));
			failed.forEach((profile, problems) -> report
				.append("\n\n" + profile + " has " + new InvalidConfigException(problems).getMessage()));
			throw new AssertionError(report.toString());
		}
	}

	/**
	 * Runs the checks.
	 * @return the problems of each profile that was checked, which are none for a valid
	 * one. Profiles that a document needs together share a name, such as {@code eu,prod}
	 * @throws IllegalArgumentException if a profile was named that the project lacks
	 */
	public Map<String, List<Problem>> problems() {
		ProfileGraph profiles = new ProfileFinder(this.variables).find();
		Stream.concat(this.leftOut.stream(), this.variablesByProfile.keySet().stream())
			.forEach((name) -> Assert.isTrue(profiles.names().contains(name),
					() -> "The project has no profile '" + name + "'; it has " + String.join(", ", profiles.names())));
		Map<String, List<Problem>> problems = new LinkedHashMap<>();
		for (List<String> start : profiles.starts()) {
			if (Collections.disjoint(start, this.leftOut)) {
				Map<String, Object> given = new HashMap<>(this.variables);
				profiles.activeWith(start)
					.forEach((profile) -> this.variablesByProfile.getOrDefault(profile, Map.of()).forEach(given::put));
				List<String> named = start.equals(List.of(ProfileGraph.DEFAULT)) ? List.of() : start;
				problems.put(String.join(",", start), new OfflineRun(this.application, named, given).problems());
			}
		}
		return problems;
	}

}
