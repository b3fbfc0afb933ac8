package dev.layeredconfig.internal.format;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Objects;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.spi.Limits;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

import org.springframework.util.StringUtils;

/**
 * Finds and reads the target of a location or reference: a path, or a {@code file:} or
 * {@code classpath:} resource.
 */
public final class Resources {

	private static final String CLASSPATH = "classpath:";

	private static final String FILE = "file:";

	private Resources() {
	}

	public static byte[] read(String target, ClassLoader loader, Limits limits) {
		Path path = path(target, loader);
		if (path != null) {
			return BoundedFileReader.read(path, limits);
		}
		String resource = Objects.requireNonNull(resource(target));
		try (InputStream stream = loader.getResourceAsStream(resource)) {
			if (stream == null) {
				throw new SourceException(Kind.NOT_FOUND, "not found on the class path");
			}
			byte[] bytes = BoundedFileReader.read(stream, limits);
			if (bytes.length == 0 && loader.getResource(resource + "/") != null) {
				throw BoundedFileReader.directoryInsteadOfFile();
			}
			return bytes;
		}
		catch (IOException ex) {
			throw new SourceException(Kind.MALFORMED, "cannot be read from its jar; build the jar again");
		}
	}

	/** Returns a target's file; null for a resource that is absent or in a jar. */
	public static @Nullable Path path(String target, ClassLoader loader) {
		String resource = resource(target);
		try {
			if (resource != null) {
				URL url = loader.getResource(resource);
				return (url != null && url.getProtocol().equals("file")) ? Path.of(url.toURI()) : null;
			}
			if (target.startsWith("file:///")) {
				return Path.of(new URI(new URI(target.replace(" ", "%20")).toASCIIString()));
			}
			return path(target.startsWith(FILE) ? target.substring(FILE.length()) : target);
		}
		catch (URISyntaxException | IllegalArgumentException ex) {
			throw new SourceException(Kind.MALFORMED, "is not a valid path on this system");
		}
	}

	/** Returns a {@code classpath:} target's resource name; null for other targets. */
	public static @Nullable String resource(String target) {
		if (!target.startsWith(CLASSPATH)) {
			return null;
		}
		String name = StringUtils.cleanPath(target.substring(CLASSPATH.length()));
		return StringUtils.trimTrailingCharacter(StringUtils.trimLeadingCharacter(name, '/'), '/');
	}

	/** Returns the file name without its directory, to show in origins. */
	public static String name(String target) {
		int start = target.startsWith(CLASSPATH) ? CLASSPATH.length() : target.startsWith(FILE) ? FILE.length() : 0;
		return target.substring(Math.max(start, Math.max(target.lastIndexOf('/'), target.lastIndexOf('\\')) + 1));
	}

	private static Path path(String name) {
		if (name.indexOf('\uFFFD') >= 0) {
			throw new SourceException(Kind.MALFORMED, "the path's non-ASCII characters were lost, since the JVM's "
					+ "locale is not UTF-8; start it with LC_ALL=C.UTF-8");
		}
		String expanded = name.startsWith("~/") ? System.getProperty("user.home") + name.substring(1) : name;
		try {
			return Path.of(expanded);
		}
		catch (InvalidPathException ex) {
			if (File.separatorChar != '/') {
				throw ex;
			}
			// Under LANG=C, a non-ASCII path can only be built from a URI.
			StringBuilder uri = new StringBuilder(
					expanded.startsWith("/") ? "file://" : Path.of("").toUri().toString());
			for (byte unit : expanded.getBytes(StandardCharsets.UTF_8)) {
				uri.append((unit == '/') ? "/" : "%" + HexFormat.of().toHexDigits(unit));
			}
			return Path.of(URI.create(uri.toString()));
		}
	}

}
