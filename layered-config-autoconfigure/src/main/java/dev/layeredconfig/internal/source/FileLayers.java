package dev.layeredconfig.internal.source;

import java.util.List;
import java.util.Set;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.internal.format.Format;
import dev.layeredconfig.internal.format.Resources;
import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.LayerProvider;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.Location;
import dev.layeredconfig.spi.SourceException;

/**
 * Loads {@code file:} layers: YAML, JSON, properties, INI and TOML files.
 */
public final class FileLayers implements LayerProvider {

	@Override
	public String scheme() {
		return "file";
	}

	@Override
	public Set<String> options() {
		return Set.of("format");
	}

	@Override
	public List<Entry> load(Location location, LoadContext context) {
		String name = Resources.name(location.target());
		String option = location.options().get("format");
		Format format = (option != null) ? Format.named(option) : Format.ofFile(name);
		if (format == null && option != null) {
			throw new SourceException(Kind.MALFORMED,
					"format=" + option + " is unknown; use yaml, json, properties, ini or toml");
		}
		byte[] bytes = context.read(location.target());
		if (format == null) {
			throw new SourceException(Kind.MALFORMED, "the extension does not tell the format; add ?format=yaml, "
					+ "json, properties, ini or toml, or use dotenv: for a file of variables");
		}
		return SopsFileDetector.refuseEncrypted(format.parse(name, bytes, context.limits(), context::notice));
	}

}
