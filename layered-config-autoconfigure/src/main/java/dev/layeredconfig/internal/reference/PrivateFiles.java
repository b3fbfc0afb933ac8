package dev.layeredconfig.internal.reference;

import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Objects;

import org.apache.commons.logging.LogFactory;

/**
 * Writes files that only their owner can read, and that are never seen half written.
 */
public final class PrivateFiles {

	private PrivateFiles() {
	}

	/** Writes the contents to disk beside the target, which is not touched. */
	public static Path stage(Path target, byte[] contents) throws IOException {
		Path directory = Files.createDirectories(Objects.requireNonNull(target.toAbsolutePath().getParent()));
		// A temporary file is created owner-only.
		Path staged = Files.createTempFile(directory, "." + target.getFileName(), ".tmp");
		try (FileOutputStream out = new FileOutputStream(staged.toFile())) {
			out.write(contents);
			out.getFD().sync();
			return staged;
		}
		catch (IOException ex) {
			delete(staged);
			throw ex;
		}
	}

	public static void replace(Path staged, Path target) throws IOException {
		try {
			Files.move(staged, target, StandardCopyOption.ATOMIC_MOVE);
		}
		finally {
			delete(staged);
		}
	}

	static void delete(Path file) {
		try {
			Files.deleteIfExists(file);
		}
		catch (IOException ex) {
			LogFactory.getLog(PrivateFiles.class).warn("Could not delete " + file + ": " + ex);
		}
	}

}
