package dev.layeredconfig.internal.stack;

import java.io.File;
import java.nio.file.Path;
import java.util.Objects;

import dev.layeredconfig.spi.Entry;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.origin.Origin;
import org.springframework.boot.origin.OriginLookup;
import org.springframework.boot.origin.OriginProvider;
import org.springframework.boot.origin.SystemEnvironmentOrigin;
import org.springframework.boot.origin.TextResourceOrigin;
import org.springframework.core.io.Resource;

/**
 * What one level holds for one key.
 */
public final class Value {

	private final Level level;

	private final String key;

	private final Object raw;

	private final @Nullable Entry entry;

	private final @Nullable Slot slot;

	Value(Level level, String key, Object raw, @Nullable Entry entry, @Nullable Slot slot) {
		this.level = level;
		this.key = key;
		this.raw = raw;
		this.entry = entry;
		this.slot = slot;
	}

	public Level level() {
		return this.level;
	}

	/** Gives the key as the source spells it. */
	public String key() {
		return this.key;
	}

	/** Gives the value before placeholders are resolved. */
	public Object raw() {
		return this.raw;
	}

	@Nullable Entry entry() {
		return this.entry;
	}

	/** Gives the reference of which this is the result, if it is one. */
	@Nullable Slot slot() {
		return this.slot;
	}

	boolean isTemplate() {
		return (this.entry == null || !this.entry.isLiteral()) && this.raw instanceof String text
				&& text.contains("${");
	}

	/** Tells whether this stands in for a value that could not be, or was not, read. */
	boolean isUnavailable() {
		if (this.slot != null) {
			return this.slot.entry() == null;
		}
		Layer layer = this.level.layer();
		return layer != null && layer.unreadable()
				&& (layer.status() == Layer.Status.FAILED || (this.entry != null && this.entry.isSecret()));
	}

	/** Names the kind of source, as {@code @OnlyFrom} does. */
	public String scheme() {
		String ofReference = (this.slot != null) ? this.slot.scheme() : null;
		return (ofReference != null) ? ofReference : this.level.scheme();
	}

	/** Gives the file and line, the variable, the reference, or the source's name. */
	public String origin() {
		if (this.entry != null) {
			return Objects.requireNonNullElse(this.entry.origin(), this.level.name());
		}
		Origin origin = OriginLookup.getOrigin(this.level.source(), this.key);
		while (origin instanceof OriginProvider provider && provider.getOrigin() != null) {
			origin = provider.getOrigin();
		}
		if (origin instanceof TextResourceOrigin text && text.getResource() != null && text.getLocation() != null) {
			return fileName(text.getResource()) + ":" + (text.getLocation().getLine() + 1);
		}
		if (origin instanceof SystemEnvironmentOrigin variable) {
			return variable.getProperty();
		}
		if (this.level.role() == Level.Role.VARIABLES) {
			return this.key;
		}
		return switch (this.level.name()) {
			case "commandLineArgs" -> "--" + this.key;
			case "systemProperties" -> "-D" + this.key;
			default -> this.level.name();
		};
	}

	/** Keeps the directory, since several application.yml files may be read. */
	private static String fileName(Resource resource) {
		String description = resource.getDescription();
		int open = description.indexOf('[');
		if (open < 0 || description.indexOf(']', open) < 0) {
			return description;
		}
		String path = description.substring(open + 1, description.lastIndexOf(']')).replaceFirst("^file:(\\./)?", "");
		String here = Path.of("").toAbsolutePath() + File.separator;
		return path.startsWith(here) ? path.substring(here.length()) : path;
	}

}
