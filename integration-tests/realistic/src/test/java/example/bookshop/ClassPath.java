package example.bookshop;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The bookshop's classes and its run-time dependencies, with no test library. */
record ClassPath(List<Path> entries) {

	static ClassPath withLibrary() throws IOException {
		String[] dependencies = Files.readString(Path.of("target", "classpath.txt")).strip().split(File.pathSeparator);
		return new ClassPath(Stream.concat(Stream.of("target/classes"), Stream.of(dependencies))
			.map((entry) -> Path.of(entry).toAbsolutePath())
			.toList());
	}

	/** Keeps what the starter depends on, such as spring-cloud-context. */
	static ClassPath withoutLibrary() throws IOException {
		return new ClassPath(withLibrary().entries.stream().filter((entry) -> !isLibrary(entry)).toList());
	}

	/** An entry is a module's jar, or its target/classes if the build made no jars. */
	private static boolean isLibrary(Path entry) {
		Path named = entry.endsWith("target/classes") ? entry.getParent().getParent() : entry;
		return named.getFileName().toString().startsWith("layered-config-");
	}

	String asArgument() {
		return this.entries.stream().map(Path::toString).collect(Collectors.joining(File.pathSeparator));
	}

}
