package dev.layeredconfig.internal.reference;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

import dev.layeredconfig.Problem;
import dev.layeredconfig.spi.SourceException;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

import org.springframework.util.FileSystemUtils;

/**
 * The files that {@code to-file} steps write. A reference keeps its path for the life of
 * the application, and the contents change only when a load is accepted.
 */
public final class SecretFiles implements AutoCloseable {

	private final Map<Object, Path> temporary = new HashMap<>();

	private final Set<Path> written = ConcurrentHashMap.newKeySet();

	private @Nullable Path directory;

	private synchronized Path temporary(Object reference) throws IOException {
		if (this.directory == null) {
			this.directory = Files.createTempDirectory("layered-config");
			this.directory.toFile().deleteOnExit();
		}
		Path file = this.directory.resolve("secret-" + this.temporary.size());
		Path known = this.temporary.putIfAbsent(reference, file);
		if (known == null) {
			file.toFile().deleteOnExit();
		}
		return (known != null) ? known : file;
	}

	public Staging staging() {
		return new Staging();
	}

	@Override
	public synchronized void close() {
		if (this.directory != null) {
			FileSystemUtils.deleteRecursively(this.directory.toFile());
		}
	}

	/**
	 * One load's files.
	 */
	public final class Staging {

		private final Map<Path, byte[]> contents = new HashMap<>();

		private final Map<Path, Path> staged = new LinkedHashMap<>();

		private final List<Path> created = new ArrayList<>();

		private Staging() {
		}

		synchronized Path stage(Object reference, @Nullable String path, byte[] bytes) {
			try {
				Path target = (path != null) ? Path.of(path).toAbsolutePath().normalize() : temporary(reference);
				byte[] earlier = this.contents.get(target);
				if (earlier == null) {
					write(target, bytes);
					this.contents.put(target, bytes);
				}
				else if (!Arrays.equals(earlier, bytes)) {
					throw new SourceException(Problem.Kind.CONFLICT,
							"another reference writes other contents to " + target + "; give each its own path");
				}
				return target;
			}
			catch (IOException | InvalidPathException ex) {
				throw new SourceException(Problem.Kind.INVALID,
						"|to-file cannot write (" + ex + "); name a file in a writable directory");
			}
		}

		private void write(Path target, byte[] bytes) throws IOException {
			if (Files.isDirectory(target)) {
				throw new FileSystemException(target.toString(), null, "is a directory");
			}
			if (SecretFiles.this.written.contains(target) && Files.exists(target) && Files.size(target) == bytes.length
					&& Arrays.equals(Files.readAllBytes(target), bytes)) {
				// Whoever watches the file should not hear of every reload.
				return;
			}
			Path file = PrivateFiles.stage(target, bytes);
			if (Files.exists(target, LinkOption.NOFOLLOW_LINKS)) {
				this.staged.put(target, file);
			}
			else {
				// Nothing is replaced, and a converter or constraint may want to open it.
				PrivateFiles.replace(file, target);
				this.created.add(target);
			}
		}

		public synchronized void commit() {
			this.staged.forEach((target, file) -> {
				try {
					PrivateFiles.replace(file, target);
					SecretFiles.this.written.add(target);
				}
				catch (IOException ex) {
					LogFactory.getLog(SecretFiles.class).error("Could not replace " + target + ": " + ex);
				}
			});
			SecretFiles.this.written.addAll(this.created);
			this.staged.clear();
			this.created.clear();
		}

		/** Undoes whatever was not committed. */
		public synchronized void discard() {
			this.staged.values().forEach(PrivateFiles::delete);
			this.created.forEach(PrivateFiles::delete);
			this.staged.clear();
			this.created.clear();
		}

	}

}
