package example.manual;

import java.io.IOException;
import java.io.StringWriter;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;

import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

import org.springframework.util.ClassUtils;
import org.springframework.util.FileSystemUtils;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * An empty project into which a test pastes examples. Its classes and resources are on
 * the thread's class path during the test.
 */
final class ReadersProject implements BeforeEachCallback, AfterEachCallback {

	private static final Pattern TOP_LEVEL_TYPE = Pattern
		.compile("(?m)^(?:public )?(?:final |sealed )?(?:class|record|interface|enum) (\\w+)");

	private Path directory;

	private URLClassLoader loader;

	@Override
	public void beforeEach(ExtensionContext context) throws IOException {
		this.directory = Files.createTempDirectory("project");
		URL[] classes = { Files.createDirectory(resource("")).toUri().toURL() };
		this.loader = new URLClassLoader(classes, Thread.currentThread().getContextClassLoader());
		Thread.currentThread().setContextClassLoader(this.loader);
	}

	@Override
	public void afterEach(ExtensionContext context) throws IOException {
		Thread.currentThread().setContextClassLoader(this.loader.getParent());
		this.loader.close();
		FileSystemUtils.deleteRecursively(this.directory);
	}

	Path resource(String name) {
		return this.directory.resolve("classes").resolve(name);
	}

	Path write(String resource, String text) throws IOException {
		Files.createDirectories(resource(resource).getParent());
		return Files.writeString(resource(resource), text);
	}

	/**
	 * Compiles with Lombok and both configuration processors, and returns each source's
	 * first type.
	 */
	List<Class<?>> compile(List<String> sources, String... options) throws IOException {
		List<String> names = sources.stream().map(ReadersProject::firstType).toList();
		List<Path> paths = new ArrayList<>();
		for (int i = 0; i < sources.size(); i++) {
			Path path = this.directory.resolve(names.get(i).replace('.', '/') + ".java");
			Files.createDirectories(path.getParent());
			assertThat(path).as("an earlier example of the same name").doesNotExist();
			paths.add(Files.writeString(path, sources.get(i)));
		}
		String classPath = System.getProperty("java.class.path");
		List<String> arguments = new ArrayList<>(
				List.of("-parameters", "-d", resource("").toString(), "-cp", classPath, "-processorpath", classPath));
		arguments.addAll(List.of(options));
		JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
		StringWriter output = new StringWriter();
		try (StandardJavaFileManager files = compiler.getStandardFileManager(null, null, StandardCharsets.UTF_8)) {
			boolean compiled = compiler
				.getTask(output, files, null, arguments, null, files.getJavaFileObjectsFromPaths(paths))
				.call();
			assertThat(compiled).withFailMessage(output::toString).isTrue();
		}
		return names.stream().<Class<?>>map(this::type).toList();
	}

	Class<?> type(String name) {
		return ClassUtils.resolveClassName(name, this.loader);
	}

	private static String firstType(String source) {
		String packageName = source.substring("package ".length(), source.indexOf(';'));
		return packageName + "." + TOP_LEVEL_TYPE.matcher(source).results().findFirst().orElseThrow().group(1);
	}

}
