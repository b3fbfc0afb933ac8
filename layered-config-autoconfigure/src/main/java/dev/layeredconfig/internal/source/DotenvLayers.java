package dev.layeredconfig.internal.source;

import java.util.List;
import java.util.Set;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.internal.format.Resources;
import dev.layeredconfig.internal.format.Text;
import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.LayerProvider;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.Location;
import dev.layeredconfig.spi.SourceException;

/**
 * Loads {@code dotenv:} layers: files of variables, in the default dialect or in Docker
 * Compose's.
 */
public final class DotenvLayers implements LayerProvider {

	@Override
	public String scheme() {
		return "dotenv";
	}

	@Override
	public Set<String> options() {
		return Set.of("dialect");
	}

	@Override
	public List<Entry> load(Location location, LoadContext context) {
		String dialect = location.options().getOrDefault("dialect", "default");
		if (!dialect.equalsIgnoreCase("compose") && !dialect.equalsIgnoreCase("default")) {
			throw new SourceException(Kind.MALFORMED, "dialect=" + dialect + " is unknown; use compose or default");
		}
		String text = Text.document(context.read(location.target()));
		DotenvFile file = new DotenvFile(Resources.name(location.target()), context);
		if (dialect.equalsIgnoreCase("compose")) {
			new ComposeInterpolator(file).assignAll(ComposeParser.parse(text, file));
		}
		else {
			new DotenvExpander(file).assignAll(DotenvParser.parse(text, file));
		}
		return SopsFileDetector.refuseEncrypted(file.entries());
	}

}
