package dev.layeredconfig.internal.source;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.internal.format.BoundedFileReader;
import dev.layeredconfig.spi.Limits;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

import org.springframework.util.StringUtils;

/**
 * Reads the files of a {@code dir:} layer recursively. Kubernetes updates a mount by
 * pointing its {@code ..data} link at a new directory and deleting the old one. So files
 * are read from the link's target, and read again if the link changed meanwhile.
 */
final class DirectoryReader {

	private static final String DATA = "..data";

	private static final int ATTEMPTS = 50;

	private final Deque<Path> ancestors = new ArrayDeque<>();

	private final ValueFileCollector values;

	private final Limits limits;

	private int directories;

	DirectoryReader(ValueFileCollector values, Limits limits) {
		this.values = values;
		this.limits = limits;
	}

	static SourceException fileInsteadOfDirectory() {
		return new SourceException(Kind.MALFORMED,
				"is a file, not a directory; name its directory, or use a file: layer");
	}

	void read(Path root) {
		if (Files.isRegularFile(root)) {
			throw fileInsteadOfDirectory();
		}
		directory(root, root, "");
	}

	private void directory(Path directory, Path shown, String prefix) {
		Path real = realPath(directory);
		if (this.ancestors.contains(real)) {
			throw new SourceException(Kind.MALFORMED, "is a loop of links back to " + real + "; remove the link");
		}
		this.limits.checkDepth(this.ancestors.size() + 1);
		this.limits.checkKeys(this.directories++);
		this.ancestors.push(real);
		try {
			for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
				if (readOneGeneration(directory, shown, prefix)) {
					return;
				}
			}
			throw new SourceException(Kind.CONFLICT,
					DATA + " changed during each of " + ATTEMPTS + " reads; try again");
		}
		finally {
			this.ancestors.pop();
		}
	}

	private boolean readOneGeneration(Path directory, Path shown, String prefix) {
		Path generation = generation(directory);
		Runnable forget = this.values.savepoint();
		SourceException failure = null;
		try {
			Map<String, Path> children = children(directory);
			if (generation != null) {
				children.values().removeIf((child) -> pointsIntoData(child));
				children.putAll(children(generation));
			}
			children.forEach((name, child) -> child(child, shown.resolve(child.getFileName()), prefix + name));
		}
		catch (SourceException ex) {
			failure = ex;
		}
		if (!Objects.equals(generation, generation(directory))) {
			forget.run();
			return false;
		}
		if (failure != null) {
			// The directory exists, so optional: must not hide a missing file in it.
			throw (failure.kind() == Kind.NOT_FOUND) ? new SourceException(Kind.MALFORMED, failure.getMessage())
					: failure;
		}
		return true;
	}

	private void child(Path child, Path shown, String key) {
		try {
			if (Files.isDirectory(child)) {
				directory(child, shown, key + ".");
			}
			else if (Files.isRegularFile(child) || !Files.exists(child)) {
				this.values.add(key, BoundedFileReader.read(child, this.limits), shown.toString());
			}
		}
		catch (SourceException ex) {
			throw new SourceException(ex.kind(), name(child) + ": " + ex.getMessage());
		}
	}

	private Map<String, Path> children(Path directory) {
		Map<String, Path> children = new TreeMap<>();
		try (DirectoryStream<Path> stream = Files.newDirectoryStream(directory)) {
			for (Path child : stream) {
				String name = name(child);
				if (!name.startsWith(".")) {
					children.put(name, child);
					this.limits.checkKeys(children.size());
				}
			}
			return children;
		}
		catch (IOException ex) {
			throw BoundedFileReader.failure(directory, ex);
		}
		catch (DirectoryIteratorException ex) {
			throw BoundedFileReader.failure(directory, new IOException("the listing broke off"));
		}
	}

	// Under LANG=C, a non-ASCII file name survives only in the path's URI.
	private static String name(Path path) {
		String name = String.valueOf(path.getFileName());
		if (name.indexOf('\uFFFD') < 0) {
			return name;
		}
		String decoded = StringUtils.trimTrailingCharacter(path.toUri().getPath(), '/');
		return decoded.substring(decoded.lastIndexOf('/') + 1);
	}

	private static @Nullable Path generation(Path directory) {
		Path target = linkTarget(directory.resolve(DATA));
		return (target != null) ? directory.resolve(target) : null;
	}

	private static boolean pointsIntoData(Path child) {
		Path target = linkTarget(child);
		return (target != null) ? target.startsWith(DATA) : !Files.exists(child, LinkOption.NOFOLLOW_LINKS);
	}

	private static @Nullable Path linkTarget(Path link) {
		try {
			return Files.isSymbolicLink(link) ? Files.readSymbolicLink(link) : null;
		}
		catch (IOException ex) {
			return null;
		}
	}

	private static Path realPath(Path directory) {
		try {
			return directory.toRealPath();
		}
		catch (IOException ex) {
			throw BoundedFileReader.failure(directory, ex);
		}
	}

}
