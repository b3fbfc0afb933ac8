package dev.layeredconfig.internal.boot;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

import dev.layeredconfig.Subscription;
import dev.layeredconfig.internal.stack.EntriesPropertySource;
import dev.layeredconfig.internal.stack.Layer;
import dev.layeredconfig.internal.stack.Source;
import dev.layeredconfig.internal.stack.SourceInfo.Role;
import dev.layeredconfig.internal.stack.Stack;
import dev.layeredconfig.internal.stack.StandInSource;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.core.env.MutablePropertySources;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.SystemEnvironmentPropertySource;

/**
 * Puts a committed stack into the {@code Environment}, and knows which sources there are
 * ours.
 */
final class EnvironmentWriter {

	private final ConfigFiles files;

	private final ScopePropertySource first = new ScopePropertySource();

	private final Set<String> ours = new HashSet<>();

	EnvironmentWriter(ConfigFiles files) {
		this.files = files;
	}

	/**
	 * Returns the sources that we did not add, each as it was before its references were
	 * resolved.
	 */
	synchronized List<PropertySource<?>> othersSources() {
		return target().stream()
			.filter((source) -> !this.ours.contains(source.getName())
					&& !source.getName().equals(ScopePropertySource.NAME)
					&& !source.getName().equals(EarlyValues.SOURCE)
					&& !ConfigurationPropertySources.isAttachedConfigurationPropertySource(source))
			.<PropertySource<?>>map((source) -> (source instanceof StandInSource standIn) ? standIn.original() : source)
			.toList();
	}

	private MutablePropertySources target() {
		return this.files.environment().getPropertySources();
	}

	/** Puts the source that serves scopes first, after Boot's view of all sources. */
	synchronized ScopePropertySource placeScopes() {
		place(target().stream()
			.limit(1)
			.filter(ConfigurationPropertySources::isAttachedConfigurationPropertySource)
			.map(PropertySource::getName)
			.findFirst()
			.orElse(null), this.first);
		return this.first;
	}

	/**
	 * Adds, replaces and removes what differs between two stacks. Whatever others have
	 * changed meanwhile stays.
	 * @param visible tells whether a source belongs in the {@code Environment}
	 */
	synchronized void write(@Nullable Stack before, Stack after, boolean reread, Predicate<PropertySource<?>> visible) {
		String previous = placeScopes().getName();
		Set<String> stale = new HashSet<>(this.ours);
		stale.addAll(this.files.accept(after.sources().stream().map(Source::name).collect(Collectors.toSet()), reread));
		try (Subscription whole = this.first.answerFrom(after)) {
			for (Source source : after.sources()) {
				Layer layer = source.layer();
				if (!visible.test(source.original()) || (layer != null && layer.status() != Layer.Status.LOADED
						&& source.role() != Role.IMPORTED_LAYER)) {
					continue;
				}
				// A first stack may be older than the Environment, and has nothing to add
				// to it but our own sources.
				if (before != null || layer != null || source.forEnvironment() != source.original()) {
					put(previous, source, (before != null) ? before.source(source.name()) : null);
				}
				previous = target().contains(source.name()) ? source.name() : previous;
				stale.remove(source.name());
				PropertySource<?> guesses = guessesAsVariables(source);
				if (guesses != null) {
					this.ours.add(guesses.getName());
					place(previous, guesses);
					previous = guesses.getName();
					stale.remove(previous);
				}
			}
			stale.forEach(target()::remove);
			this.ours.removeAll(stale);
		}
	}

	private void put(String previous, Source source, @Nullable Source old) {
		String name = source.name();
		PropertySource<?> wanted = source.forEnvironment();
		boolean present = target().contains(name);
		if (source.original() instanceof EntriesPropertySource && source.role() != Role.IMPORTED_LAYER && !present) {
			this.ours.add(name);
		}
		boolean changed = (old == null || old.forEnvironment() != wanted) && target().get(name) != wanted;
		if (this.ours.contains(name) || (changed && (!present || this.files.isImported(name)))) {
			// Another library may have wrapped an unchanged source.
			place(previous, changed ? wanted : Objects.requireNonNullElse(target().get(name), wanted));
		}
		else if (changed) {
			target().replace(name, wanted);
		}
	}

	private void place(@Nullable String previous, PropertySource<?> source) {
		MutablePropertySources target = target();
		int wanted = (previous != null) ? target.precedenceOf(PropertySource.named(previous)) + 1 : 0;
		if (target.precedenceOf(source) == wanted) {
			target.replace(source.getName(), source);
		}
		else if (previous != null) {
			target.addAfter(previous, source);
		}
		else {
			target.addFirst(source);
		}
	}

	/**
	 * Boot enters a JavaBean's nested {@code problem-details} only if a source lists a
	 * key below it. Our guess for {@code ..._PROBLEM_DETAILS_ENABLED} is
	 * {@code problem.details.enabled}, so it is also served as a variable, for which Boot
	 * tries both.
	 */
	private static @Nullable PropertySource<?> guessesAsVariables(Source source) {
		Map<String, Object> variables = new HashMap<>();
		for (String key : (source.original() instanceof EntriesPropertySource entries)
				? entries.variables().guesses().values() : List.<String>of()) {
			Object value = source.forEnvironment().getProperty(key);
			if (value != null && key.matches("[a-z0-9]+(\\.[a-z0-9]+){3,}")) {
				variables.put(key.replace('.', '_').toUpperCase(Locale.ROOT), value);
			}
		}
		return variables.isEmpty() ? null
				: new SystemEnvironmentPropertySource(BootSourceNames.asVariables(source.name()), variables);
	}

	/** Takes all that we wrote out of the {@code Environment} again. */
	synchronized void withdraw() {
		this.ours.forEach(target()::remove);
		this.ours.clear();
		othersSources().forEach((original) -> target().replace(original.getName(), original));
		target().remove(this.first.getName());
	}

}
