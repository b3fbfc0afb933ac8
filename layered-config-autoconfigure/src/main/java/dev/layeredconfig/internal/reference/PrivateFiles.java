package dev.layeredconfig.internal.reference;

import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Objects;

/** Writes files that only their owner can read, and that are never seen half written. */
public final class PrivateFiles {

	private PrivateFiles() {
	}

	/** Creates or replaces a file. If that fails, the file is as it was. */
	public static void write(Path target, byte[] contents) throws IOException {
		Path directory = Files.createDirectories(Objects.requireNonNull(target.toAbsolutePath().getParent()));
		// A temporary file is created owner-only.
		Path staged = Files.createTempFile(directory, "." + target.getFileName(), ".tmp");
		try {
			try (FileOutputStream out = new FileOutputStream(staged.toFile())) {
				out.write(contents);
				out.getFD().sync();
			}
			Files.move(staged, target, StandardCopyOption.ATOMIC_MOVE);
		}
		finally {
			Files.deleteIfExists(staged);
		}
	}

}
