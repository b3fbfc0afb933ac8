package dev.layeredconfig.internal.sops;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.internal.format.IniTreeParser;
import dev.layeredconfig.internal.format.SyntaxErrors;
import dev.layeredconfig.internal.format.TreeFlattener;
import dev.layeredconfig.internal.format.TreeNode.Mapping;
import dev.layeredconfig.internal.format.TreeNode.Member;
import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.Limits;
import dev.layeredconfig.spi.SourceException;

/**
 * A parsed SOPS file, still encrypted.
 *
 * @param name the file name to show in origins
 * @param format its format
 * @param text its decoded text
 * @param documents its documents, without the metadata
 * @param metadata the metadata of the first document that has any
 * @param limits the limits that apply to it
 * @param warnings takes a line for each value that another replaces
 */
public record SopsFile(String name, SopsFormat format, String text, List<Mapping> documents, SopsMetadata metadata,
		Limits limits, Consumer<String> warnings) {

	private static final Pattern LIST_INDEX = Pattern.compile("__list_(\\d++)");

	public static SopsFile parse(String name, SopsFormat format, byte[] bytes, Limits limits) {
		String text = format.text(bytes);
		if (!text.contains("sops") || (format == SopsFormat.BINARY && !text.stripLeading().startsWith("{"))) {
			throw withoutMetadata(format, text);
		}
		List<Mapping> documents = new ArrayList<>();
		Map<String, String> fields = Map.of();
		for (Mapping document : format.documents(text, limits)) {
			List<Member> data = new ArrayList<>();
			List<Member> metadata = new ArrayList<>();
			for (Member member : document.members()) {
				(format.isMetadata(member.key()) ? metadata : data).add(member);
			}
			documents.add(new Mapping(data, document.line()));
			fields = fields.isEmpty() ? fields(format, new Mapping(metadata, 1), limits) : fields;
		}
		if (fields.isEmpty()) {
			throw withoutMetadata(format, text);
		}
		return new SopsFile(name, format, text, documents, SopsMetadata.of(fields), limits, SyntaxErrors.NO_WARNINGS);
	}

	SopsFile withWarnings(Consumer<String> warnings) {
		return new SopsFile(this.name, this.format, this.text, this.documents, this.metadata, this.limits, warnings);
	}

	/** Flattens this file's documents, once processed, into literal entries. */
	List<Entry> entries(List<Mapping> trees) {
		return TreeFlattener
			.entries(this.name,
					(this.format == SopsFormat.INI) ? trees.stream().map(IniTreeParser::withBareDefaults).toList()
							: trees,
					this.limits, this.warnings)
			.stream()
			.map((entry) -> entry.isLiteral() ? entry : entry.asLiteral())
			.toList();
	}

	@Override
	public String toString() {
		return "SopsFile[" + this.name + "]";
	}

	/** Flattens the metadata to the same keys in every format: {@code age[0].enc}. */
	private static Map<String, String> fields(SopsFormat format, Mapping metadata, Limits limits) {
		Map<String, String> fields = new LinkedHashMap<>();
		int prefix = "sops.".length();
		for (Entry entry : TreeFlattener.entries("", List.of(metadata), limits)) {
			String value = entry.text();
			if (entry.key().length() > prefix && value != null) {
				String key = entry.key().substring(prefix);
				if (format == SopsFormat.DOTENV || format == SopsFormat.INI) {
					key = LIST_INDEX.matcher(key).replaceAll("[$1]").replace("__map_", ".");
					value = (key.endsWith(".enc") ? value.replace("\\n", "\n") : value).strip();
				}
				fields.put(key, value);
			}
		}
		return fields;
	}

	private static SourceException withoutMetadata(SopsFormat format, String text) {
		if (text.isBlank()) {
			return new SourceException(Kind.NOT_ENCRYPTED,
					"is empty, as after sops failed with its output redirected here; restore the file");
		}
		if (!text.contains(EncryptedValue.START)) {
			return new SourceException(Kind.NOT_ENCRYPTED,
					"is not encrypted; run sops --encrypt --in-place on it, or list it as file: or dotenv:");
		}
		return new SourceException(Kind.MALFORMED, "has encrypted values but no SOPS metadata when read as "
				+ format.label() + "; add ?format=yaml, json, dotenv or ini, or restore the end of the file");
	}

}
