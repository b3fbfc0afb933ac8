package dev.layeredconfig.internal.load;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import java.util.zip.CRC32;

import org.jspecify.annotations.Nullable;

/**
 * How a file or directory was at one moment. Links are followed each time, so an editor's
 * rename and a swap of Kubernetes' {@code ..data} both show, as file events would not.
 *
 * @param wholeTree whether all files below a directory count, or only application files
 */
public record FileStamp(boolean wholeTree, Object state) {

	private static final long MOST_HASHED = 64 * 1024;

	private static final int MOST_FILES = 100_000;

	/** Stamps a file, or a directory with all that is in it. */
	public static FileStamp ofTree(Path path) {
		return new FileStamp(true, stateOf(path, 64, (file) -> true));
	}

	/** Stamps a file, or the application files that Boot would find below a directory. */
	public static FileStamp ofApplicationFiles(Path path) {
		return new FileStamp(false, stateOf(path, 2, (file) -> file.toString().matches("(?s).*\\.(ya?ml|properties)")));
	}

	/** Stamps the same files as they are now. */
	public static Map<Path, FileStamp> again(Map<Path, FileStamp> earlier) {
		Map<Path, FileStamp> now = new HashMap<>(earlier);
		now.replaceAll((path, stamp) -> stamp.wholeTree() ? ofTree(path) : ofApplicationFiles(path));
		return now;
	}

	/** Returns a file that is empty now and was not before, or null if there is none. */
	public static @Nullable Path emptied(Map<Path, FileStamp> before, Map<Path, FileStamp> now) {
		for (Map.Entry<Path, FileStamp> watched : before.entrySet()) {
			Set<Path> files = now.getOrDefault(watched.getKey(), watched.getValue()).emptyFiles();
			files.removeAll(watched.getValue().emptyFiles());
			files.removeIf((file) -> isHidden(watched.getKey().relativize(file)));
			if (!files.isEmpty()) {
				return files.iterator().next();
			}
		}
		return null;
	}

	/**
	 * Editors' lock files are hidden, as is each new generation of a Kubernetes mount.
	 */
	private static boolean isHidden(Path relative) {
		return StreamSupport.stream(relative.spliterator(), false).anyMatch((name) -> name.toString().startsWith("."));
	}

	private Set<Path> emptyFiles() {
		Set<Path> empty = new TreeSet<>();
		for (Object each : (this.state instanceof Map<?, ?> tree) ? tree.values() : List.of(this.state)) {
			if (each instanceof FileState file && file.size() == 0) {
				empty.add(file.path());
			}
		}
		return empty;
	}

	private static Object stateOf(Path path, int depth, Predicate<Path> counts) {
		if (!path.toFile().exists()) {
			return "absent";
		}
		try {
			if (!Files.isDirectory(path)) {
				return stateOf(path);
			}
			Map<Path, Object> states = new HashMap<>();
			try (Stream<Path> files = Files.walk(path, depth, FileVisitOption.FOLLOW_LINKS)) {
				for (Path file : files.limit(MOST_FILES).filter(counts).filter(Files::isRegularFile).toList()) {
					states.put(file, stateOf(file));
				}
			}
			return states;
		}
		catch (IOException | UncheckedIOException ex) {
			return ex.getClass();
		}
	}

	private static Object stateOf(Path file) throws IOException {
		BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
		CRC32 checksum = new CRC32();
		// Two writes can fall within one tick of the clock.
		if (attributes.isRegularFile() && attributes.size() <= MOST_HASHED) {
			checksum.update(Files.readAllBytes(file));
		}
		return new FileState(file, attributes.size(), attributes.lastModifiedTime(), attributes.fileKey(),
				checksum.getValue());
	}

	private record FileState(Path path, long size, FileTime modified, @Nullable Object identity, long checksum) {
	}
}
