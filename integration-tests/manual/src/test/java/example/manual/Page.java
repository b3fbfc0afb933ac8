package example.manual;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One page of the manual. */
record Page(Path file) {

	static final Path ROOT = Path.of(System.getProperty("project.root"));

	static Page named(String name) {
		return new Page(ROOT.resolve("docs").resolve(name));
	}

	static List<Page> all() throws IOException {
		try (Stream<Path> docs = Files.list(ROOT.resolve("docs"))) {
			return Stream.concat(Stream.of(ROOT.resolve("README.md")), docs.sorted())
				.filter((file) -> file.toString().endsWith(".md"))
				.map(Page::new)
				.toList();
		}
	}

	List<String> blocks(String language) {
		try {
			return Pattern.compile("(?s)```" + language + "\n(.*?)```")
				.matcher(Files.readString(this.file))
				.results()
				.map((block) -> block.group(1))
				.toList();
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
	}

	/** Returns the Java blocks that are whole source files. */
	List<String> javaFiles() {
		return blocks("java").stream().filter((block) -> block.startsWith("package ")).toList();
	}

	@Override
	public String toString() {
		return this.file.getFileName().toString();
	}

}
