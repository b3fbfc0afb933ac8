package dev.layeredconfig.internal.source;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.internal.format.Resources;
import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.LayerProvider;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.Location;
import dev.layeredconfig.spi.SourceException;

import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;
import org.springframework.util.StringUtils;

/**
 * Loads {@code dir:} layers: directories with one value per file, which is how Docker,
 * Kubernetes and systemd mount secrets.
 */
public final class DirLayers implements LayerProvider {

	@Override
	public String scheme() {
		return "dir";
	}

	@Override
	public List<Entry> load(Location location, LoadContext context) {
		ValueFileCollector values = new ValueFileCollector(context.limits());
		Path directory = Resources.path(location.target(), context.classLoader());
		if (directory != null) {
			context.watch(directory);
			new DirectoryReader(values, context.limits()).read(directory);
		}
		else {
			readFromJar(Objects.requireNonNull(Resources.resource(location.target())), values, context);
		}
		return values.entries();
	}

	private static void readFromJar(String directory, ValueFileCollector values, LoadContext context) {
		String root = directory + "/";
		if (context.classLoader().getResource(root) == null) {
			throw (context.classLoader().getResource(directory) != null) ? DirectoryReader.fileInsteadOfDirectory()
					: new SourceException(Kind.NOT_FOUND, "not found on the class path");
		}
		try {
			Set<String> names = new TreeSet<>();
			for (Resource resource : new PathMatchingResourcePatternResolver(context.classLoader())
				.getResources("classpath:" + root + "**")) {
				String url = StringUtils.uriDecode(resource.getURL().toString(), StandardCharsets.UTF_8);
				names.add(url.substring(url.indexOf("/" + root, url.lastIndexOf("!/")) + root.length() + 1));
			}
			for (String name : names) {
				if (!name.isEmpty() && !name.endsWith("/") && !("/" + name).contains("/.")) {
					String target = "classpath:" + root + name;
					values.add(name.replace('/', '.'), context.read(target), target);
				}
			}
		}
		catch (IOException ex) {
			throw new SourceException(Kind.MALFORMED, "cannot be listed in its jar; build the jar again");
		}
	}

}
