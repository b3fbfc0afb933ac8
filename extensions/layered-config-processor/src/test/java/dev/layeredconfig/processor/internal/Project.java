package dev.layeredconfig.processor.internal;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;

import javax.annotation.processing.Processor;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;

import org.springframework.boot.configurationmetadata.ConfigurationMetadataProperty;
import org.springframework.boot.configurationmetadata.ConfigurationMetadataRepositoryJsonBuilder;
import org.springframework.boot.configurationmetadata.ValueHint;
import org.springframework.boot.configurationprocessor.ConfigurationMetadataAnnotationProcessor;

/**
 * Sources and an output directory, compiled by the real javac as often as a test likes.
 */
final class Project {

	private static final String HEADER = """
			package shop; import java.util.*; import java.time.*; import dev.layeredconfig.*; \
			import dev.layeredconfig.annotation.*; import org.springframework.boot.context.properties.*; \
			import org.springframework.boot.context.properties.bind.*;
			""";

	private final Path root;

	private final Path classes;

	private final List<Path> changed = new ArrayList<>();

	Project(Path root) throws IOException {
		this.root = root;
		this.classes = Files.createDirectories(root.resolve("classes/META-INF")).getParent();
	}

	Project source(String name, String text) throws IOException {
		this.changed.add(Files.writeString(this.root.resolve(name + ".java"), HEADER + text));
		return this;
	}

	/** Loads what was compiled. */
	URLClassLoader classLoader() throws IOException {
		return new URLClassLoader(new URL[] { this.classes.toUri().toURL() }, getClass().getClassLoader());
	}

	Path output(String name) {
		return this.classes.resolve("META-INF").resolve(name);
	}

	List<String> compile(String... options) throws IOException {
		return compile(List.of(new PropertiesProcessor(), new ConfigurationMetadataAnnotationProcessor()), options);
	}

	/**
	 * Compiles the sources given since the last time, and gives the diagnostics.
	 */
	List<String> compile(List<Processor> processors, String... options) throws IOException {
		JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
		DiagnosticCollector<JavaFileObject> diagnostics = new DiagnosticCollector<>();
		List<String> arguments = new ArrayList<>(List.of("-parameters", "-d", this.classes.toString(), "-cp",
				this.classes + File.pathSeparator + System.getProperty("java.class.path")));
		arguments.addAll(List.of(options));
		try (StandardJavaFileManager files = compiler.getStandardFileManager(null, null, StandardCharsets.UTF_8)) {
			JavaCompiler.CompilationTask task = compiler.getTask(null, files, diagnostics, arguments, null,
					files.getJavaFileObjectsFromPaths(this.changed));
			if (!processors.isEmpty()) {
				task.setProcessors(processors);
			}
			task.call();
		}
		this.changed.clear();
		return diagnostics.getDiagnostics()
			.stream()
			.map((it) -> it.getKind() + " " + (it.getLineNumber() - 1) + ": " + it.getMessage(Locale.ROOT))
			.toList();
	}

	Map<String, ConfigurationMetadataProperty> metadata() throws IOException {
		try (InputStream in = Files.newInputStream(output("spring-configuration-metadata.json"))) {
			return ConfigurationMetadataRepositoryJsonBuilder.create(in).build().getAllProperties();
		}
	}

	List<Object> hints(String key) throws IOException {
		return metadata().get(key).getHints().getValueHints().stream().map(ValueHint::getValue).toList();
	}

	Properties descriptions() throws IOException {
		try (Reader reader = Files.newBufferedReader(output("layered-config/descriptions.properties"))) {
			Properties properties = new Properties();
			properties.load(reader);
			return properties;
		}
	}

}
