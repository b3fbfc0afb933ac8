package dev.layeredconfig.processor.internal;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.Properties;
import java.util.function.Predicate;
import java.util.stream.Collectors;

import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.TypeElement;
import javax.tools.StandardLocation;

import org.jspecify.annotations.Nullable;

/**
 * The components' descriptions, and the file in which the library finds them. A class
 * file has no Javadoc, so a record that is not compiled this time keeps what it had.
 */
final class Descriptions {

	static final String PATH = "META-INF/layered-config/descriptions.properties";

	private final ProcessingEnvironment environment;

	private final Predicate<TypeElement> hasSource;

	private final Properties earlier;

	Descriptions(ProcessingEnvironment environment, Predicate<TypeElement> hasSource) {
		this.environment = environment;
		this.hasSource = hasSource;
		this.earlier = read(environment);
	}

	private static Properties read(ProcessingEnvironment environment) {
		try (InputStream in = environment.getFiler()
			.getResource(StandardLocation.CLASS_OUTPUT, "", PATH)
			.openInputStream()) {
			Properties properties = new Properties();
			properties.load(new InputStreamReader(in, StandardCharsets.UTF_8));
			return properties;
		}
		catch (IOException | IllegalArgumentException ex) {
			return new Properties();
		}
	}

	@Nullable String of(Component component) {
		String comment = this.environment.getElementUtils().getDocComment(component.owner());
		if (comment != null) {
			return Javadoc.param(comment, component.javaName());
		}
		return this.hasSource.test(component.owner()) ? null : this.earlier.getProperty(id(component));
	}

	private String id(Component component) {
		return this.environment.getElementUtils().getBinaryName(component.owner()) + "." + component.javaName();
	}

	void write(Collection<TypeElement> records) throws IOException {
		Properties properties = new Properties();
		for (TypeElement record : records) {
			for (Component component : Component.of(record, this.environment.getTypeUtils())) {
				String description = of(component);
				if (description != null) {
					properties.setProperty(id(component), description);
				}
			}
		}
		if (properties.isEmpty() && this.earlier.isEmpty()) {
			return;
		}
		StringWriter text = new StringWriter();
		properties.store(text, null);
		// Sorted and without the date comment, so that builds are reproducible.
		String lines = text.toString()
			.lines()
			.filter((line) -> !line.startsWith("#"))
			.sorted()
			.collect(Collectors.joining("\n", "", "\n"));
		try (OutputStream out = this.environment.getFiler()
			.createResource(StandardLocation.CLASS_OUTPUT, "", PATH)
			.openOutputStream()) {
			out.write(lines.getBytes(StandardCharsets.UTF_8));
		}
	}

}
