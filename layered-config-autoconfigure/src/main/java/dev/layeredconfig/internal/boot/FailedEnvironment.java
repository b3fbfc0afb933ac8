package dev.layeredconfig.internal.boot;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

import dev.layeredconfig.internal.application.ApplicationConfig;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.pipeline.Generation;
import dev.layeredconfig.internal.schema.SecretKeys;
import dev.layeredconfig.internal.secrecy.Credentials;
import dev.layeredconfig.internal.secrecy.SecretTexts;
import dev.layeredconfig.internal.settings.Settings;
import dev.layeredconfig.internal.stack.Redaction;
import dev.layeredconfig.internal.stack.Resolved;
import dev.layeredconfig.internal.stack.Source;
import dev.layeredconfig.internal.stack.SourceInfo;
import dev.layeredconfig.internal.stack.Stack;
import dev.layeredconfig.internal.stack.Value;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.origin.Origin;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.PropertySource;

/**
 * What can still be told from the environment of a start that has failed: where a key was
 * set, and what must not be printed. It loads nothing.
 */
public final class FailedEnvironment {

	private final Stack stack;

	private final Redaction redaction;

	public FailedEnvironment(ConfigurableEnvironment environment) {
		ApplicationConfig config = ScopePropertySource.configOf(environment);
		Generation generation = (config != null) ? config.current().peek() : null;
		Stack known = (generation != null) ? generation.stack() : new Stack(List.of(), SecretKeys.NONE,
				Settings.DEFAULTS.limits().forReading(), new ConcurrentHashMap<>());
		List<Source> sources = new ArrayList<>(known.sources());
		for (PropertySource<?> source : environment.getPropertySources()) {
			if (known.source(source.getName()) == null && source instanceof EnumerablePropertySource<?>
					&& !(source instanceof ScopePropertySource)) {
				sources.add(Source.of(BootSourceNames.describe(source, false), source));
			}
		}
		this.stack = known.with(sources);
		this.redaction = new Redaction(this.stack);
	}

	public boolean isSecret(String key) {
		Resolved value = this.stack.effective(Key.of(key));
		return Credentials.isNamedLikeOne(key) || (value != null && this.redaction.masks(Key.of(key), value));
	}

	/** Returns where a key's value was set, or null if it has none. */
	public @Nullable String originOf(String key) {
		Value value = this.stack.find(Key.of(key));
		return (value != null) ? value.origin() : null;
	}

	/** Returns the file and line that Boot gives, or else where the key was set. */
	public @Nullable String originOf(String key, @Nullable Origin boots) {
		String line = BootSourceNames.lineOf(boots);
		return (line != null) ? line : originOf(key);
	}

	/** Returns the keys whose value is some text, as it is written or resolved. */
	public List<String> keysWithValue(String text) {
		return values().filter((value) -> this.stack.wins(value.source(), value.key()))
			.filter((value) -> text.equals(value.raw().toString()) || text.equals(this.stack.resolve(value).text()))
			.map((value) -> value.key().toString())
			.distinct()
			.toList();
	}

	/**
	 * Makes an exception's message safe to print. The properties types may not be known
	 * yet, so the values of all the application's own keys are masked too. None of Boot's
	 * is secret by its type.
	 * @return null if it quotes part of a secret
	 */
	public @Nullable String scrub(String message) {
		List<String> secrets = new ArrayList<>();
		List<String> mayBeSecret = new ArrayList<>();
		values().filter((value) -> !value.isUnavailable()).map(this.stack::resolve).forEach((resolved) -> {
			Key key = resolved.value().key();
			String text = Objects.requireNonNullElse(resolved.text(), "");
			// A shell's working directory is only named like a password.
			if (this.redaction.masks(key, resolved) && !resolved.value().name().equals("PWD")) {
				secrets.add(text);
			}
			else if (resolved.value().source().role() != SourceInfo.Role.SYSTEM_PROPERTIES && !key.isSetting()
					&& !key.isBoots()) {
				mayBeSecret.add(text);
			}
		});
		String scrubbed = this.redaction.texts().scrub(message, secrets, List.of());
		return (scrubbed != null) ? new SecretTexts(mayBeSecret).mask(scrubbed) : null;
	}

	/** Masks the secrets in a location. */
	public String mask(String location) {
		return Credentials.withoutUrlPassword(this.redaction.texts().mask(location));
	}

	private Stream<Value> values() {
		return this.stack.sources()
			.stream()
			.flatMap((source) -> source.contents().keySet().stream().map(source::get))
			.filter(Objects::nonNull);
	}

}
