package dev.layeredconfig.internal.stack;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

import dev.layeredconfig.internal.format.Literals;
import dev.layeredconfig.internal.key.VariableAliases;
import dev.layeredconfig.internal.reference.FileContents;
import dev.layeredconfig.spi.Entry;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.env.PropertySourceInfo;
import org.springframework.boot.origin.Origin;
import org.springframework.boot.origin.OriginLookup;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.io.InputStreamSource;

/**
 * Serves entries to Spring. Literal text is served escaped, so that it comes out of
 * placeholder resolution as it went in.
 */
public final class EntriesPropertySource extends EnumerablePropertySource<Map<String, Entry>>
		implements OriginLookup<String>, PropertySourceInfo {

	private final @Nullable Layer layer;

	private final VariableAliases variables;

	private final Map<String, Attachment> attachments;

	/** Makes the source of a layer. */
	public EntriesPropertySource(String name, Map<String, Entry> entries, Layer layer, VariableAliases variables) {
		super(name, entries);
		this.layer = layer;
		this.variables = variables;
		this.attachments = Map.of();
	}

	/** Makes a source of values that were given in code, or held back. */
	public EntriesPropertySource(String name, List<Entry> entries, Map<String, Attachment> attachments) {
		super(name, new LinkedHashMap<>());
		this.layer = null;
		this.variables = new VariableAliases(Map.of(), Map.of());
		this.attachments = attachments;
		entries.forEach((entry) -> this.source.put(entry.key(), entry));
	}

	/** Returns an entry's value as Spring should see it. */
	static Object serve(Entry entry) {
		String text = entry.text();
		return (text == null) ? new BinaryInputStreamSource(entry) : entry.isLiteral() ? Literals.escape(text) : text;
	}

	public @Nullable Layer layer() {
		return this.layer;
	}

	public VariableAliases variables() {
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
		Object typed = attachment(name).typed();
		return (typed != null) ? typed : serve(entry);
	}

	List<FileContents> files(String name) {
		return attachment(name).files();
	}

	private Attachment attachment(String name) {
		return this.attachments.getOrDefault(name, Attachment.NONE);
	}

	@Override
	public boolean containsProperty(String name) {
		return getProperty(name) != null;
	}

	@Override
	public String[] getPropertyNames() {
		return this.source.keySet().stream().filter((name) -> attachment(name).listed()).toArray(String[]::new);
	}

	@Override
	public @Nullable Origin getOrigin(String name) {
		Entry entry = entry(name);
		return (entry != null) ? new EntryOrigin(Objects.requireNonNullElse(entry.origin(), getName())) : null;
	}

	@Override
	public boolean isImmutable() {
		return true;
	}

	/**
	 * What an entry cannot carry itself.
	 *
	 * @param typed an object to serve in place of the entry's text
	 * @param files the files that the value names
	 * @param listed false if the key is only answered when it is asked for by name
	 */
	public record Attachment(@Nullable Object typed, List<FileContents> files, boolean listed) {
		static final Attachment NONE = new Attachment(null, List.of(), true);

	}

	private record EntryOrigin(String description) implements Origin {
		@Override
		public String toString() {
			return this.description;
		}

	}

	/** Boot converts this to {@code byte[]}, as it does a config tree's values. */
	private record BinaryInputStreamSource(Entry entry) implements InputStreamSource {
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
