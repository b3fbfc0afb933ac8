package dev.layeredconfig.internal.sops;

import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

import org.springframework.util.StringUtils;

/**
 * Decides from the metadata which values must be encrypted. Going by the {@code ENC[}
 * prefix instead would let anyone replace an encrypted value with an unencrypted one.
 *
 * @param field the rule's name in the metadata
 * @param argument its suffix or regular expression
 * @param marks whether a key matches the rule, which marks everything below that key
 */
public record EncryptionRule(String field, String argument, Predicate<String> marks) {

	public static final List<String> FIELDS = List.of("unencrypted_suffix", "encrypted_suffix", "unencrypted_regex",
			"encrypted_regex", "unencrypted_comment_regex", "encrypted_comment_regex");

	public static EncryptionRule of(Map<String, String> fields) {
		List<String> set = FIELDS.stream().filter((field) -> StringUtils.hasLength(fields.get(field))).toList();
		if (set.size() > 1) {
			throw SopsErrors.damaged("it has both " + set.get(0) + " and " + set.get(1));
		}
		String field = set.isEmpty() ? "unencrypted_suffix" : set.get(0);
		String argument = set.isEmpty() ? "_unencrypted" : fields.getOrDefault(field, "");
		if (field.contains("comment")) {
			return new EncryptionRule(field, argument, (key) -> false);
		}
		return new EncryptionRule(field, argument,
				field.endsWith("suffix") ? (key) -> key.endsWith(argument) : BoundedKeyRegex.compile(field, argument));
	}

	public boolean goesByComments() {
		return this.field.contains("comment");
	}

	/** Returns the test of whether a comment marks the entry that it belongs to. */
	public Predicate<String> markingComments() {
		return goesByComments() ? BoundedKeyRegex.compile(this.field, this.argument) : (comment) -> false;
	}

	/** Tells whether sops encrypts a value, given whether a key or comment marks it. */
	public boolean encrypts(boolean marked) {
		return marked != this.field.startsWith("un");
	}

	boolean encrypts(boolean marked, String value) {
		// The MAC does not cover comments, so they prove no more than the prefix.
		return goesByComments() ? value.startsWith(EncryptedValue.START) : encrypts(marked);
	}

}
