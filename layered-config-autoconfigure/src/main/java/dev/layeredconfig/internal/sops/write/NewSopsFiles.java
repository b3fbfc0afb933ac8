package dev.layeredconfig.internal.sops.write;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.internal.format.Format;
import dev.layeredconfig.internal.format.Text;
import dev.layeredconfig.internal.format.TreeFlattener;
import dev.layeredconfig.internal.format.TreeNode.Scalar;
import dev.layeredconfig.internal.format.TreeNode.Style;
import dev.layeredconfig.internal.sops.EncryptedValue;
import dev.layeredconfig.internal.sops.SopsFormat;
import dev.layeredconfig.internal.sops.recipients.CreationRule;
import dev.layeredconfig.internal.sops.write.Outline.Child;
import dev.layeredconfig.internal.sops.write.Outline.Comment;
import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.Limits;
import dev.layeredconfig.spi.SourceException;

import org.springframework.util.StringUtils;

/** Makes SOPS files with a fresh data key: empty ones, and from plain text. */
public final class NewSopsFiles {

	/** What most dotenv readers take for syntax, and sops takes for part of the value. */
	private static final Pattern DOTENV_SYNTAX = Pattern.compile("(?s)[\\s\"'`].*|.*\\s#.*|.*[ \\t]");

	private final String name;

	private final SopsFormat format;

	private final CreationRule creation;

	private final Limits limits;

	public NewSopsFiles(String name, SopsFormat format, CreationRule creation, Limits limits) {
		this.name = name;
		this.format = format;
		this.creation = creation;
		this.limits = limits;
	}

	public OpenSopsFile empty() {
		DataKey key = DataKey.generate();
		String metadata = new MetadataText(this.creation, key).in(this.format);
		return seal((this.format == SopsFormat.JSON) ? "{\n\t" + metadata + "\n}\n" : metadata, key);
	}

	/** Encrypts a plain file. The result has been decrypted and compared with it. */
	public OpenSopsFile encrypt(byte[] bytes) {
		String text = Text.document(bytes);
		if (text.isBlank()
				|| this.format.documents(text, this.limits).stream().allMatch((map) -> map.members().isEmpty())) {
			throw new SourceException(Kind.INVALID, "has no keys and values to encrypt; add one with the set command");
		}
		OutlinedText plain = OutlinedText.parse(this.format, text, this.limits);
		refuseMetadata(plain);
		List<Entry> expected = TreeFlattener.entries(this.name, plain.documents().stream().map(Outline::node).toList(),
				this.limits);
		// The encrypted file is checked too, but its line numbers are not the user's.
		Format.refuseActivation(expected);
		DataKey key = DataKey.generate();
		String metadata = new MetadataText(this.creation, key).in(this.format);
		OpenSopsFile result = seal(switch (this.format) {
			case YAML -> plain.documents()
				.stream()
				.map(new YamlEncryptor(plain, this.creation.rule(), key)::document)
				.collect(Collectors.joining(metadata + "---\n", "", metadata));
			case JSON -> json(plain, key, metadata);
			default -> dotenv(plain, key) + metadata;
		}, key);
		if (!described(expected).equals(described(result.entries()))) {
			throw new SourceException(Kind.UNSUPPORTED, "would not decrypt to the same values; encrypt it with sops");
		}
		return result;
	}

	private static void refuseMetadata(OutlinedText plain) {
		if (!plain.metadata("mac").isEmpty()) {
			throw new SourceException(Kind.CONFLICT, "is encrypted already; change it with the set and unset commands");
		}
		for (Outline document : plain.documents()) {
			document.children().stream().filter(plain::isMetadata).findFirst().ifPresent((entry) -> {
				throw new SourceException(Kind.CONFLICT, "line " + Text.lineAt(plain.text(), entry.start())
						+ ": sops keeps its metadata under the key " + entry.key() + "; rename it");
			});
		}
		plain.places()
			.filter((place) -> place.value().text().startsWith(EncryptedValue.START))
			.findFirst()
			.ifPresent((place) -> {
				throw new SourceException(Kind.CONFLICT, "line " + Text.lineAt(plain.text(), place.value().start())
						+ ": has an encrypted value, but no SOPS metadata; restore the file, or write the plain value");
			});
	}

	private String json(OutlinedText plain, DataKey key, String metadata) {
		List<OutlinedText.Edit> edits = values(plain, key);
		List<Child> members = plain.documents().get(0).children();
		edits.add(OutlinedText.Edit.insertion(members.get(members.size() - 1).value().end(), ",\n\t" + metadata));
		return plain.with(edits);
	}

	private String dotenv(OutlinedText plain, DataKey key) {
		Outline root = plain.documents().get(0);
		for (Child line : root.children()) {
			if (StringUtils.containsWhitespace(line.key())
					|| DOTENV_SYNTAX.matcher(plain.text().substring(line.value().start(), line.value().end()))
						.matches()) {
				throw new SourceException(Kind.INVALID, "line " + Text.lineAt(plain.text(), line.start())
						+ ": in a SOPS file, quotes, export, spaces and a trailing comment become part of the name or "
						+ "value; write NAME=value, or store the value with the set command afterwards");
			}
			if (line.value().text().contains("\n")) {
				throw new SourceException(Kind.INVALID, "line " + Text.lineAt(plain.text(), line.start())
						+ ": in a SOPS file, a backslash and n become a line break; remove the line, and store the value "
						+ "with the set command afterwards");
			}
		}
		List<OutlinedText.Edit> edits = values(plain, key);
		Stream.concat(root.children().stream().map(Child::above), Stream.of(root.trailing()))
			.flatMap((comments) -> Comment.encryptedAmong(comments, false, this.creation.rule()).stream())
			.forEach((comment) -> edits.add(new OutlinedText.Edit(comment.start() + 1, comment.end(),
					key.encrypt(comment.text(), "comment", ":"))));
		// sops refuses a line that holds only spaces.
		return plain.with(edits)
			.lines()
			.map((line) -> line.isBlank() ? "\n" : line + "\n")
			.collect(Collectors.joining());
	}

	private List<OutlinedText.Edit> values(OutlinedText plain, DataKey key) {
		List<OutlinedText.Edit> edits = new ArrayList<>();
		plain.places().filter((place) -> !place.value().text().isEmpty()).forEach((place) -> {
			Scalar scalar = (Scalar) place.value().node();
			if (place.isEncryptedBy(this.creation.rule())) {
				edits.add(plain.replacing(place, key.encrypt(scalar, place.additionalData()), true));
			}
			else if (scalar.style() == Style.BARE && DataKey.typeOf(scalar.text()).equals("str")) {
				edits.add(plain.replacing(place, scalar.text(), false));
			}
		});
		return edits;
	}

	private OpenSopsFile seal(String text, DataKey key) {
		OutlinedText outlined = OutlinedText.parse(this.format, text, this.limits);
		return OpenSopsFile.seal(this.name, StrandedComments.rescue(outlined, (map) -> true), Layout.PLAIN, key);
	}

	private static List<String> described(List<Entry> entries) {
		return entries.stream().map((entry) -> OpenSopsFile.describe(entry.key(), entry)).toList();
	}

}
