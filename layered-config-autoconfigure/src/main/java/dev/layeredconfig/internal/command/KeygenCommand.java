package dev.layeredconfig.internal.command;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.Problem;
import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.Secret;
import dev.layeredconfig.internal.format.BoundedFileReader;
import dev.layeredconfig.internal.settings.Settings;
import dev.layeredconfig.internal.sops.PrivateKeyFinder;
import dev.layeredconfig.internal.sops.recipients.AgeKeys;
import dev.layeredconfig.internal.sops.write.FileUpdate;
import dev.layeredconfig.spi.Limits;
import dev.layeredconfig.spi.SourceException;

import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.StandardEnvironment;

/**
 * Makes an age identity, unless its file has one. It needs nothing of the application.
 */
record KeygenCommand(CommandOptions options, Map<String, String> variables) {

	private static final String KEY_FILE = "SOPS_AGE_KEY_FILE";

	static KeygenCommand of(CommandOptions options, ConfigurableEnvironment environment) {
		PropertySource<?> source = environment.getPropertySources()
			.get(StandardEnvironment.SYSTEM_ENVIRONMENT_PROPERTY_SOURCE_NAME);
		Map<String, String> variables = new HashMap<>();
		if (source != null && source.getSource() instanceof Map<?, ?> map) {
			map.forEach((name, value) -> variables.put(String.valueOf(name), String.valueOf(value)));
		}
		return new KeygenCommand(options, variables);
	}

	WriteResult run() {
		String named = this.variables.getOrDefault(KEY_FILE, "").strip();
		String usual = named.isEmpty() ? PrivateKeyFinder.usualAgeKeyFile(this.variables) : named;
		String file = this.options.file().isEmpty() ? usual : this.options.file();
		if (file.contains("AGE-SECRET-KEY-")) {
			throw new InvalidConfigException(List.of(new Problem(Kind.INVALID, KEY_FILE, null,
					"holds a key, where a file's path belongs; put the key in SOPS_AGE_KEY instead")));
		}
		try {
			return create(file, file.equals(usual));
		}
		catch (SourceException ex) {
			throw new InvalidConfigException(List.of(new Problem(ex.kind(), file, null, ex.getMessage())));
		}
	}

	private WriteResult create(String file, boolean usual) {
		Path path = CommandOptions.path(file);
		Limits limits = Settings.DEFAULTS.limits().forReading();
		// A file that exists may well be read-only, so it is not even locked.
		boolean created = !Files.exists(path) && FileUpdate.apply(path, true, limits,
				(before) -> (before != null) ? before : AgeKeys.newIdentityFile().bytes());
		List<String> recipients = AgeKeys
			.recipientsOf(PrivateKeyFinder.ageIdentities(file, Secret.of(BoundedFileReader.read(path, limits))));
		if (recipients.isEmpty()) {
			throw new SourceException(Kind.CONFLICT,
					"exists, but has no plain age identity, and keygen replaces no file; "
							+ "name another with --layered-config.file");
		}
		List<String> notes = new ArrayList<>();
		notes.add(created ? "Created an age identity in " + file + ". Back it up, and keep it out of version control."
				: file + " has an age identity already, and is unchanged.");
		if (!usual) {
			notes.add("To use it, set " + KEY_FILE + "=" + file);
		}
		return new WriteResult(String.join("\n", recipients), created, recipients, notes);
	}

}
