package dev.layeredconfig.internal.sops;

import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.Secret;
import dev.layeredconfig.internal.format.Resources;
import dev.layeredconfig.internal.format.Text;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

import org.springframework.util.StringUtils;

/**
 * Finds private keys in the configured files and in the places where sops looks. It
 * records each place's outcome for the error message, and goes on after a failure.
 */
public final class PrivateKeyFinder {

	private static final String PASSPHRASES = "layered-config.sops.passphrases";

	private static final Pattern AGE_IDENTITY = Pattern.compile("AGE-SECRET-KEY-1[0-9A-Z]*+");

	private static final List<String> AGE_COMMANDS = List.of("SOPS_AGE_KEY_CMD", "SOPS_AGE_SSH_PRIVATE_KEY_CMD");

	private final Map<String, Map<String, Secret>> byKind = new HashMap<>();

	private final Map<String, String> places = new LinkedHashMap<>();

	private final SopsSettings settings;

	private final LoadContext context;

	private final boolean sshUsable;

	PrivateKeyFinder(SopsSettings settings, LoadContext context, boolean sshUsable) {
		this.settings = settings;
		this.context = context;
		this.sshUsable = sshUsable;
	}

	/**
	 * Returns the standard age identities of all places, in the order that they are
	 * tried.
	 */
	public static List<String> storedAgeIdentities(LoadContext context) {
		return new PrivateKeyFinder(context.settings("sops", SopsSettings.class), context, false).stored("age")
			.entrySet()
			.stream()
			.flatMap((place) -> ageIdentities(place.getKey(), place.getValue()).stream())
			.toList();
	}

	/** Returns the standard age identities that one place holds. */
	public static List<String> ageIdentities(String place, Secret content) {
		if (place.startsWith(PASSPHRASES)) {
			return List.of();
		}
		return new String(content.bytes(), StandardCharsets.ISO_8859_1).lines()
			.filter((line) -> !line.stripLeading().startsWith("#"))
			.flatMap((line) -> AGE_IDENTITY.matcher(line).results())
			.map(MatchResult::group)
			.toList();
	}

	Map<String, Secret> stored(String kind) {
		return this.byKind.computeIfAbsent(kind, (unused) -> switch (kind) {
			case "age" -> withPassphrases(age());
			case "pgp" -> withPassphrases(pgp());
			default -> Map.of();
		});
	}

	/** Runs the user's age key commands for one recipient. */
	Map<String, Secret> fromCommands(String recipient) {
		Map<String, Secret> keys = new LinkedHashMap<>();
		for (String name : AGE_COMMANDS) {
			String line = variable(name);
			if (line != null) {
				Map<String, String> environment = new HashMap<>(this.context.variables());
				environment.put("SOPS_AGE_RECIPIENT", recipient);
				add(keys, name, () -> new ExternalProgram(ExternalProgram.words(line), environment, null,
						this.settings.exec().timeout())
					.output(new byte[0], this.context.limits()));
			}
		}
		return keys.isEmpty() ? keys : withPassphrases(keys);
	}

	/** Lists the places that were tried, each with its outcome. */
	List<String> places() {
		return this.places.entrySet().stream().map((place) -> place.getKey() + " (" + place.getValue() + ")").toList();
	}

	/** Tells whether an age key that was found is of a kind that the core cannot use. */
	boolean holdOtherAgeKinds() {
		return stored("age").values()
			.stream()
			.map((key) -> new String(key.bytes(), StandardCharsets.ISO_8859_1))
			.anyMatch((text) -> Stream.of("-----BEGIN ", "age-encryption.org/", "KEY-PQ-").anyMatch(text::contains));
	}

	private Map<String, Secret> age() {
		Map<String, Secret> keys = new LinkedHashMap<>();
		addConfigured(keys, "layered-config.sops.age-key-files", this.settings.ageKeyFiles());
		String text = variable("SOPS_AGE_KEY");
		if (text != null) {
			add(keys, "SOPS_AGE_KEY", () -> text.getBytes(StandardCharsets.UTF_8));
		}
		this.places.putIfAbsent("SOPS_AGE_KEY", "not set");
		addNamedBy(keys, "SOPS_AGE_KEY_FILE");
		addUsual(keys, usualAgeKeyFile(this.context.variables()));
		if (this.sshUsable) {
			addNamedBy(keys, "SOPS_AGE_SSH_PRIVATE_KEY_FILE");
			addUsual(keys, home() + "/.ssh/id_ed25519");
			addUsual(keys, home() + "/.ssh/id_rsa");
		}
		return keys;
	}

	private Map<String, Secret> pgp() {
		Map<String, Secret> keys = new LinkedHashMap<>();
		addConfigured(keys, "layered-config.sops.pgp-key-files", this.settings.pgpKeyFiles());
		addUsual(keys, Objects.requireNonNullElse(variable("GNUPGHOME"), home() + "/.gnupg") + "/secring.gpg");
		return keys;
	}

	private Map<String, Secret> withPassphrases(Map<String, Secret> keys) {
		for (int i = 0; i < this.settings.passphrases().size(); i++) {
			// A passphrase read from a file may end in a line end; a typed one cannot.
			Secret passphrase = this.settings.passphrases().get(i);
			String typed = Text.value(passphrase.bytes());
			keys.put(PASSPHRASES + "[" + i + "]", (typed != null) ? Secret.of(typed) : passphrase);
		}
		return Collections.unmodifiableMap(keys);
	}

	private void addConfigured(Map<String, Secret> keys, String setting, List<String> targets) {
		if (targets.isEmpty()) {
			this.places.put(setting, "not set");
		}
		targets.forEach((target) -> addFile(keys, setting, target));
	}

	private void addNamedBy(Map<String, Secret> keys, String name) {
		String target = variable(name);
		if (target == null) {
			this.places.put(name, "not set");
		}
		else {
			addFile(keys, name, target);
		}
	}

	private void addFile(Map<String, Secret> keys, String setting, String target) {
		// If a key was given instead of a path, do not print it as a missing file.
		if (target.contains("AGE-SECRET-KEY-") || target.contains("-----BEGIN ")) {
			this.places.put(setting, "holds a key, where a file's path belongs");
		}
		else {
			add(keys, setting + "=" + target, () -> this.context.read(target.strip()));
		}
	}

	// Avoids LoadContext.read, which would watch the user's home directory.
	private void addUsual(Map<String, Secret> keys, String path) {
		add(keys, path, () -> Resources.read(path, this.context.classLoader(), this.context.limits()));
	}

	private void add(Map<String, Secret> keys, String place, Supplier<byte[]> content) {
		try {
			byte[] bytes = content.get();
			keys.put(place, normalized(bytes));
			this.places.put(place, (bytes.length == 0) ? "empty" : "read");
		}
		catch (SourceException ex) {
			this.places.put(place, (ex.kind() == Kind.NOT_FOUND) ? "not found" : ex.getMessage());
		}
	}

	/** Converts a text key to trimmed UTF-8, and leaves a binary key unchanged. */
	private static Secret normalized(byte[] content) {
		try {
			return Secret.of(trimLines(Text.document(content)));
		}
		catch (SourceException notText) {
			return Secret.of(content);
		}
	}

	/** Removes the white space that editors and shells add and key parsers reject. */
	static String trimLines(String text) {
		return text.strip().lines().map(String::strip).collect(Collectors.joining("\n", "", "\n"));
	}

	/** Returns the file where sops looks for age identities without being told. */
	public static String usualAgeKeyFile(Map<String, String> variables) {
		String system = System.getProperty("os.name", "");
		String chosen = variable(variables, system.startsWith("Windows") ? "APPDATA" : "XDG_CONFIG_HOME");
		String usual = home(variables) + (system.startsWith("Mac") ? "/Library/Application Support" : "/.config");
		return Objects.requireNonNullElse(chosen, usual) + "/sops/age/keys.txt";
	}

	private String home() {
		return home(this.context.variables());
	}

	private static String home(Map<String, String> variables) {
		return Objects.requireNonNullElse(variable(variables, "HOME"), System.getProperty("user.home"));
	}

	private @Nullable String variable(String name) {
		return variable(this.context.variables(), name);
	}

	private static @Nullable String variable(Map<String, String> variables, String name) {
		String value = variables.get(name);
		return StringUtils.hasText(value) ? value : null;
	}

}
