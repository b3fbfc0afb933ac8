package dev.layeredconfig.internal.sops;

import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The {@code sops} section of a file, which describes its encryption. It is not
 * authenticated, so it cannot be trusted.
 *
 * @param groups the key groups; any one key of a group opens that group
 * @param threshold how many groups must be opened
 * @param rule which values are encrypted
 * @param mac the encrypted MAC
 * @param lastModified the timestamp, formatted as the MAC's additional authenticated data
 * @param macOnlyEncrypted whether the MAC leaves unencrypted values out
 */
public record SopsMetadata(List<List<Recipient>> groups, int threshold, EncryptionRule rule, EncryptedValue mac,
		String lastModified, boolean macOnlyEncrypted) {

	private static final Pattern KEY_FIELD = Pattern
		.compile("(?:key_groups\\[(\\d{1,9})]\\.)?+(\\w++)\\[(\\d{1,9})]\\.(.++)");

	private static final String TOP_LEVEL = "";

	static SopsMetadata of(Map<String, String> fields) {
		List<List<Recipient>> groups = groups(fields);
		String lastModified = lastModified(fields.getOrDefault("lastmodified", ""));
		String mac = fields.getOrDefault("mac", "");
		if (mac.isEmpty()) {
			throw SopsErrors.edited("its metadata has no MAC");
		}
		EncryptedValue encrypted = EncryptedValue.parse(mac);
		if (encrypted == null) {
			throw SopsErrors.damaged("mac is not an ENC[...] value");
		}
		return new SopsMetadata(groups, threshold(fields.getOrDefault("shamir_threshold", ""), groups.size()),
				EncryptionRule.of(fields), encrypted, lastModified,
				Boolean.parseBoolean(fields.get("mac_only_encrypted")));
	}

	private static List<List<Recipient>> groups(Map<String, String> fields) {
		Map<String, Map<String, Recipient>> groups = new LinkedHashMap<>();
		fields.forEach((name, value) -> {
			Matcher field = KEY_FIELD.matcher(name);
			if (field.matches() && !field.group(2).equals("key_groups")) {
				groups.computeIfAbsent(Objects.toString(field.group(1), TOP_LEVEL), (group) -> new LinkedHashMap<>())
					.computeIfAbsent(name.substring(0, field.end(3)),
							(entry) -> new Recipient(field.group(2), new LinkedHashMap<>()))
					.fields()
					.put(field.group(4), value);
			}
		});
		if (groups.isEmpty()) {
			throw SopsErrors.damaged("it lists no keys");
		}
		if (groups.containsKey(TOP_LEVEL)) {
			groups.keySet().retainAll(Set.of(TOP_LEVEL));
		}
		return groups.values().stream().map((group) -> List.copyOf(group.values())).toList();
	}

	private static int threshold(String text, int groups) {
		if (groups == 1 || text.isEmpty() || text.equals("0")) {
			return groups;
		}
		int threshold = text.matches("\\d{1,3}") ? Integer.parseInt(text) : 0;
		if (threshold < 2 || threshold > groups) {
			throw SopsErrors.damaged("shamir_threshold is not between 2 and the number of key groups");
		}
		return threshold;
	}

	private static String lastModified(String text) {
		try {
			return GoTime.format(OffsetDateTime.parse(text).withNano(0));
		}
		catch (DateTimeParseException ex) {
			throw SopsErrors.damaged("lastmodified is missing or is not a time");
		}
	}

	/** A key that the file is encrypted for, such as an age or KMS key. */
	public record Recipient(String kind, Map<String, String> fields) {

		private static final int LONGEST_LABEL = 160;

		/** Names the key for an error message, in one line of limited length. */
		String label() {
			String id = Stream
				.of("recipient", "fp", "arn", "resource_id", "vault_url", "name", "vault_address", "key_name", "key_id")
				.map(this.fields::get)
				.filter(Objects::nonNull)
				.collect(Collectors.joining(" "));
			String label = (this.kind + " " + id).strip();
			return ((label.length() > LONGEST_LABEL) ? label.substring(0, LONGEST_LABEL) + "..." : label)
				.replaceAll("[^ -~]", "?");
		}

	}

}
