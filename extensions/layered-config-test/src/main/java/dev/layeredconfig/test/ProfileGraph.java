package dev.layeredconfig.test;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

import org.springframework.core.env.Profiles;
import org.springframework.util.StringUtils;

/** A project's profiles, and which of them bring others. */
final class ProfileGraph {

	/** Stands for a start that names no profile. */
	static final String DEFAULT = "default";

	/** Each further name in an expression doubles the combinations to try. */
	private static final int MOST_NAMES = 12;

	private final Set<String> names = new TreeSet<>(Set.of(DEFAULT));

	/** The profiles that mean something without another. */
	private final Set<String> single = new TreeSet<>();

	private final Set<List<String>> combinations = new LinkedHashSet<>();

	private final Map<String, Set<String>> members = new HashMap<>();

	private final Set<String> included = new LinkedHashSet<>();

	private final Set<String> unlessNamed = new LinkedHashSet<>();

	void add(String profile) {
		this.names.add(profile);
		this.single.add(profile);
	}

	void addGroup(String group, List<String> profiles) {
		add(group);
		this.names.addAll(profiles);
		this.members.computeIfAbsent(group, (name) -> new LinkedHashSet<>()).addAll(profiles);
	}

	/** Adds profiles that are active in every start. */
	void addIncluded(List<String> profiles) {
		this.names.addAll(profiles);
		this.included.addAll(profiles);
	}

	/** Adds profiles that are active in a start that names none. */
	void addUnlessNamed(List<String> profiles) {
		this.names.addAll(profiles);
		this.unlessNamed.addAll(profiles);
	}

	/**
	 * Adds the smallest sets of profiles that activate a document.
	 * @param expression such as {@code prod & (eu | us)}
	 */
	void addExpression(String expression) {
		Profiles condition = Profiles.of(expression);
		List<String> words = Stream.of(StringUtils.tokenizeToStringArray(expression, "()&|! "))
			.distinct()
			.sorted()
			.toList();
		this.names.addAll(words);
		List<List<String>> smallest = new ArrayList<>();
		for (int bits = 0; bits < 1 << Math.min(words.size(), MOST_NAMES); bits++) {
			BitSet chosen = BitSet.valueOf(new long[] { bits });
			List<String> active = chosen.stream().mapToObj(words::get).toList();
			if (condition.matches(active::contains) && smallest.stream().noneMatch(active::containsAll)) {
				smallest.add(active);
			}
		}
		smallest.stream().filter((active) -> active.size() > 1).forEach(this.combinations::add);
		// That leaves the names that suffice alone, and those that switch the document
		// off.
		words.stream()
			.filter((word) -> smallest.stream().noneMatch((active) -> active.size() > 1 && active.contains(word)))
			.forEach(this::add);
	}

	Set<String> names() {
		return this.names;
	}

	/**
	 * Returns the profiles to name in each start, so that all files and documents are
	 * read.
	 */
	List<List<String>> starts() {
		List<List<String>> starts = new ArrayList<>(List.of(List.of(DEFAULT)));
		this.single.stream()
			.filter((profile) -> !profile.equals(DEFAULT) && !isBroughtByAnother(profile))
			.forEach((profile) -> starts.add(List.of(profile)));
		// Groups that contain each other, and combinations that no group makes.
		Stream.concat(this.single.stream().map(List::of), this.combinations.stream()).forEach((profiles) -> {
			if (starts.stream().noneMatch((start) -> activeWith(start).containsAll(profiles))) {
				starts.add(profiles);
			}
		});
		return starts;
	}

	private boolean isBroughtByAnother(String profile) {
		return this.included.contains(profile) || this.members.entrySet()
			.stream()
			.anyMatch((group) -> !group.getKey().equals(profile) && group.getValue().contains(profile));
	}

	/**
	 * Returns the profiles of a start in Boot's order, with each group before its
	 * members.
	 */
	Set<String> activeWith(List<String> start) {
		Set<String> active = new LinkedHashSet<>();
		this.included.forEach((profile) -> activate(profile, active));
		start.forEach((profile) -> activate(profile, active));
		if (start.contains(DEFAULT)) {
			this.unlessNamed.forEach((profile) -> activate(profile, active));
		}
		return active;
	}

	private void activate(String profile, Set<String> active) {
		if (active.add(profile)) {
			this.members.getOrDefault(profile, Set.of()).forEach((member) -> activate(member, active));
		}
	}

}
