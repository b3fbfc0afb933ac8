package dev.layeredconfig.internal.source;

import java.util.List;

import dev.layeredconfig.internal.format.Resources;
import dev.layeredconfig.internal.format.Text;
import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.LayerProvider;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.Location;

/**
 * The {@code dotenv} scheme: a file of variables, in Docker Compose's dialect.
 */
public final class DotenvLayers implements LayerProvider {

	@Override
	public String scheme() {
		return "dotenv";
	}

	@Override
	public List<Entry> load(Location location, LoadContext context) {
		String text = Text.document(context.read(location.target()));
		List<DotenvFile.Assignment> assignments = DotenvFile.parse(text, context.limits());
		return StillEncrypted.refuse(new DotenvExpansion(context.variables(), context.limits())
			.entries(Resources.name(location.target()), assignments));
	}

}
