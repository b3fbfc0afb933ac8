package dev.layeredconfig.internal.reference;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

import dev.layeredconfig.InvalidConfigException;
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

	/**
	 * Begins the files of a load.
	 * @param owner keeps the temporary files of a view apart from the application's own
	 */
	public Staging staging(Object owner) {
		return new Staging(owner);
	}

	@Override
	public synchronized void close() {
		if (this.directory != null) {
			FileSystemUtils.deleteRecursively(this.directory.toFile());
		}
	}

	/**
	 * One load's files. A new file is written at once. New contents for an existing file
	 * wait in a copy, where a constructor or validator can try them.
	 */
	public final class Staging {

		private final Map<Path, byte[]> contents = new HashMap<>();

		private final Map<Path, Path> copies = new LinkedHashMap<>();

		/**
		 * What each file that this load has written held before; null if it did not
		 * exist.
		 */
		private final Map<Path, byte @Nullable []> undo = new HashMap<>();

		private final Object owner;

		private Staging(Object owner) {
			this.owner = owner;
		}

		/**
		 * Takes the contents of a file.
		 * @param path where the step wants it; null for a temporary file
		 * @return the file's path
		 */
		public synchronized Path stage(Object reference, @Nullable String path, byte[] bytes) {
			try {
				Path target = (path != null) ? Path.of(path).toAbsolutePath().normalize()
						: temporary(List.of(this.owner, reference));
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
				throw new SourceException(Problem.Kind.INVALID, cannotWrite(ex));
			}
		}

		private static String cannotWrite(Exception cause) {
			return "|to-file cannot write (" + cause + "); name a file in a writable directory";
		}

		private void write(Path target, byte[] bytes) throws IOException {
			if (Files.isDirectory(target)) {
				throw new FileSystemException(target.toString(), null, "is a directory");
			}
			if (!Files.exists(target, LinkOption.NOFOLLOW_LINKS)) {
				PrivateFiles.write(target, bytes);
				this.undo.put(target, null);
			}
			else if (!SecretFiles.this.written.contains(target) || !Arrays.equals(read(target), bytes)) {
				// The copy has the same name, since a reader may go by its extension.
				Path copy = Files.createTempDirectory(Objects.requireNonNull(target.getParent()), ".layered-config")
					.resolve(target.getFileName());
				this.copies.put(target, copy);
				PrivateFiles.write(copy, bytes);
			}
		}

		private static byte[] read(Path file) throws IOException {
			return Files.isReadable(file) ? Files.readAllBytes(file) : new byte[0];
		}

		public synchronized boolean hasCopies() {
			return !this.copies.isEmpty();
		}

		/**
		 * Returns the file that has this load's contents for a path: the waiting copy, or
		 * else the path.
		 */
		public synchronized Path copyOf(Path target) {
			return this.copies.getOrDefault(target, target);
		}

		/**
		 * Moves the copies into place, until {@link #discard}.
		 * @param held the files that keep their old contents
		 */
		public synchronized void replaceAllBut(Set<Path> held) {
			for (Map.Entry<Path, Path> copy : this.copies.entrySet()) {
				try {
					if (!held.contains(copy.getKey())) {
						this.undo.put(copy.getKey(), read(copy.getKey()));
						Files.move(copy.getValue(), copy.getKey(), StandardCopyOption.ATOMIC_MOVE);
					}
				}
				catch (IOException ex) {
					throw new InvalidConfigException(
							List.of(new Problem(Problem.Kind.DENIED, copy.getKey().toString(), null, cannotWrite(ex))));
				}
			}
			deleteCopies();
		}

		/** Makes what has been written final. */
		public synchronized void keep() {
			SecretFiles.this.written.addAll(this.undo.keySet());
			this.undo.clear();
		}

		/** Undoes whatever was not kept. */
		public synchronized void discard() {
			deleteCopies();
			this.undo.forEach((target, before) -> {
				try {
					if (before != null) {
						PrivateFiles.write(target, before);
					}
					else {
						Files.deleteIfExists(target);
					}
				}
				catch (IOException ex) {
					LogFactory.getLog(SecretFiles.class).error("Could not restore " + target + ": " + ex);
				}
			});
			this.undo.clear();
		}

		private void deleteCopies() {
			this.copies.values().forEach((copy) -> FileSystemUtils.deleteRecursively(copy.toFile().getParentFile()));
			this.copies.clear();
		}

	}

}
