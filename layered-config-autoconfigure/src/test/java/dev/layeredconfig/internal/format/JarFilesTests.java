package dev.layeredconfig.internal.format;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

import static org.assertj.core.api.Assertions.assertThat;

class JarFilesTests {

	@TempDir
	Path directory;

	private URLClassLoader jar() throws IOException {
		Path file = this.directory.resolve("a library.jar");
		try (JarOutputStream jar = new JarOutputStream(Files.newOutputStream(file))) {
			for (String name : List.of("a/", "a/one.txt", "a/two.txt", "a/three.bin", "b/four.txt")) {
				jar.putNextEntry(new JarEntry(name));
				jar.write(name.getBytes(StandardCharsets.UTF_8));
			}
		}
		return new URLClassLoader(new URL[] { file.toUri().toURL() }, null);
	}

	private static void closeALoaderThatHasReadFrom(ClassLoader parent) {
		try (URLClassLoader child = new URLClassLoader(new URL[0], parent)) {
			assertThat(child.getResourceAsStream("a/one.txt")).hasContent("a/one.txt");
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
	}

	@Test
	void fileStaysOpenWhenAnotherClassLoaderIsClosed() throws IOException {
		try (URLClassLoader loader = jar(); InputStream file = JarFiles.open("a/two.txt", loader)) {
			closeALoaderThatHasReadFrom(loader);
			assertThat(file).hasContent("a/two.txt");
		}
	}

	@Test
	void directoryIsReadToItsEndWhenAnotherClassLoaderIsClosed() throws IOException {
		List<String> read = new ArrayList<>();
		try (URLClassLoader loader = jar()) {
			JarFiles.readAll(loader.getResource("a/").toString(), ".txt", (bytes) -> {
				closeALoaderThatHasReadFrom(loader);
				read.add(new String(bytes, StandardCharsets.UTF_8));
			});
		}
		assertThat(read).containsExactly("a/one.txt", "a/two.txt");
	}

}
