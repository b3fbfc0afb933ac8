package dev.layeredconfig.internal.format;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Set;

import dev.layeredconfig.Problem.Kind;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

import static dev.layeredconfig.internal.format.Outcomes.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

@DisabledOnOs(value = OS.WINDOWS, disabledReason = "needs symbolic links and named pipes")
class BoundedFileReaderTests {

	@TempDir
	Path root;

	@Test
	void aPathAndAFileUrlNameTheSameFile() throws IOException {
		Path file = Files.writeString(this.root.resolve("my shop.yml"), "a");
		for (Object target : Set.of(file, "file:" + file, "file://" + file, file.toUri())) {
			assertThat(read(target)).containsExactly('a');
		}
	}

	@Test
	void anAbsentFileIsNotFound() {
		assertRefused(Kind.NOT_FOUND, () -> read(this.root.resolve("a/b.yml"))).contains(this.root + "/a/b.yml");
		assertRefused(Kind.NOT_FOUND, () -> read("classpath:absent.yml")).contains("class path");
	}

	@Test
	void aDirectoryInAFilesPlaceIsNamed() {
		assertRefused(Kind.MALFORMED, () -> read(this.root)).contains("is a directory", "Docker");
	}

	@Test
	void aFileInADirectorysPlaceIsNamed() throws IOException {
		Path file = Files.createFile(this.root.resolve("config"));
		assertRefused(Kind.MALFORMED, () -> read(file.resolve("a.yml"))).contains(file + " is a file");
	}

	@Test
	void aDanglingLinkIsNotForgivenAsAbsent() throws IOException {
		Path link = Files.createSymbolicLink(this.root.resolve("link"), Path.of("absent"));
		assertRefused(Kind.MALFORMED, () -> read(link)).contains(link + " is a dangling link");
		assertRefused(Kind.MALFORMED, () -> read(link.resolve("a.yml"))).contains(link + " is a dangling link");
	}

	@Test
	void anUnreadableFileIsDenied() throws IOException {
		Path file = Files.setPosixFilePermissions(Files.createFile(this.root.resolve("a.yml")), Set.of());
		assertRefused(Kind.DENIED, () -> {
			read(file);
			// Only root gets here, so the system's refusal has to be supplied.
			throw BoundedFileReader.failure(file, new AccessDeniedException(file.toString()));
		}).contains("permission denied", System.getProperty("user.name"));
	}

	@Test
	void aPipeIsReadIfItsWriterEndsAndRefusedIfThereIsNone() throws Exception {
		Path pipe = this.root.resolve("pipe");
		assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor()).isZero();
		new ProcessBuilder("sh", "-c", "printf a > \"$0\"", pipe.toString()).start();
		assertThat(read(pipe)).containsExactly('a');
		assertRefused(Kind.MALFORMED, () -> BoundedFileReader.read(pipe, FakeLoadContext.LIMITS, Duration.ofMillis(50)))
			.contains("did not end");
	}

	private static byte[] read(Object target) {
		return new FakeLoadContext().read(target.toString());
	}

}
