package dev.layeredconfig.internal.sops;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

import javax.crypto.Cipher;
import javax.crypto.spec.SecretKeySpec;

import dev.layeredconfig.internal.format.SyntaxErrors;
import dev.layeredconfig.internal.format.TreeFlattener;
import dev.layeredconfig.internal.format.TreeNode;
import dev.layeredconfig.internal.format.TreeNode.EntryNode;
import dev.layeredconfig.internal.format.TreeNode.Mapping;
import dev.layeredconfig.internal.format.TreeNode.Member;
import dev.layeredconfig.internal.format.TreeNode.Scalar;
import dev.layeredconfig.internal.format.TreeNode.Sequence;
import dev.layeredconfig.internal.format.TreeNode.Style;
import dev.layeredconfig.spi.Entry;
import org.jspecify.annotations.Nullable;

/**
 * Decrypts a SOPS file's values in file order, and verifies the MAC over them.
 */
public final class SopsDecryptor {

	/** The SHA-256 of "sops", hashed first when the MAC covers only encrypted values. */
	private static final String ONLY_ENCRYPTED = "8a3fd2ad54ce66527b1034f3d147be0b0b975b3bf44f72c6fdadec8176f27d69";

	private final SopsFile file;

	private final EncryptionRule rule;

	private final @Nullable CryptoState crypto;

	private long pathCharacters;

	private SopsDecryptor(SopsFile file, @Nullable CryptoState crypto) {
		this.file = file;
		this.rule = file.metadata().rule();
		this.crypto = crypto;
	}

	public static List<Entry> withKey(SopsFile file, byte[] dataKey) {
		SopsMetadata metadata = file.metadata();
		CryptoState crypto = CryptoState.of(metadata, dataKey);
		List<Mapping> documents = new SopsDecryptor(file, crypto).documents();
		byte[] stored = metadata.mac().open(crypto.gcm(), crypto.key(), metadata.lastModified());
		if (stored == null) {
			throw SopsErrors.edited("its mac does not decrypt, so that or lastmodified was changed");
		}
		if (!MessageDigest.isEqual(stored, crypto.finishMac())) {
			throw SopsErrors.edited("the MAC does not match, so a value was changed, added, removed or moved");
		}
		return file.entries(documents);
	}

	/** Returns the MAC that the file's values call for, before its encryption. */
	public static byte[] macOf(SopsFile file, byte[] dataKey) {
		CryptoState crypto = CryptoState.of(file.metadata(), dataKey);
		new SopsDecryptor(file, crypto).documents();
		return crypto.finishMac();
	}

	/** Returns unencrypted values unverified, and encrypted values as empty strings. */
	static List<Entry> withoutKey(SopsFile file) {
		return file.entries(new SopsDecryptor(file, null).documents());
	}

	private List<Mapping> documents() {
		return this.file.documents().stream().map((document) -> mapping(document, "", false, 1)).toList();
	}

	private Mapping mapping(Mapping mapping, String path, boolean marked, int depth) {
		this.file.limits().checkDepth(depth);
		List<Member> members = new ArrayList<>(mapping.members().size());
		for (Member member : mapping.members()) {
			this.pathCharacters += path.length() + member.key().length();
			TreeFlattener.checkKeyCharacters(this.pathCharacters, this.file.limits());
			TreeNode value = node(member.value(), path + member.key() + ":",
					marked || this.rule.marks().test(member.key()), depth + 1);
			if (value == null) {
				throw SopsErrors
					.edited("the value on line " + ((Scalar) member.value()).line() + " is an encrypted comment");
			}
			members.add(new Member(member.key(), value, member.merge()));
		}
		return new Mapping(members, mapping.line());
	}

	/** Returns null for an encrypted comment, which sops writes as a list item. */
	private @Nullable TreeNode node(TreeNode node, String path, boolean marked, int depth) {
		if (node instanceof Mapping mapping) {
			return mapping(mapping, path, marked, depth);
		}
		if (node instanceof Sequence sequence) {
			this.file.limits().checkDepth(depth);
			List<TreeNode> items = new ArrayList<>(sequence.items().size());
			for (TreeNode item : sequence.items()) {
				TreeNode value = node(item, path, marked, depth + 1);
				if (value != null) {
					items.add(value);
				}
			}
			return new Sequence(items, sequence.line());
		}
		Scalar scalar = (Scalar) node;
		Entry entry = this.rule.encrypts(marked, scalar.text()) ? encrypted(scalar, path) : clear(scalar);
		return (entry != null) ? leaf(entry, scalar.line()) : null;
	}

	private EntryNode leaf(Entry entry, int line) {
		return new EntryNode(((this.file.format() == SopsFormat.DOTENV) ? entry.asVariable() : entry)
			.at(this.file.name() + ":" + line));
	}

	private Entry clear(Scalar scalar) {
		PlaintextValue value = PlaintextValue.ofClear(scalar, this.file.format());
		if (this.crypto != null && !this.file.metadata().macOnlyEncrypted()) {
			value.addTo(this.crypto.mac());
		}
		return value.entry();
	}

	private @Nullable Entry encrypted(Scalar scalar, String path) {
		// sops leaves nulls and empty strings as they are.
		if (scalar.style() == Style.NULL || scalar.text().isBlank()) {
			return Entry.of("", "").asLiteral();
		}
		EncryptedValue encrypted = EncryptedValue.parse(scalar.text());
		if (encrypted == null) {
			throw scalar.text().startsWith(EncryptedValue.START)
					? SyntaxErrors.error(scalar.line(),
							"the ENC[...] value is damaged; restore the file as sops wrote it")
					: SopsErrors.edited("the value on line " + scalar.line() + " should be encrypted, but is not");
		}
		boolean comment = encrypted.type().equals("comment");
		if (this.crypto == null) {
			return comment ? null : Entry.of("", "").asSecret().withVersion(encrypted.version());
		}
		byte[] bytes = encrypted.open(this.crypto.gcm(), this.crypto.key(), path);
		if (bytes != null && comment) {
			return null;
		}
		PlaintextValue value = (bytes != null) ? PlaintextValue.ofDecrypted(bytes, encrypted.type(), this.file.format())
				: null;
		if (value == null) {
			throw SopsErrors
				.edited("the value on line " + scalar.line() + " does not decrypt, so it or its key was changed");
		}
		value.addTo(this.crypto.mac());
		return value.entry().asSecret().withVersion(encrypted.version());
	}

	private record CryptoState(Cipher gcm, SecretKeySpec key, MessageDigest mac) {

		static CryptoState of(SopsMetadata metadata, byte[] dataKey) {
			MessageDigest mac = CryptoAlgorithms.sha512();
			if (metadata.macOnlyEncrypted()) {
				mac.update(HexFormat.of().parseHex(ONLY_ENCRYPTED));
			}
			return new CryptoState(CryptoAlgorithms.gcm(), new SecretKeySpec(dataKey, "AES"), mac);
		}

		byte[] finishMac() {
			return HexFormat.of().withUpperCase().formatHex(this.mac.digest()).getBytes(StandardCharsets.US_ASCII);
		}

	}

}
