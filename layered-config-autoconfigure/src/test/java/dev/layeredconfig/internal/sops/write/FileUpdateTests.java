package dev.layeredconfig.internal.sops.write;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.internal.format.FakeLoadContext;
import dev.layeredconfig.internal.format.Outcomes;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThat;

/** Real processes write real files, and are killed, starved of space and raced. */
@EnabledOnOs({ OS.LINUX, OS.MAC })
@Tag("slow")
class FileUpdateTests {

	@TempDir
	Path dir;

	private Path file;

	@BeforeEach
	void createFile() throws IOException {
		this.file = Files.write(this.dir.resolve("s.yaml"), WrittenFiles.encrypt("s.yaml", "first: kept\n").bytes());
	}

	@Test
	void concurrentWritersLoseNoKey() throws Exception {
		List<Process> writers = new ArrayList<>();
		try {
			for (String name : List.of("a", "b", "c")) {
				writers.add(start("", name, 12, 10));
			}
			// They begin together, once all JVMs are up.
			for (Process writer : writers) {
				assertThat(writer.inputReader().readLine()).isEqualTo("ready");
			}
			for (Process writer : writers) {
				writer.getOutputStream().close();
			}
			for (Process writer : writers) {
				assertThat(writer.waitFor(2, TimeUnit.MINUTES) && writer.exitValue() == 0).isTrue();
			}
		}
		finally {
			writers.forEach(Process::destroyForcibly);
		}
		assertThat(values()).hasSize(37);
		assertThat(this.dir.toFile().list()).containsExactly("s.yaml");
	}

	@Test
	void aWriterKilledWhileItWritesLeavesAWholeFileAndBlocksNobody() throws Exception {
		Process writer = start("", "key", 100, 100_000);
		try {
			writer.getOutputStream().close();
			Path staged = this.dir.resolve(".s.yaml.layered-config.tmp");
			while (writer.isAlive() && !Files.exists(staged)) {
				Thread.onSpinWait();
			}
			assertThat(writer.isAlive()).isTrue();
		}
		finally {
			writer.destroyForcibly().waitFor();
		}
		assertThat(values()).containsEntry("first", "kept");
		set(this.file, "after", "x");
		assertThat(values()).containsKeys("first", "after");
		assertThat(this.dir.toFile().list()).containsExactly("s.yaml");
	}

	@Test
	void aWriteThatRunsOutOfRoomChangesNothing() throws Exception {
		byte[] before = Files.readAllBytes(this.file);
		Process writer = start("ulimit -f 8;", "key", 1, 100_000);
		writer.getOutputStream().close();
		assertThat(new String(writer.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
			.contains("cannot be written", "has room");
		assertThat(writer.waitFor()).isOne();
		assertThat(this.file).hasBinaryContent(before);
		assertThat(this.dir.toFile().list()).containsExactly("s.yaml");
	}

	@Test
	void anEditByAProgramThatTakesNoLockIsNotOverwritten() {
		Outcomes
			.assertRefused(Kind.CONFLICT, () -> FileUpdate.apply(this.file, false, FakeLoadContext.LIMITS, (before) -> {
				assertThatNoException().isThrownBy(() -> Files.writeString(this.file, "theirs"));
				return WrittenFiles.bytes("ours");
			}))
			.contains("another program");
		assertThat(this.file).hasContent("theirs");
	}

	@Test
	void permissionsAndSymbolicLinksStay() throws IOException {
		Files.setPosixFilePermissions(this.file, PosixFilePermissions.fromString("rw-rw----"));
		Path link = Files.createSymbolicLink(this.dir.resolve("link.yaml"), Path.of("s.yaml"));
		set(link, "second", "x");
		assertThat(link).isSymbolicLink();
		assertThat(values()).containsOnlyKeys("first", "second");
		assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(this.file))).isEqualTo("rw-rw----");
	}

	@Test
	void aDanglingLinkGetsItsTargetAndACircularOneIsRefused() throws IOException {
		Path link = Files.createSymbolicLink(this.dir.resolve("link"), Path.of("new/target"));
		FileUpdate.apply(link, false, FakeLoadContext.LIMITS, (before) -> WrittenFiles.bytes("made"));
		assertThat(link).isSymbolicLink().hasContent("made");
		Path circle = Files.createSymbolicLink(this.dir.resolve("circle"), Path.of("circle"));
		Outcomes.assertRefused(Kind.MALFORMED, () -> set(circle, "a", "hunter2")).contains("circle");
		Outcomes.assertRefused(Kind.MALFORMED, () -> set(this.dir, "a", "hunter2")).contains("directory");
	}

	private Map<String, String> values() throws IOException {
		return WrittenFiles.read("s.yaml", Files.readAllBytes(this.file));
	}

	private static void set(Path file, String key, String value) {
		FileUpdate.apply(file, false, FakeLoadContext.LIMITS,
				(before) -> WrittenFiles.open("s.yaml", before).with(key, WrittenFiles.bytes(value)).bytes());
	}

	private Process start(String shell, String name, int keys, int length) throws IOException {
		return new ProcessBuilder("sh", "-c", shell + "exec \"$@\"", "sh",
				System.getProperty("java.home") + "/bin/java", "-XX:TieredStopAtLevel=1", "-XX:-UsePerfData", "-cp",
				System.getProperty("java.class.path"), Writer.class.getName(), this.file.toString(), name,
				String.valueOf(keys), String.valueOf(length))
			.redirectErrorStream(true)
			.start();
	}

	/** Sets a number of keys, once its input is closed. */
	static final class Writer {

		public static void main(String[] args) throws IOException {
			System.out.println("ready");
			System.in.readAllBytes();
			for (int i = 0; i < Integer.parseInt(args[2]); i++) {
				set(Path.of(args[0]), args[1] + i, "x".repeat(Integer.parseInt(args[3])));
			}
		}

	}

}
