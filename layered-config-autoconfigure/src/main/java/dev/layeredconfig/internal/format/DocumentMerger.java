package dev.layeredconfig.internal.format;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

/**
 * Decides which entries of a file count. Within a document, the last of two entries with
 * one key wins, with a warning. A later document overrides a key in any spelling, and
 * replaces a list whole.
 */
public final class DocumentMerger {

	private static final String FIRST_INDEX = "[0]";

	/** The later documents' entries, by their keys in {@link #relaxed} form. */
	private final Map<String, Entry> laterValues = new HashMap<>();

	/** The later documents' lists, each with its first entry. */
	private final Map<String, Entry> laterLists = new HashMap<>();

	/** The keys below which a later document sets index 0, in a list or a flat key. */
	private final Map<String, Entry> laterFirstItems = new HashMap<>();

	private final Consumer<String> warnings;

	private DocumentMerger(Consumer<String> warnings) {
		this.warnings = warnings;
	}

	static List<Entry> merge(List<Document> documents, Consumer<String> warnings) {
		DocumentMerger merger = new DocumentMerger(warnings);
		Deque<List<Entry>> kept = new ArrayDeque<>();
		for (int i = documents.size() - 1; i >= 0; i--) {
			Collection<Entry> entries = withoutRepeats(documents.get(i).entries(), warnings);
			if (documents.size() == 1) {
				return List.copyOf(entries);
			}
			Set<String> lists = new HashSet<>();
			documents.get(i).lists().forEach((list) -> lists.add(relaxed(list)));
			kept.addFirst(entries.stream().filter((entry) -> merger.survives(entry, lists)).toList());
			entries.forEach((entry) -> merger.remember(entry, lists));
		}
		return kept.stream().flatMap(List::stream).toList();
	}

	/**
	 * Gives one form to {@code pool-size}, {@code pool_size} and {@code poolSize}. Other
	 * punctuation and all that is in brackets stays, since it tells a map's keys apart.
	 */
	public static String relaxed(String key) {
		if (isRelaxed(key)) {
			return key;
		}
		StringBuilder relaxed = new StringBuilder(key.length());
		int brackets = 0;
		for (int i = 0; i < key.length(); i++) {
			char character = key.charAt(i);
			brackets += (character == '[') ? 1 : (character == ']' && brackets > 0) ? -1 : 0;
			if (brackets > 0) {
				relaxed.append(character);
			}
			else if (character != '-' && character != '_') {
				relaxed.append(Character.toLowerCase(character));
			}
		}
		return relaxed.toString();
	}

	private static boolean isRelaxed(String key) {
		return key.indexOf('-') < 0 && key.indexOf('_') < 0 && key.equals(key.toLowerCase(Locale.ROOT));
	}

	private static Collection<Entry> withoutRepeats(List<Entry> entries, Consumer<String> warnings) {
		Map<String, Entry> byKey = new LinkedHashMap<>();
		for (Entry entry : entries) {
			Entry replaced = byKey.put(entry.key(), entry);
			if (replaced != null) {
				refuseTampering(replaced, entry);
				if (!Arrays.equals(replaced.bytes(), entry.bytes())) {
					warnings.accept(replaced.origin() + " has no effect, because " + entry.origin() + " also sets "
							+ entry.key() + "; remove one of the two");
				}
			}
		}
		return byKey.values();
	}

	private boolean survives(Entry entry, Set<String> ownLists) {
		Entry later = overriding(relaxed(entry.key()), ownLists);
		// Another spelling escapes the rule that says which keys must be encrypted.
		if (later != null && !beforeIndex(entry.key()).equals(beforeIndex(later.key()))) {
			refuseTampering(entry, later);
			this.warnings.accept(respelled(later.origin(), beforeIndex(later.key()), beforeIndex(entry.key())));
		}
		return later == null;
	}

	/** Words the warning for an override that may be meant as a second key of a map. */
	static String respelled(@Nullable String origin, String winner, String loser) {
		return origin + ": " + winner + " overrides " + loser
				+ "; spell both alike, or, if they are two keys of a map, write them in brackets";
	}

	private static String beforeIndex(String key) {
		int index = key.indexOf('[');
		return (index < 0) ? key : key.substring(0, index);
	}

	private @Nullable Entry overriding(String key, Set<String> ownLists) {
		Entry later = this.laterValues.getOrDefault(key, this.laterFirstItems.get(key));
		for (int at = key.indexOf('['); later == null && at >= 0; at = key.indexOf('[', at + 1)) {
			String parent = key.substring(0, at);
			later = this.laterLists.getOrDefault(parent,
					ownLists.contains(parent) ? this.laterValues.get(parent) : null);
		}
		return later;
	}

	private void remember(Entry entry, Set<String> lists) {
		String key = relaxed(entry.key());
		this.laterValues.putIfAbsent(key, entry);
		if (lists.contains(key)) {
			this.laterLists.putIfAbsent(key, entry);
		}
		for (int at = key.indexOf(FIRST_INDEX); at >= 0; at = key.indexOf(FIRST_INDEX, at + 1)) {
			String parent = key.substring(0, at);
			this.laterFirstItems.putIfAbsent(parent, entry);
			if (lists.contains(parent)) {
				this.laterLists.putIfAbsent(parent, entry);
			}
		}
	}

	// The SOPS MAC does not cover keys, so anyone could have added the later one.
	private static void refuseTampering(Entry replaced, Entry later) {
		if (replaced.isSecret() && !later.isSecret()) {
			throw new SourceException(Kind.TAMPERED, "the unencrypted value at " + later.origin()
					+ " would replace the encrypted one at " + replaced.origin() + "; remove one with sops edit");
		}
	}

	/**
	 * One flattened document.
	 *
	 * @param lists the keys that are written as lists; {@code a[1]} alone may be a map's
	 */
	record Document(List<Entry> entries, List<String> lists) {
	}

}
