package dev.layeredconfig.internal.audit;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.key.Spelling;
import org.jspecify.annotations.Nullable;

/**
 * Finds the known key that an unknown one was meant to be. Each method tries one kind of
 * slip, and returns null unless undoing it gives a key that something reads.
 */
record KeySuggestions(List<KeyNode> roots, KeyWalk walk, boolean variable) {

	/**
	 * Mends the letters of one segment: {@code server.prot}.
	 * @param strictly whether to allow only one wrong letter, and none in the first
	 * segment: {@code API_URL} is no slip for {@code app.url}
	 */
	@Nullable Key respelled(boolean strictly) {
		Key key = this.walk.key();
		int depth = Math.min(this.walk.depth(), key.size() - 1);
		int first = Math.max(this.variable ? 0 : depth, strictly ? 1 : 0);
		for (int from = depth; from >= first; from--) {
			for (int to = from + 1; to <= (this.variable ? key.size() : from + 1); to++) {
				String typed = key.slice(from, to).toString();
				List<String> names = new ArrayList<>(this.walk.namesAfter(from));
				// The first segment has nothing before it to confirm a guess.
				boolean oneLetter = strictly || from == 0;
				names
					.removeIf((name) -> isNumbered(typed, name) || (oneLetter && !Spelling.isOneSlipFrom(typed, name)));
				for (String name = Spelling.closest(typed, names); name != null; name = Spelling.closest(typed,
						names)) {
					Key mended = replace(from, to, name);
					if (isRead(mended, Math.max(from + 1, 2))) {
						return mended;
					}
					names.remove(name);
				}
			}
		}
		return null;
	}

	/**
	 * Completes the last segment to the only name that it starts: {@code server.addr}.
	 */
	@Nullable Key completed() {
		Key key = this.walk.key();
		int last = key.size() - 1;
		List<Key> mended = this.walk.namesAfter(last)
			.stream()
			.filter((name) -> key.word(last).length() > 2 && Spelling.squash(name).startsWith(key.word(last)))
			.map((name) -> replace(last, last + 1, name))
			.filter((each) -> isRead(each, each.size()))
			.distinct()
			.toList();
		return (mended.size() == 1) ? mended.get(0) : null;
	}

	/** Respells a key that is written like a variable: {@code SERVER_PORT}. */
	@Nullable Key fromVariable() {
		String name = this.walk.key().toString();
		return name.matches("[A-Z][A-Z0-9]*_[A-Z0-9_]+")
				? joined(Key.EMPTY, Key.of(name.toLowerCase(Locale.ROOT).replace('_', '.'))) : null;
	}

	/** Continues a key with the known names that some words make up. */
	private @Nullable Key joined(Key start, Key words) {
		for (String name : new KeyWalk(this.roots, start, false).namesAfter(start.size())) {
			for (int count = 1; count <= words.size(); count++) {
				Key mended = words.slice(0, count).hasSameLetters(Key.of(name))
						? joined(start.append(name), words.from(count)) : null;
				if (mended != null) {
					return mended;
				}
			}
		}
		return isRead(start.append(words), 2) ? start.append(words) : null;
	}

	/** {@code db2} is another database, and no slip for {@code db}. */
	private static boolean isNumbered(String typed, String name) {
		return Spelling.squash(typed).replaceAll("\\d", "").equals(Spelling.squash(name).replaceAll("\\d", ""));
	}

	/**
	 * Swaps dots and dashes: {@code layered.config.layers}, {@code server-port}.
	 */
	@Nullable Key regrouped() {
		Key key = this.walk.key();
		for (int from = Math.min(this.walk.depth(), key.size() - 1); from >= 0; from--) {
			for (String name : this.walk.namesAfter(from)) {
				Key mended = regrouped(from, name);
				if (mended != null && !mended.equals(key) && isRead(mended, Math.max(from + 1, 2))) {
					return mended;
				}
			}
		}
		return null;
	}

	/** Takes the words of a name from a position on, whatever separates them. */
	private @Nullable Key regrouped(int from, String name) {
		String rest = this.walk.key().from(from).toString();
		String letters = Spelling.squash(name);
		for (int end = letters.length(); end <= Math.min(rest.length(), 2 * letters.length()); end++) {
			boolean endOfWord = end == rest.length() || "._-[".indexOf(rest.charAt(end)) >= 0;
			if (endOfWord && Spelling.squash(rest.substring(0, end)).equals(letters)) {
				String tail = rest.substring(end).replaceFirst("^[._-]", "");
				return this.walk.key().slice(0, from).append(name).append(tail);
			}
		}
		return null;
	}

	/**
	 * Moves a key out of a parent that it was indented under:
	 * {@code spring.jpa.datasource.url}.
	 * @param kept how many segments at the start must stay
	 */
	@Nullable Key outdented(int kept) {
		int depth = this.walk.depth();
		for (int length = 1; length <= depth; length++) {
			for (int from = depth - length; from >= kept; from--) {
				Key mended = replace(from, from + length, "");
				if (isReadByName(mended, from)) {
					return mended;
				}
			}
		}
		return null;
	}

	/**
	 * Puts in a parent that was left out: {@code spring.jpa.ddl-auto}.
	 * @param kept how many segments at the start must stay
	 */
	@Nullable Key indented(int kept) {
		for (int from = this.walk.depth(); from >= kept; from--) {
			for (String name : this.walk.namesAfter(from)) {
				Key mended = replace(from, from, name);
				if (isReadByName(mended, from + 1)) {
					return mended;
				}
			}
		}
		return null;
	}

	/**
	 * Moves a key to the only sibling of its parent that has it:
	 * {@code spring.datasource.show-sql}.
	 */
	@Nullable Key underSibling() {
		int depth = this.walk.depth();
		List<Key> mended = (depth < 2) ? List.of()
				: this.walk.namesAfter(depth - 1)
					.stream()
					.map((name) -> replace(depth - 1, depth, name))
					.filter((key) -> isReadByName(key, depth))
					.distinct()
					.toList();
		return (mended.size() == 1) ? mended.get(0) : null;
	}

	private Key replace(int from, int to, String name) {
		return this.walk.key().slice(0, from).append(name).append(this.walk.key().from(to));
	}

	/** Any key would fit into a map, so the segment after the change must be a name. */
	private boolean isReadByName(Key key, int position) {
		return position < key.size() && new KeyWalk(this.roots, key, this.variable).isNamed(position + 1)
				&& isRead(key, position + 2);
	}

	/**
	 * Tells whether a key is read.
	 * @param confirmed how many segments must be known before a free-form map may take
	 * the rest
	 */
	private boolean isRead(Key key, int confirmed) {
		KeyWalk mended = new KeyWalk(this.roots, key, this.variable);
		boolean byName = mended.endsAtLeaf() && mended.isNamed(key.size());
		boolean inMap = mended.openFrom() >= 0 && mended.openFrom() < key.size();
		return key.size() > 1 && (byName || (inMap ? mended.openFrom() >= confirmed : mended.isKnown()));
	}

}
