package dev.layeredconfig.internal.source;

import java.util.List;

import dev.layeredconfig.internal.format.Resources;
import dev.layeredconfig.internal.format.Text;
import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.LayerProvider;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.Location;

/**
 * Loads {@code dotenv:} layers: files of variables in Docker Compose's syntax.
 */
public final class DotenvLayers implements LayerProvider {

	@Override
	public String scheme() {
		return "dotenv";
	}

	@Override
	public List<Entry> load(Location location, LoadContext context) {
		String text = Text.document(context.read(location.target()));
		List<DotenvParser.Assignment> assignments = DotenvParser.parse(text, context.limits());
		return SopsFileDetector.refuseEncrypted(new DotenvExpander(context.variables(), context.limits())
			.entries(Resources.name(location.target()), assignments));
	}

}
