package dev.layeredconfig.internal.format;

import java.io.IOException;
import java.io.InputStream;
import java.net.JarURLConnection;
import java.net.URL;
import java.net.URLConnection;
import java.util.Collections;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;

import org.jspecify.annotations.Nullable;

import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;
import org.springframework.util.FileCopyUtils;
import org.springframework.util.ResourceUtils;

/**
 * Reads from the class path without the JVM's shared cache of open jars. A class loader
 * that is closed on another thread closes the jars of that cache, and a read at that
 * moment can put a closed jar back into it, where it then fails every reader for good.
 */
public final class JarFiles {

	private JarFiles() {
	}

	/** Opens a resource, whether or not it is in a jar. */
	public static InputStream open(URL resource) throws IOException {
		return connect(resource).getInputStream();
	}

	/** Opens a resource by its name; null if there is none. */
	public static @Nullable InputStream open(String name, @Nullable ClassLoader loader) throws IOException {
		URL resource = (loader != null) ? loader.getResource(name) : ClassLoader.getSystemResource(name);
		return (resource != null) ? open(resource) : null;
	}

	/** Shows each file with a suffix below a directory, which may be in a jar. */
	public static void readAll(String directory, String suffix, Consumer<byte[]> reader) throws IOException {
		if (!(connect(ResourceUtils.toURL(directory)) instanceof JarURLConnection connection)) {
			for (Resource file : new PathMatchingResourcePatternResolver().getResources(directory + "**/*" + suffix)) {
				reader.accept(file.getContentAsByteArray());
			}
			return;
		}
		String prefix = Objects.requireNonNullElse(connection.getEntryName(), "");
		try (JarFile jar = connection.getJarFile()) {
			for (JarEntry entry : Collections.list(jar.entries())) {
				if (entry.getName().startsWith(prefix) && entry.getName().endsWith(suffix)) {
					reader.accept(FileCopyUtils.copyToByteArray(jar.getInputStream(entry)));
				}
			}
		}
	}

	private static URLConnection connect(URL resource) throws IOException {
		URLConnection connection = resource.openConnection();
		connection.setUseCaches(false);
		return connection;
	}

}
