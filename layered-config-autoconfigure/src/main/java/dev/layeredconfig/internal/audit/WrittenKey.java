package dev.layeredconfig.internal.audit;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;

import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.key.MalformedKey;
import dev.layeredconfig.internal.settings.Settings;
import dev.layeredconfig.internal.stack.Source;
import dev.layeredconfig.internal.stack.SourceInfo.Role;
import dev.layeredconfig.internal.stack.Stack;
import dev.layeredconfig.internal.stack.Value;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.env.DefaultPropertiesPropertySource;
import org.springframework.boot.support.SpringApplicationJsonEnvironmentPostProcessor;
import org.springframework.core.env.CommandLinePropertySource;
import org.springframework.core.io.support.ResourcePropertySource;

/**
 * A key that somebody wrote into a source.
 *
 * @param key the key, without the indexes at its end
 * @param variable whether it was made from the name of a variable
 * @param shared whether its source also serves other programs, as plain variables do
 */
record WrittenKey(Key key, Value value, Source source, boolean variable, boolean shared) {

	/** Lists each key once, from the highest source that has it. */
	static List<WrittenKey> allIn(Stack stack, BooleanSupplier cancelled) {

		Map<Key, WrittenKey> keys = new LinkedHashMap<>();
		for (Source source : stack.sources()) {
			for (String name : isWrittenByPeople(source) ? source.contents().keySet() : Set.<String>of()) {
				if (cancelled.getAsBoolean()) {
					throw new CancellationException();
				}
				Value value = stack.isTakenByALayer(source.info(), name) ? null : source.get(name);
				WrittenKey written = (value != null) ? of(value, source) : null;
				if (written != null && !written.key().isEmpty()) {
					keys.merge(written.key(), written,
							(higher, lower) -> (higher.shared() && !lower.shared()) ? lower : higher);
				}
			}
		}
		return List.copyOf(keys.values());
	}

	private static WrittenKey of(Value value, Source source) {
		Key key = value.key();
		while (!key.isEmpty() && key.isIndex(key.size() - 1)) {
			key = key.slice(0, key.size() - 1);
		}
		boolean variable = source.info().variables() || Set.of("env", "dotenv").contains(source.info().scheme())
				|| (value.entry() != null && value.entry().isVariable());
		boolean prefixed = source.layer() != null && source.info().scheme().equals("env");
		return new WrittenKey(key, value, source, variable, (variable && !prefixed)
				|| source.role() == Role.SYSTEM_PROPERTIES || source.original() instanceof ResourcePropertySource);
	}

	/** Libraries add sources too, whose keys the user could do nothing about. */
	private static boolean isWrittenByPeople(Source source) {
		return switch (source.role()) {
			case DECRYPTED, RANDOM, DEFAULTS, TEST -> false;
			case PROCESS -> source.original() instanceof CommandLinePropertySource
					|| source.original() instanceof ResourcePropertySource
					|| source.original() instanceof DefaultPropertiesPropertySource || source.name()
						.equals(SpringApplicationJsonEnvironmentPostProcessor.SPRING_APPLICATION_JSON_PROPERTY);
			default -> true;
		};
	}

	/**
	 * Tells whether this is a setting that is checked as it is read. A module's settings
	 * are not always read: an offline check reads none of a store's.
	 */
	boolean isCheckedSetting() {
		return this.key.isSetting() && (this.variable || (this.key.isAtOrBelow(Key.of(Settings.PREFIX))
				&& !(this.key.size() > 2 && Settings.MODULES.contains(this.key.word(1)))));
	}

	@Nullable MalformedKey malformed() {
		return MalformedKey.of(this.value.name(), this.source.contents().keySet());
	}

	/** Returns the key as it may be printed. */
	String shown() {
		MalformedKey malformed = malformed();
		return (malformed != null) ? malformed.shown() : this.key.toString();
	}

	AuditFinding finding(AuditFinding.Kind kind, String message) {
		return new AuditFinding(kind, shown(), this.value.origin(), message);
	}

}
