package dev.layeredconfig.internal.sops;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.internal.format.Flattening;
import dev.layeredconfig.internal.format.IniTree;
import dev.layeredconfig.internal.format.Node.Mapping;
import dev.layeredconfig.internal.format.Node.Member;
import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.Limits;
import dev.layeredconfig.spi.SourceException;

/**
 * A parsed SOPS file, still encrypted.
 *
 * @param name what origins call the file
 * @param store its layout
 * @param text its decoded text
 * @param documents its trees, without the metadata
 * @param metadata the first copy of the metadata
 * @param limits what it was read within
 */
record SopsFile(String name, Store store, String text, List<Mapping> documents, Metadata metadata, Limits limits) {

	private static final Pattern LIST_INDEX = Pattern.compile("__list_(\\d++)");

	static SopsFile parse(String name, Store store, byte[] bytes, Limits limits) {
		String text = store.text(bytes);
		if (!text.contains("sops") || (store == Store.BINARY && !text.stripLeading().startsWith("{"))) {
			throw withoutMetadata(store, text);
		}
		List<Mapping> documents = new ArrayList<>();
		Map<String, String> fields = Map.of();
		for (Mapping document : store.documents(text, limits)) {
			List<Member> data = new ArrayList<>();
			List<Member> metadata = new ArrayList<>();
			for (Member member : document.members()) {
				boolean isMetadata = (store == Store.DOTENV) ? member.key().startsWith("sops_")
						: member.key().equals("sops");
				(isMetadata ? metadata : data).add(member);
			}
			documents.add(new Mapping(data, document.line()));
			fields = fields.isEmpty() ? fields(store, new Mapping(metadata, 1), limits) : fields;
		}
		if (fields.isEmpty()) {
			throw withoutMetadata(store, text);
		}
		return new SopsFile(name, store, text, documents, Metadata.of(fields), limits);
	}

	/** Flattens trees of this file's shape into literal entries. */
	List<Entry> entries(List<Mapping> trees) {
		return Flattening.entries(this.name,
				(this.store == Store.INI) ? trees.stream().map(IniTree::withBareDefaults).toList() : trees, this.limits)
			.stream()
			.map((entry) -> entry.isLiteral() ? entry : entry.asLiteral())
			.toList();
	}

	@Override
	public String toString() {
		return "SopsFile[" + this.name + "]";
	}

	/** Names the metadata alike in every store, as in {@code age[0].enc}. */
	private static Map<String, String> fields(Store store, Mapping metadata, Limits limits) {
		Map<String, String> fields = new LinkedHashMap<>();
		int prefix = "sops.".length();
		for (Entry entry : Flattening.entries("", List.of(metadata), limits)) {
			String value = entry.text();
			if (entry.key().length() > prefix && value != null) {
				String key = entry.key().substring(prefix);
				if (store == Store.DOTENV || store == Store.INI) {
					key = LIST_INDEX.matcher(key).replaceAll("[$1]").replace("__map_", ".");
					value = (key.endsWith(".enc") ? value.replace("\\n", "\n") : value).strip();
				}
				fields.put(key, value);
			}
		}
		return fields;
	}

	private static SourceException withoutMetadata(Store store, String text) {
		if (text.isBlank()) {
			return new SourceException(Kind.NOT_ENCRYPTED,
					"is empty, as after sops failed with its output redirected here; restore the file");
		}
		if (!text.contains(Envelope.START)) {
			return new SourceException(Kind.NOT_ENCRYPTED,
					"is not encrypted; run sops --encrypt --in-place on it, or list it as file: or dotenv:");
		}
		return new SourceException(Kind.MALFORMED, "has encrypted values but no SOPS metadata when read as "
				+ store.label() + "; add ?format=yaml, json, dotenv or ini, or restore the end of the file");
	}

}
