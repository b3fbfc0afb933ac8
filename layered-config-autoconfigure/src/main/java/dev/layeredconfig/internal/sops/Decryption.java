package dev.layeredconfig.internal.sops;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

import javax.crypto.Cipher;
import javax.crypto.spec.SecretKeySpec;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.internal.format.Flattening;
import dev.layeredconfig.internal.format.Node;
import dev.layeredconfig.internal.format.Node.Mapping;
import dev.layeredconfig.internal.format.Node.Member;
import dev.layeredconfig.internal.format.Node.Ready;
import dev.layeredconfig.internal.format.Node.Scalar;
import dev.layeredconfig.internal.format.Node.Sequence;
import dev.layeredconfig.internal.format.Node.Style;
import dev.layeredconfig.internal.format.Syntax;
import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

/**
 * One walk over a file's values in order, decrypting them and computing the MAC.
 */
final class Decryption {

	/** The SHA-256 of "sops", which starts a MAC that leaves clear values out. */
	private static final String ONLY_ENCRYPTED = "8a3fd2ad54ce66527b1034f3d147be0b0b975b3bf44f72c6fdadec8176f27d69";

	private final SopsFile file;

	private final EncryptionRule rule;

	private final @Nullable Keyed keyed;

	private long pathCharacters;

	private Decryption(SopsFile file, @Nullable Keyed keyed) {
		this.file = file;
		this.rule = file.metadata().rule();
		this.keyed = keyed;
	}

	static List<Entry> withKey(SopsFile file, byte[] dataKey) {
		Metadata metadata = file.metadata();
		Keyed keyed = new Keyed(Ciphers.gcm(), new SecretKeySpec(dataKey, "AES"), Ciphers.sha512());
		if (metadata.macOnlyEncrypted()) {
			keyed.mac().update(HexFormat.of().parseHex(ONLY_ENCRYPTED));
		}
		List<Mapping> documents = new Decryption(file, keyed).documents();
		byte[] stored = metadata.mac().open(keyed.gcm(), keyed.key(), metadata.lastModified());
		if (stored == null) {
			throw edited("its mac does not decrypt, so that or lastmodified was changed");
		}
		String computed = HexFormat.of().withUpperCase().formatHex(keyed.mac().digest());
		if (!MessageDigest.isEqual(stored, computed.getBytes(StandardCharsets.US_ASCII))) {
			throw edited("the MAC does not match, so a value was changed, added, removed or moved");
		}
		return file.entries(documents);
	}

	/** Gives the clear values unverified, and the encrypted ones empty. */
	static List<Entry> withoutKey(SopsFile file) {
		return file.entries(new Decryption(file, null).documents());
	}

	static SourceException edited(String evidence) {
		return new SourceException(Kind.TAMPERED, "was edited after encryption: " + evidence
				+ "; restore the file, and make changes with sops edit or sops set");
	}

	private List<Mapping> documents() {
		return this.file.documents().stream().map((document) -> mapping(document, "", false, 1)).toList();
	}

	private Mapping mapping(Mapping mapping, String path, boolean marked, int depth) {
		this.file.limits().checkDepth(depth);
		List<Member> members = new ArrayList<>(mapping.members().size());
		for (Member member : mapping.members()) {
			this.pathCharacters += path.length() + member.key().length();
			Flattening.checkKeyCharacters(this.pathCharacters, this.file.limits());
			Node value = node(member.value(), path + member.key() + ":", marked || this.rule.marks().test(member.key()),
					depth + 1);
			if (value == null) {
				throw edited("the value on line " + ((Scalar) member.value()).line() + " is an encrypted comment");
			}
			members.add(new Member(member.key(), value, member.merge()));
		}
		return new Mapping(members, mapping.line());
	}

	/** Gives null for an encrypted comment, which sops writes as an item of its list. */
	private @Nullable Node node(Node node, String path, boolean marked, int depth) {
		if (node instanceof Mapping mapping) {
			return mapping(mapping, path, marked, depth);
		}
		if (node instanceof Sequence sequence) {
			this.file.limits().checkDepth(depth);
			List<Node> items = new ArrayList<>(sequence.items().size());
			for (Node item : sequence.items()) {
				Node value = node(item, path, marked, depth + 1);
				if (value != null) {
					items.add(value);
				}
			}
			return new Sequence(items, sequence.line());
		}
		Scalar scalar = (Scalar) node;
		Entry entry = this.rule.encrypts(marked, scalar.text()) ? encrypted(scalar, path) : clear(scalar);
		return (entry != null) ? ready(entry, scalar.line()) : null;
	}

	private Ready ready(Entry entry, int line) {
		return new Ready(
				((this.file.store() == Store.DOTENV) ? entry.asVariable() : entry).at(this.file.name() + ":" + line));
	}

	private Entry clear(Scalar scalar) {
		Plaintext value = Plaintext.ofClear(scalar, this.file.store());
		if (this.keyed != null && !this.file.metadata().macOnlyEncrypted()) {
			value.addTo(this.keyed.mac());
		}
		return value.entry();
	}

	private @Nullable Entry encrypted(Scalar scalar, String path) {
		// sops leaves nulls and empty strings as they are.
		if (scalar.style() == Style.NULL || scalar.text().isBlank()) {
			return Entry.of("", "").asLiteral();
		}
		Envelope envelope = Envelope.parse(scalar.text());
		if (envelope == null) {
			throw scalar.text().startsWith(Envelope.START)
					? Syntax.error(scalar.line(), "the ENC[...] value is damaged; restore the file as sops wrote it")
					: edited("the value on line " + scalar.line() + " should be encrypted, but is not");
		}
		boolean comment = envelope.type().equals("comment");
		if (this.keyed == null) {
			return comment ? null : Entry.of("", "").asSecret().withVersion(envelope.version());
		}
		byte[] bytes = envelope.open(this.keyed.gcm(), this.keyed.key(), path);
		if (bytes != null && comment) {
			return null;
		}
		Plaintext value = (bytes != null) ? Plaintext.ofDecrypted(bytes, envelope.type(), this.file.store()) : null;
		if (value == null) {
			throw edited("the value on line " + scalar.line() + " does not decrypt, so it or its key was changed");
		}
		value.addTo(this.keyed.mac());
		return value.entry().asSecret().withVersion(envelope.version());
	}

	private record Keyed(Cipher gcm, SecretKeySpec key, MessageDigest mac) {
	}

}
