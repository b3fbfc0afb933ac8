package dev.layeredconfig.internal.format;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.internal.thread.DaemonThreads;
import dev.layeredconfig.spi.Limits;
import dev.layeredconfig.spi.SourceException;

/**
 * Reads files within the size limit. Only a file that is really absent is reported as
 * {@code NOT_FOUND}, because {@code optional:} ignores that kind of failure.
 */
public final class BoundedFileReader {

	private static final Duration PIPE_TIMEOUT = Duration.ofSeconds(10);

	private BoundedFileReader() {
	}

	public static byte[] read(Path path, Limits limits) {
		return read(path, limits, PIPE_TIMEOUT);
	}

	static byte[] read(Path path, Limits limits, Duration timeout) {
		try {
			BasicFileAttributes attributes = Files.readAttributes(path, BasicFileAttributes.class);
			if (attributes.isDirectory()) {
				throw directoryInsteadOfFile();
			}
			limits.checkSize(attributes.size());
			return attributes.isRegularFile() ? readNow(path, limits) : readPipe(path, limits, timeout);
		}
		catch (IOException ex) {
			throw failure(path, ex);
		}
	}

	public static byte[] read(InputStream stream, Limits limits) throws IOException {
		byte[] bytes = stream.readNBytes((int) Math.min(limits.size(), Integer.MAX_VALUE - 16) + 1);
		limits.checkSize(bytes.length);
		return bytes;
	}

	/** Says why a path could not be opened. */
	public static SourceException failure(Path path, IOException ex) {
		if (ex instanceof AccessDeniedException) {
			return new SourceException(Kind.DENIED, "permission denied; let the user " + System.getProperty("user.name")
					+ " read it and enter the directories above it");
		}
		Path absolute = path.toAbsolutePath();
		for (Path part = absolute; part != null; part = part.getParent()) {
			if (Files.isSymbolicLink(part) && !Files.exists(part)) {
				return new SourceException(Kind.MALFORMED,
						(ex instanceof NoSuchFileException)
								? part + " is a dangling link; restore its target or remove the link"
								: part + " is a loop of links; point it at a real file");
			}
			if (!part.equals(absolute) && Files.isRegularFile(part)) {
				return new SourceException(Kind.MALFORMED, part + " is a file, where the path needs a directory");
			}
		}
		if (ex instanceof NoSuchFileException) {
			return new SourceException(Kind.NOT_FOUND, "not found at " + absolute.normalize());
		}
		String reason = (ex instanceof FileSystemException system) ? system.getReason() : ex.getMessage();
		return new SourceException(Kind.MALFORMED, "cannot be read: " + reason);
	}

	static SourceException directoryInsteadOfFile() {
		return new SourceException(Kind.MALFORMED, "is a directory, not a file; name a file in it or use a dir: layer "
				+ "(Docker makes a directory when a mounted file is missing on the host)");
	}

	private static byte[] readNow(Path path, Limits limits) throws IOException {
		try (InputStream stream = Files.newInputStream(path)) {
			return read(stream, limits);
		}
	}

	// Uses a thread, because opening a pipe with no writer blocks uninterruptibly.
	private static byte[] readPipe(Path path, Limits limits, Duration timeout) throws IOException {
		FutureTask<byte[]> task = new FutureTask<>(() -> readNow(path, limits));
		DaemonThreads.start("pipe", task);
		try {
			return task.get(timeout.toMillis(), TimeUnit.MILLISECONDS);
		}
		catch (ExecutionException ex) {
			if (ex.getCause() instanceof SourceException refusal) {
				throw refusal;
			}
			throw (ex.getCause() instanceof IOException cause) ? cause : new IOException("the read failed");
		}
		catch (InterruptedException | TimeoutException ex) {
			if (ex instanceof InterruptedException) {
				Thread.currentThread().interrupt();
			}
			task.cancel(true);
			throw new SourceException(Kind.MALFORMED, "is a pipe or device that did not end within "
					+ timeout.toSeconds() + " s; start its writer, or use a regular file");
		}
	}

}
