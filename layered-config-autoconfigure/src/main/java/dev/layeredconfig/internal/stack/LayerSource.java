package dev.layeredconfig.internal.stack;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

import dev.layeredconfig.internal.format.Literals;
import dev.layeredconfig.spi.Entry;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.env.PropertySourceInfo;
import org.springframework.boot.origin.Origin;
import org.springframework.boot.origin.OriginLookup;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.io.InputStreamSource;
import org.springframework.util.StringUtils;

/**
 * Entries as a Spring property source. Literal text is served escaped, so that it comes
 * out of placeholder resolution as it went in.
 */
public final class LayerSource extends EnumerablePropertySource<Map<String, Entry>>
		implements OriginLookup<String>, PropertySourceInfo {

	private final @Nullable Layer layer;

	private final Variables variables;

	private final Map<String, Object> objects;

	LayerSource(String name, Map<String, Entry> entries, @Nullable Layer layer, Variables variables,
			Map<String, Object> objects) {
		super(name, entries);
		this.layer = layer;
		this.variables = variables;
		this.objects = objects;
	}

	/**
	 * Makes a source of entries whose keys are final.
	 * @param objects typed values to serve in place of some entries' text
	 */
	static LayerSource of(String name, List<Entry> entries, Map<String, Object> objects) {
		Map<String, Entry> byKey = new LinkedHashMap<>();
		entries.forEach((entry) -> byKey.put(entry.key(), entry));
		return new LayerSource(name, byKey, null, Variables.NONE, objects);
	}

	/** Gives an entry as Spring should see it. */
	static Object raw(Entry entry) {
		String text = entry.text();
		return (text == null) ? new Binary(entry) : entry.isLiteral() ? Literals.escape(text) : text;
	}

	@Nullable Layer layer() {
		return this.layer;
	}

	Variables variables() {
		return this.variables;
	}

	@Nullable Entry entry(String name) {
		Entry entry = this.source.get(name);
		String key = (entry == null) ? this.variables.keyOf(name) : null;
		return (key != null) ? this.source.get(key) : entry;
	}

	@Override
	public @Nullable Object getProperty(String name) {
		Entry entry = entry(name);
		if (entry == null) {
			return Literals.answer(name);
		}
		Object typed = this.objects.get(name);
		return (typed != null) ? typed : raw(entry);
	}

	@Override
	public boolean containsProperty(String name) {
		return getProperty(name) != null;
	}

	@Override
	public String[] getPropertyNames() {
		return StringUtils.toStringArray(this.source.keySet());
	}

	@Override
	public @Nullable Origin getOrigin(String name) {
		Entry entry = entry(name);
		return (entry != null) ? new Place(Objects.requireNonNullElse(entry.origin(), getName())) : null;
	}

	@Override
	public boolean isImmutable() {
		return true;
	}

	/**
	 * The other names that entries made from variables answer to.
	 *
	 * @param aliases keys by the variables' own names
	 * @param guesses keys that are only a guess at the split, by their squashed form
	 */
	record Variables(Map<String, String> aliases, Map<String, String> guesses) {

		static final Variables NONE = new Variables(Map.of(), Map.of());

		@Nullable String keyOf(String name) {
			String key = this.aliases.get(name);
			if (key != null || this.guesses.isEmpty()) {
				return key;
			}
			key = this.guesses.get(Names.squash(name));
			return (key != null && boundaries(key).containsAll(boundaries(name))) ? key : null;
		}

		/** A name may join the variable's words, but not split one. */
		private static Set<Integer> boundaries(String key) {
			Set<Integer> offsets = new HashSet<>();
			int offset = 0;
			for (String segment : Names.segments(key)) {
				offset += Names.squash(segment).length();
				offsets.add(offset);
			}
			return offsets;
		}

	}

	private record Place(String description) implements Origin {

		@Override
		public String toString() {
			return this.description;
		}

	}

	/** Boot converts this to {@code byte[]}, as it does a config tree's values. */
	private record Binary(Entry entry) implements InputStreamSource {

		@Override
		public InputStream getInputStream() {
			return new ByteArrayInputStream(this.entry.bytes());
		}

		@Override
		public String toString() {
			// Spring Cloud calls this on every value, so it cannot throw.
			return "(binary, from " + this.entry.origin() + "; read it as byte[])";
		}

	}

}
