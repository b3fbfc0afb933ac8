package dev.layeredconfig.internal.sops.write;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.spi.SourceException;

/**
 * Keeps other processes' commands from changing a file. The lock is on a file beside it,
 * since a rename replaces the file itself. The system releases it if its holder is
 * killed.
 */
final class WriterLock implements AutoCloseable {

	private static final Duration PATIENCE = Duration.ofMinutes(1);

	private final Path path;

	/** Closing any channel of a file releases its lock, so both stay open. */
	private final List<FileChannel> channels = new ArrayList<>();

	private WriterLock(Path path) {
		this.path = path;
	}

	static WriterLock acquire(Path path) throws IOException {
		long deadline = System.nanoTime() + PATIENCE.toNanos();
		while (System.nanoTime() - deadline < 0) {
			WriterLock lock = new WriterLock(path);
			boolean held = false;
			try {
				held = lock.open(StandardOpenOption.CREATE).tryLock() != null && lock.isStillAtItsPath();
				if (held) {
					return lock;
				}
			}
			finally {
				if (!held) {
					lock.closeChannels();
				}
			}
			LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(20));
		}
		throw new SourceException(Kind.CONFLICT,
				"another command has been changing it for a minute; wait for that one, or end it");
	}

	/**
	 * The previous holder may have deleted the file between our opening and locking it.
	 * The JVM refuses a second lock exactly if the path still leads to the locked file.
	 */
	private boolean isStillAtItsPath() throws IOException {
		try {
			open(StandardOpenOption.READ).tryLock();
			return false;
		}
		catch (OverlappingFileLockException sameFile) {
			return true;
		}
		catch (NoSuchFileException deleted) {
			return false;
		}
	}

	private FileChannel open(OpenOption option) throws IOException {
		FileChannel channel = FileChannel.open(this.path, option, StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS);
		this.channels.add(channel);
		return channel;
	}

	private void closeChannels() throws IOException {
		for (FileChannel channel : this.channels) {
			channel.close();
		}
	}

	@Override
	public void close() throws IOException {
		try {
			Files.deleteIfExists(this.path);
		}
		finally {
			closeChannels();
		}
	}

}
