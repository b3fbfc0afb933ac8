package dev.layeredconfig.benchmarks;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

import org.springframework.core.io.ClassPathResource;

/** Files that last as long as the JVM. */
final class Scratch {

	private Scratch() {
	}

	static Path write(String name, String text) {
		try {
			Path directory = Files.createTempDirectory("benchmark");
			directory.toFile().deleteOnExit();
			directory.resolve(name).toFile().deleteOnExit();
			return Files.writeString(directory.resolve(name), text);
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
	}

	static byte[] resource(String name) {
		try {
			return new ClassPathResource(name).getContentAsByteArray();
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
	}

}
