package dev.layeredconfig.internal.written;

import java.util.List;
import java.util.Properties;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.schema.KeyPath;
import dev.layeredconfig.internal.schema.Shape;

/**
 * The part of a key that names a map's entry.
 *
 * @param cursor the key, read up to the map
 * @param written that part as it stands in the key
 * @param text the map key that it means
 * @param keptByBoot whether Boot reads it as that text
 */
record WrittenMapKey(KeyCursor cursor, String written, String text, boolean keptByBoot) {

	/** Only the letters and digits count when Boot looks for an enum's constant. */
	private static final Pattern NAMES_A_CONSTANT = Pattern.compile("\\.[A-Za-z]\\p{ASCII}*");

	/**
	 * Finds where the map key ends. As in Boot, that of a single value may have dots, and
	 * that of a list ends at the first index.
	 */
	static WrittenMapKey at(KeyCursor cursor, Shape.MapOf map) {
		List<String> segments = cursor.segments();
		int count = holdsSingleValues(map) ? segments.size() : 1;
		while (map.element() instanceof Shape.ListOf && count < segments.size()
				&& !segments.get(count).matches("\\.?\\[\\d+]")) {
			count++;
		}
		List<String> own = segments.subList(0, count);
		String written = String.join("", own);
		boolean kept = own.stream()
			.allMatch((segment) -> KeyCursor.isKeptByBoot(segment)
					|| (hasEnumKeys(map) && NAMES_A_CONSTANT.matcher(segment).matches()));
		return new WrittenMapKey(cursor, written, kept
				? own.stream().map(KeyCursor::textOf).collect(Collectors.joining(".")) : KeyCursor.withoutDot(written),
				kept);
	}

	static boolean holdsSingleValues(Shape.MapOf map) {
		return map.element() instanceof Shape.Scalar || Properties.class.isAssignableFrom(map.type().toClass());
	}

	static boolean hasEnumKeys(Shape.MapOf map) {
		return map.type().asMap().getGeneric(0).toClass().isEnum();
	}

	/** Cuts a key below a map down to that of its entry. */
	static Key entryOf(Key key, Key map, Shape.MapOf shape) {
		return key.slice(0, KeyPath.endOfMapKey(key, map.size(), shape.element(), holdsSingleValues(shape)));
	}

	/** Returns a key that equals those which Boot cannot tell from this one. */
	Key relaxed() {
		return Key.of(this.keptByBoot ? this.written : bracketed());
	}

	String bracketed() {
		return "[" + this.text + "]";
	}

	/** Boot's names have no escape, so the text must not be empty or end them early. */
	boolean fitsInBrackets() {
		return KeyCursor.isBracketed(bracketed());
	}

	/** Returns the entry's key as the source spells it. */
	String entry() {
		return this.cursor.name().substring(0, this.cursor.position()) + this.written;
	}

}
