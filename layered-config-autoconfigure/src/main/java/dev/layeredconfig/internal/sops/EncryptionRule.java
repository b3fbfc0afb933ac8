package dev.layeredconfig.internal.sops;

import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

import org.springframework.util.StringUtils;

/**
 * Decides from the metadata which values must be encrypted. Going by the {@code ENC[}
 * prefix instead would let anyone replace an encrypted value with an unencrypted one.
 *
 * @param marks whether a key matches the rule, which marks everything below that key
 * @param mode whether marked values are the encrypted or the unencrypted ones
 */
record EncryptionRule(Predicate<String> marks, Mode mode) {

	private static final List<String> FIELDS = List.of("unencrypted_suffix", "encrypted_suffix", "unencrypted_regex",
			"encrypted_regex", "unencrypted_comment_regex", "encrypted_comment_regex");

	static EncryptionRule of(Map<String, String> fields) {
		List<String> set = FIELDS.stream().filter((field) -> StringUtils.hasLength(fields.get(field))).toList();
		if (set.size() > 1) {
			throw SopsErrors.damaged("it has both " + set.get(0) + " and " + set.get(1));
		}
		String field = set.isEmpty() ? "unencrypted_suffix" : set.get(0);
		String argument = set.isEmpty() ? "_unencrypted" : fields.getOrDefault(field, "");
		if (field.contains("comment")) {
			return new EncryptionRule((key) -> false, Mode.BY_COMMENT);
		}
		return new EncryptionRule(
				field.endsWith("suffix") ? (key) -> key.endsWith(argument) : BoundedKeyRegex.compile(field, argument),
				field.startsWith("un") ? Mode.MARKED_ARE_CLEAR : Mode.MARKED_ARE_ENCRYPTED);
	}

	boolean encrypts(boolean marked, String value) {
		return switch (this.mode) {
			case MARKED_ARE_CLEAR -> !marked;
			case MARKED_ARE_ENCRYPTED -> marked;
			// The MAC does not cover comments, so they prove no more than the prefix.
			case BY_COMMENT -> value.startsWith(EncryptedValue.START);
		};
	}

	enum Mode {

		MARKED_ARE_CLEAR, MARKED_ARE_ENCRYPTED, BY_COMMENT

	}

}
