package dev.layeredconfig.internal.stack;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import java.util.zip.CRC32;

/**
 * Values that differ when a file or directory does. Links are followed each time, so an
 * editor's rename and a swap of Kubernetes' {@code ..data} both show.
 */
final class Stamps {

	private static final long MOST_HASHED = 64 * 1024;

	private static final int MOST_FILES = 100_000;

	private Stamps() {
	}

	/** Stamps a file, or a directory with all that is in it. */
	static Object deep(Path path) {
		return stamp(path, 64, (file) -> true);
	}

	/** Stamps a file, or the application files that Boot would find below a directory. */
	static Object shallow(Path path) {
		return stamp(path, 2, (file) -> file.toString().matches("(?s).*\\.(ya?ml|properties)"));
	}

	private static Object stamp(Path path, int depth, Predicate<Path> counts) {
		if (!path.toFile().exists()) {
			return "absent";
		}
		try {
			if (!Files.isDirectory(path)) {
				return file(path);
			}
			Map<Path, Object> stamps = new HashMap<>();
			try (Stream<Path> files = Files.walk(path, depth, FileVisitOption.FOLLOW_LINKS)) {
				for (Path file : files.limit(MOST_FILES).filter(counts).filter(Files::isRegularFile).toList()) {
					stamps.put(file, file(file));
				}
			}
			return stamps;
		}
		catch (IOException | UncheckedIOException ex) {
			return ex.getClass();
		}
	}

	private static Object file(Path path) throws IOException {
		BasicFileAttributes attributes = Files.readAttributes(path, BasicFileAttributes.class);
		CRC32 checksum = new CRC32();
		// Two writes can fall within one tick of the clock.
		if (attributes.isRegularFile() && attributes.size() <= MOST_HASHED) {
			checksum.update(Files.readAllBytes(path));
		}
		return Arrays.asList(attributes.size(), attributes.lastModifiedTime(), attributes.fileKey(),
				checksum.getValue());
	}

}
