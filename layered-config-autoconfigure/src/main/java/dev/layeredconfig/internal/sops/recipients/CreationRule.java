package dev.layeredconfig.internal.sops.recipients;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.internal.sops.EncryptionRule;
import dev.layeredconfig.spi.Limits;
import dev.layeredconfig.spi.SourceException;

import org.springframework.util.StringUtils;

/**
 * For whom a new file is encrypted, and which of its values are.
 *
 * @param recipients standard age recipients
 * @param origin where the recipients come from
 */
public record CreationRule(List<String> recipients, String origin, EncryptionRule rule, boolean macOnlyEncrypted) {

	private static final String RECIPIENTS = "SOPS_AGE_RECIPIENTS";

	/**
	 * Takes the recipients from the matching rule of {@code .sops.yaml}, or else from
	 * {@code SOPS_AGE_RECIPIENTS}, or else from the first local identity.
	 * @param local the recipients of the local identities
	 */
	public static CreationRule find(Path file, Map<String, String> variables, List<String> local, Limits limits) {
		SopsConfigRule configured = SopsConfigRule.find(file, variables, limits);
		EncryptionRule rule = EncryptionRule.of((configured != null) ? configured.encryptionFields() : Map.of());
		boolean macOnly = configured != null && configured.macOnlyEncrypted();
		if (configured != null && !configured.recipients().isEmpty()) {
			return checked(configured.recipients(), configured.origin(), rule, macOnly);
		}
		List<String> listed = List.of(StringUtils.tokenizeToStringArray(variables.get(RECIPIENTS), ","));
		if (!listed.isEmpty()) {
			return checked(listed, RECIPIENTS, rule, macOnly);
		}
		if (local.isEmpty()) {
			throw new SourceException(Kind.NO_KEY, "there is no key to encrypt it for; make one with "
					+ "--layered-config.command=keygen, or name age recipients in .sops.yaml or " + RECIPIENTS);
		}
		return new CreationRule(local.subList(0, 1), "your age identity", rule, macOnly);
	}

	/** An entry is not shown, since an identity is easily put here by mistake. */
	private static CreationRule checked(List<String> recipients, String origin, EncryptionRule rule, boolean macOnly) {
		for (int i = 0; i < recipients.size(); i++) {
			String recipient = recipients.get(i);
			String which = "recipient " + (i + 1) + " of " + origin;
			if (recipient.matches("(?s)ssh-.*|age1.+1.{50,}")) {
				throw new SourceException(Kind.UNSUPPORTED, which + " is an SSH, post-quantum or plugin key; "
						+ "create the file with sops, and then set and unset work on it");
			}
			if (!AgeKeys.isRecipient(recipient)) {
				throw new SourceException(Kind.MALFORMED, which + " is not an age recipient; "
						+ "copy the whole age1... that keygen prints, and separate several by commas");
			}
		}
		return new CreationRule(recipients.stream().distinct().toList(), origin, rule, macOnly);
	}

}
