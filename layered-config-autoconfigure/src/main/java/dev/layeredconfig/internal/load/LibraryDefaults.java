package dev.layeredconfig.internal.load;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URL;
import java.util.Collections;
import java.util.List;
import java.util.Map;

import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.format.BoundedFileReader;
import dev.layeredconfig.internal.format.Format;
import dev.layeredconfig.internal.format.JarFiles;
import dev.layeredconfig.internal.reference.Failures;
import dev.layeredconfig.internal.stack.Layer;
import dev.layeredconfig.spi.Limits;
import dev.layeredconfig.spi.Location;
import dev.layeredconfig.spi.SourceException;

/**
 * Reads the defaults files that jars bring.
 */
public final class LibraryDefaults {

	static final String SCHEME = "defaults";

	public static final String RESOURCE = "META-INF/layered-config/defaults.yml";

	private LibraryDefaults() {
	}

	/** Gives one layer per jar; the first on the class path ranks highest. */
	static List<Layer> read(ClassLoader classLoader, Limits limits) {
		try {
			return Collections.list(classLoader.getResources(RESOURCE))
				.stream()
				.map((url) -> read(url, limits))
				.toList();
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
	}

	private static Layer read(URL url, Limits limits) {
		String root = url.getPath().replace(RESOURCE, "").replaceAll("[!/]+$", "");
		Location location = new Location(SCHEME, root.substring(root.lastIndexOf('/') + 1), Map.of());
		String name = location.toString();
		try (InputStream in = JarFiles.open(url)) {
			byte[] bytes = BoundedFileReader.read(in, limits);
			return new Layer(name, location, Layer.Status.LOADED, false,
					Format.YAML.parse(location.target() + "!defaults.yml", bytes, limits), 0, null);
		}
		catch (IOException | SourceException ex) {
			SourceException failure = Failures.of(ex);
			return new Layer(name, location, Layer.Status.FAILED, false, List.of(), 0,
					new Problem(failure.kind(), name, null, failure.getMessage()));
		}
	}

}
