package dev.layeredconfig.internal.sops.recipients;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.internal.format.BoundedFileReader;
import dev.layeredconfig.internal.format.Format;
import dev.layeredconfig.internal.sops.EncryptionRule;
import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.Limits;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

import org.springframework.util.StringUtils;

/**
 * The creation rule of {@code .sops.yaml} that applies to a file.
 *
 * @param origin names the rule and its file
 * @param fields the rule's flattened keys, such as {@code key_groups[0].age[1]}
 */
record SopsConfigRule(String origin, Map<String, String> fields) {

	private static final Pattern FIELD = Pattern.compile("creation_rules\\[(\\d++)]\\.?+(.*+)");

	private static final Pattern KEY = Pattern.compile("(?:key_groups\\[(\\d++)]\\.(?:merge\\[\\d++]\\.)*+)?+"
			+ "(age|pgp|kms|gcp_kms|hckms|azure_keyvault|hc_vault|hc_vault_transit_uri)(?:\\[.*+)?+");

	/** Returns the first rule that matches, or null if none does. */
	static @Nullable SopsConfigRule find(Path file, Map<String, String> variables, Limits limits) {
		Path absolute = file.toAbsolutePath().normalize();
		Path config = configFile(absolute, variables);
		if (config == null) {
			return null;
		}
		Path directory = Objects.requireNonNull(config.getParent());
		String path = (absolute.startsWith(directory) ? directory.relativize(absolute) : absolute).toString();
		return read(config, limits).stream().filter((rule) -> rule.matches(path)).findFirst().orElse(null);
	}

	/**
	 * Looks where sops does, from the working directory up, and then from the file up.
	 */
	private static @Nullable Path configFile(Path file, Map<String, String> variables) {
		String named = variables.get("SOPS_CONFIG");
		if (StringUtils.hasText(named)) {
			return Path.of(named).toAbsolutePath().normalize();
		}
		return Stream.of(Path.of("").toAbsolutePath(), file.getParent())
			.flatMap((start) -> Stream.iterate(start, Objects::nonNull, Path::getParent))
			.map((directory) -> directory.resolve(".sops.yaml"))
			.filter(Files::exists)
			.findFirst()
			.orElse(null);
	}

	private static Collection<SopsConfigRule> read(Path config, Limits limits) {
		Map<String, SopsConfigRule> rules = new LinkedHashMap<>();
		try {
			for (Entry entry : Format.YAML.parse(".sops.yaml", BoundedFileReader.read(config, limits), limits)) {
				Matcher field = FIELD.matcher(entry.key());
				if (field.matches()) {
					rules
						.computeIfAbsent(field.group(1),
								(index) -> new SopsConfigRule("rule " + (Integer.parseInt(index) + 1) + " in " + config,
										new LinkedHashMap<>()))
						.fields()
						.put(field.group(2), Objects.requireNonNullElse(entry.text(), ""));
				}
				else if (entry.key().startsWith("creation_rules.")) {
					throw new SourceException(Kind.MALFORMED,
							"creation_rules is not a list; start each rule with a dash");
				}
			}
		}
		catch (SourceException ex) {
			throw new SourceException(ex.kind(), config + ": " + ex.getMessage());
		}
		return rules.values();
	}

	private boolean matches(String path) {
		try {
			return com.google.re2j.Pattern.compile(this.fields.getOrDefault("path_regex", "")).matcher(path).find();
		}
		catch (com.google.re2j.PatternSyntaxException ex) {
			throw new SourceException(Kind.MALFORMED, "the path_regex of " + this.origin
					+ " is not a regular expression; " + "for *.yaml, write \\.yaml$");
		}
	}

	/** Returns the age recipients, and refuses a rule that has other keys too. */
	List<String> recipients() {
		boolean grouped = this.fields.keySet().stream().anyMatch((field) -> field.startsWith("key_groups["));
		List<String> recipients = new ArrayList<>();
		this.fields.forEach((field, value) -> {
			Matcher key = KEY.matcher(field);
			// As in sops, key groups take the place of the rule's own keys.
			if (!key.matches() || value.isBlank() || grouped != (key.group(1) != null)) {
				return;
			}
			if (!key.group(2).equals("age") || (grouped && !key.group(1).equals("0"))) {
				throw new SourceException(Kind.UNSUPPORTED,
						this.origin + " needs "
								+ (key.group(2).equals("age") ? "several key groups" : "a " + key.group(2) + " key")
								+ "; create the file with sops, and then set and unset work on it");
			}
			recipients.addAll(List.of(StringUtils.tokenizeToStringArray(value, ",")));
		});
		return recipients;
	}

	/** Returns the one field, if any, that says which values are encrypted. */
	Map<String, String> encryptionFields() {
		List<String> set = EncryptionRule.FIELDS.stream()
			.filter((field) -> StringUtils.hasLength(this.fields.get(field)))
			.toList();
		if (set.size() > 1) {
			throw new SourceException(Kind.CONFLICT,
					this.origin + " has both " + set.get(0) + " and " + set.get(1) + "; keep one of them");
		}
		return this.fields;
	}

	boolean macOnlyEncrypted() {
		return this.fields.getOrDefault("mac_only_encrypted", "").matches("(?i)true|yes|on|y");
	}

}
