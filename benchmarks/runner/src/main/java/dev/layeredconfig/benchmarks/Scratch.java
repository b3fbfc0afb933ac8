package dev.layeredconfig.benchmarks;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

import org.springframework.boot.logging.LogLevel;
import org.springframework.boot.logging.LoggingSystem;
import org.springframework.core.io.ClassPathResource;

/**
 * What the benchmarks need around them: files that last as long as the JVM, and no log.
 */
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

	static void quiet() {
		LoggingSystem.get(Scratch.class.getClassLoader()).setLogLevel(null, LogLevel.WARN);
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
