package dev.layeredconfig.internal.sops.write;

import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.Objects;
import java.util.Set;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.internal.format.BoundedFileReader;
import dev.layeredconfig.spi.Limits;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

/**
 * Changes a file completely or not at all. The new contents are written beside it,
 * synced, read back, and only then renamed over it. One process makes one update at a
 * time.
 */
public final class FileUpdate {

	private static final int MOST_LINKS = 40;

	private final Path target;

	private final boolean ownerOnly;

	private final Limits limits;

	private FileUpdate(Path target, boolean ownerOnly, Limits limits) {
		this.target = target;
		this.ownerOnly = ownerOnly;
		this.limits = limits;
	}

	/**
	 * Updates a file, or the file that a symbolic link leads to.
	 * @param ownerOnly whether a new file and its new directories are for the owner alone
	 * @return whether the contents have changed
	 */
	public static boolean apply(Path file, boolean ownerOnly, Limits limits, Change change) {
		try {
			return new FileUpdate(behindLinks(file.toAbsolutePath()), ownerOnly, limits).apply(change);
		}
		catch (AccessDeniedException ex) {
			throw new SourceException(Kind.DENIED, "cannot be changed without write access to " + ex.getFile()
					+ " and its directory; change the permissions, or run this as the owner");
		}
		catch (FileAlreadyExistsException ex) {
			throw new SourceException(Kind.CONFLICT, ex.getFile() + " is in the way; check the path, and try again");
		}
		catch (IOException ex) {
			String reason = (ex instanceof FileSystemException failure) ? failure.getReason() : ex.getMessage();
			throw new SourceException(Kind.DENIED, "cannot be written (" + Objects.toString(reason, ex.toString())
					+ "); check the path, and that its disk is writable and has room");
		}
	}

	/** Unlike {@code toRealPath}, this follows a link whose target does not exist yet. */
	private static Path behindLinks(Path file) throws IOException {
		Path path = file;
		for (int links = 0; Files.isSymbolicLink(path); links++) {
			if (links == MOST_LINKS) {
				throw new SourceException(Kind.MALFORMED, "is a symbolic link that leads in a circle; remove it");
			}
			path = path.resolveSibling(Files.readSymbolicLink(path));
		}
		if (Files.exists(path) && !Files.isRegularFile(path)) {
			throw new SourceException(Kind.MALFORMED, "is a directory or a device; name a file");
		}
		return path;
	}

	private boolean apply(Change change) throws IOException {
		Path directory = Objects.requireNonNull(this.target.getParent());
		if (!Files.isDirectory(directory)) {
			// A change that is refused must leave no directory behind.
			change.apply(null);
			Files.createDirectories(directory, permissions("rwx------", this.ownerOnly));
		}
		try (WriterLock lock = WriterLock.acquire(sibling(".lock"))) {
			Path staged = sibling(".tmp");
			try {
				// A command that was killed may have left one.
				Files.deleteIfExists(staged);
				byte[] before = read();
				byte[] after = change.apply(before);
				if (Arrays.equals(before, after)) {
					return false;
				}
				stage(staged, after, before != null);
				publish(staged, before);
			}
			finally {
				Files.deleteIfExists(staged);
			}
			sync(directory);
			return true;
		}
	}

	private byte @Nullable [] read() {
		return Files.notExists(this.target) ? null : BoundedFileReader.read(this.target, this.limits);
	}

	private void stage(Path staged, byte[] contents, boolean replacing) throws IOException {
		if (replacing && !Files.isWritable(this.target)) {
			throw new AccessDeniedException(this.target.toString());
		}
		try (FileChannel channel = FileChannel.open(staged,
				Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE),
				permissions("rw-------", replacing || this.ownerOnly))) {
			Channels.newOutputStream(channel).write(contents);
			if (replacing && isPosix()) {
				copyAccess(staged);
			}
			channel.force(true);
		}
		if (!Arrays.equals(contents, Files.readAllBytes(staged))) {
			throw new IOException("the disk gave back other bytes than were written");
		}
	}

	private void copyAccess(Path staged) throws IOException {
		PosixFileAttributes old = Files.readAttributes(this.target, PosixFileAttributes.class);
		PosixFileAttributeView view = Files.getFileAttributeView(staged, PosixFileAttributeView.class);
		PosixFileAttributes fresh = view.readAttributes();
		try {
			if (!fresh.group().equals(old.group())) {
				view.setGroup(old.group());
			}
			if (!fresh.owner().equals(old.owner())) {
				view.setOwner(old.owner());
			}
		}
		catch (FileSystemException ex) {
			throw new SourceException(Kind.DENIED, "belongs to " + old.owner() + ":" + old.group()
					+ ", which you cannot give to the file that replaces it; run this as its owner");
		}
		view.setPermissions(old.permissions());
	}

	private void publish(Path staged, byte @Nullable [] before) throws IOException {
		// sops and editors do not take our lock.
		if (!Arrays.equals(before, read())) {
			throw new SourceException(Kind.CONFLICT, "another program changed it meanwhile; run the command again");
		}
		if (before != null) {
			Files.move(staged, this.target, StandardCopyOption.ATOMIC_MOVE);
			return;
		}
		try {
			// Unlike a rename, a link never replaces a file that has just appeared.
			Files.createLink(this.target, staged);
		}
		catch (UnsupportedOperationException | FileSystemException noLink) {
			Files.move(staged, this.target);
		}
	}

	private static void sync(Path directory) {
		try (FileChannel channel = FileChannel.open(directory)) {
			channel.force(true);
		}
		catch (IOException ex) {
			// Windows cannot open a directory. The file is complete either way.
		}
	}

	private Path sibling(String suffix) {
		return this.target.resolveSibling("." + this.target.getFileName() + ".layered-config" + suffix);
	}

	private FileAttribute<?>[] permissions(String mode, boolean wanted) {
		return (wanted && isPosix())
				? new FileAttribute<?>[] { PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(mode)) }
				: new FileAttribute<?>[0];
	}

	private boolean isPosix() {
		return this.target.getFileSystem().supportedFileAttributeViews().contains("posix");
	}

	/** Computes a file's new contents. It may be asked twice. */
	@FunctionalInterface
	public interface Change {

		/**
		 * Returns the new contents, or the old ones to leave the file alone.
		 * @param before null if the file does not exist
		 */
		byte[] apply(byte @Nullable [] before);

	}

}
