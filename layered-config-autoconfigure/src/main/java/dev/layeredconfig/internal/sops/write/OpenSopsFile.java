package dev.layeredconfig.internal.sops.write;

import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.internal.format.DocumentMerger;
import dev.layeredconfig.internal.format.Format;
import dev.layeredconfig.internal.format.Text;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.sops.EncryptedValue;
import dev.layeredconfig.internal.sops.EncryptionRule;
import dev.layeredconfig.internal.sops.SopsDecryptor;
import dev.layeredconfig.internal.sops.SopsFile;
import dev.layeredconfig.internal.sops.SopsFormat;
import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.Limits;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

/**
 * A SOPS file whose data key is known. A change gives a new one, which has been decrypted
 * from its bytes and compared with what was intended.
 */
public final class OpenSopsFile {

	private final SopsFile file;

	private final byte[] bytes;

	private final DataKey key;

	private final List<Entry> entries;

	private OpenSopsFile(SopsFile file, byte[] bytes, DataKey key) {
		this.file = file;
		this.bytes = bytes;
		this.key = key;
		this.entries = Format.refuseActivation(SopsDecryptor.withKey(file, key.bytes()));
	}

	/** Opens a file, and verifies its MAC. */
	public static OpenSopsFile open(String name, SopsFormat format, byte[] bytes, Limits limits,
			Function<SopsFile, byte[]> dataKey) {
		SopsFile file = SopsFile.parse(name, format, bytes, limits);
		return new OpenSopsFile(file, bytes, new DataKey(dataKey.apply(file)));
	}

	/** Gives a text with finished values its time and MAC. */
	static OpenSopsFile seal(String name, OutlinedText text, Layout layout, DataKey key) {
		byte[] mac = SopsDecryptor.macOf(SopsFile.parse(name, text.format(), layout.encode(text.text()), text.limits()),
				key.bytes());
		String now = Instant.now().truncatedTo(ChronoUnit.SECONDS).toString();
		String encryptedMac = key.encrypt(mac, "str", now);
		List<OutlinedText.Edit> edits = new ArrayList<>();
		text.metadata("lastmodified").forEach((place) -> edits.add(text.replacing(place, now, false)));
		text.metadata("mac").forEach((place) -> edits.add(text.replacing(place, encryptedMac, true)));
		byte[] bytes = layout.encode(text.with(edits));
		text.limits().checkSize(bytes.length);
		return new OpenSopsFile(SopsFile.parse(name, text.format(), bytes, text.limits()), bytes, key);
	}

	public byte[] bytes() {
		return this.bytes.clone();
	}

	/** Returns the values, as a layer reads them. */
	public List<Entry> entries() {
		return this.entries;
	}

	public EncryptionRule rule() {
		return this.file.metadata().rule();
	}

	/** Sets a value, where all spellings of a key mean the same. */
	public OpenSopsFile with(String name, byte[] value) {
		return with(name, value, (other) -> false);
	}

	/**
	 * Sets a value.
	 * @param name the key of one of the entries, or a new key
	 * @param lookalikes tells which names only seem to be another spelling of that key,
	 * or of a section above it
	 * @return this file, if it has that value already
	 */
	public OpenSopsFile with(String name, byte[] value, Predicate<String> lookalikes) {
		Entry old = find(name);
		if (old != null && Arrays.equals(old.bytes(), value)) {
			return this;
		}
		OutlinedText text = (old != null) ? outline()
				: StrandedComments.rescue(new KeyInsertion(outline(), lookalikes).of(name), Key.of(name)::isBelow);
		Predicate<String> isTarget = (old != null || isDotenv()) ? name::equals
				: (other) -> Key.of(other).equals(Key.of(name)) && !lookalikes.test(other);
		Place place = leaves(text, isTarget).max(Place.PRECEDENCE).orElseThrow(OpenSopsFile::sideEffects);
		// What sops has made of a value shows best which comments it takes to apply.
		boolean encrypted = (rule().goesByComments() && old != null && old.bytes().length > 0) ? old.isSecret()
				: place.isEncryptedBy(rule());
		OpenSopsFile changed = sealed(
				text.edited(List.of(text.replacing(place, written(place, value, encrypted), encrypted))));
		Entry stored = changed.find(place.name());
		if (stored == null || !Arrays.equals(stored.bytes(), value) || stored.isSecret() != encrypted) {
			throw sideEffects();
		}
		return verified(changed, place, UnaryOperator.identity(), true);
	}

	private String written(Place place, byte[] value, boolean encrypted) {
		String text = new String(value, StandardCharsets.UTF_8);
		if (Text.utf8(value) == null && !(encrypted && this.file.format() == SopsFormat.YAML)) {
			throw new SourceException(Kind.INVALID,
					"the value is not UTF-8 text, which sops keeps intact only encrypted in YAML; encode it as base64");
		}
		if (!encrypted && isDotenv() && (text.contains("\\n") || text.contains("\r") || text.contains("\0"))) {
			throw new SourceException(Kind.INVALID, "an unencrypted dotenv value cannot hold a carriage return, a zero "
					+ "byte, or a backslash before an n; use a YAML or JSON file");
		}
		if (!encrypted) {
			return text;
		}
		// Other readers of the file may rely on a number staying one.
		EncryptedValue old = EncryptedValue.parse(place.value().text());
		String type = DataKey.typeOf(text);
		boolean sameType = old != null && old.type().equals(type) && !type.equals("str");
		return sameType ? this.key.encrypt(text, type, place.additionalData())
				: this.key.encrypt(value, "str", place.additionalData());
	}

	/**
	 * Removes one of the entries, and the values that it has overridden, in any spelling.
	 * The items after a list item move up.
	 */
	public OpenSopsFile without(String name) {
		OutlinedText text = outline();
		Place winner = leaves(text, name::equals).max(Place.PRECEDENCE).orElseThrow(OpenSopsFile::sideEffects);
		boolean item = winner.holder().isList();
		Predicate<String> removed = (other) -> other.equals(name)
				|| (!item && DocumentMerger.relaxed(other).equals(DocumentMerger.relaxed(name)) && find(other) == null);
		long count = item ? 1 : leaves(text, removed).count();
		for (int i = 0; i < count; i++) {
			Place place = leaves(text, removed).max(Place.PRECEDENCE).orElseThrow(OpenSopsFile::sideEffects);
			text = new KeyRemoval(text, rule()).of(place);
		}
		text = StrandedComments.rescue(text, Key.of(name)::isBelow);
		return verified(sealed(text), winner, (key) -> item ? key.replaceAll("\\[\\d++]", "[]") : key, false);
	}

	/**
	 * Returns a changed file, if its other values and its recipients are this one's.
	 * @param kept whether the changed key is still in the file
	 */
	private OpenSopsFile verified(OpenSopsFile changed, Place place, UnaryOperator<String> spelling, boolean kept) {
		if (!others(place.name(), true, spelling).equals(changed.others(place.name(), kept, spelling))
				|| !this.file.metadata().groups().equals(changed.file.metadata().groups())) {
			throw sideEffects();
		}
		return changed;
	}

	/** Leaves out the empty sections above a key, which come and go with it. */
	private List<String> others(String name, boolean skipName, UnaryOperator<String> spelling) {
		Key target = Key.of(name);
		return this.entries.stream()
			.filter((entry) -> !(skipName && entry.key().equals(name)))
			.filter((entry) -> entry.bytes().length > 0 || !target.isBelow(Key.of(entry.key())))
			.map((entry) -> describe(spelling.apply(entry.key()), entry) + entry.isSecret())
			.sorted()
			.toList();
	}

	static String describe(String key, Entry entry) {
		return key + "=" + HexFormat.of().formatHex(entry.bytes());
	}

	private @Nullable Entry find(String name) {
		return this.entries.stream().filter((entry) -> entry.key().equals(name)).findFirst().orElse(null);
	}

	private static Stream<Place> leaves(OutlinedText text, Predicate<String> name) {
		return text.places().filter((place) -> place.isLeaf() && name.test(place.name()));
	}

	private boolean isDotenv() {
		return this.file.format() == SopsFormat.DOTENV;
	}

	private OutlinedText outline() {
		return OutlinedText.parse(this.file.format(), Layout.of(this.bytes).decode(this.bytes), this.file.limits());
	}

	private OpenSopsFile sealed(OutlinedText text) {
		return seal(this.file.name(), text, Layout.of(this.bytes), this.key);
	}

	private static SourceException sideEffects() {
		return new SourceException(Kind.UNSUPPORTED, "the key cannot be changed without changing other values, "
				+ "as with an alias, or a list that two documents set; make this change with sops edit");
	}

}
