package dev.layeredconfig.processor.internal;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.Objects;
import java.util.Properties;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.tools.StandardLocation;

import org.jspecify.annotations.Nullable;

/**
 * The properties' descriptions, and the file in which the library finds them. A class
 * file has no Javadoc, so a class that is not compiled this time keeps what it had.
 */
final class Descriptions {

	static final String PATH = "META-INF/layered-config/descriptions.properties";

	private final ProcessingEnvironment environment;

	private final ProjectTypes project;

	private final Properties earlier;

	Descriptions(ProcessingEnvironment environment, ProjectTypes project) {
		this.environment = environment;
		this.project = project;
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

	@Nullable String of(Property property) {
		String written = Stream.concat(property.declarations().stream(), Stream.of(property.owner()))
			.map((element) -> writtenOn(element, property.javaName()))
			.filter(Objects::nonNull)
			.findFirst()
			.orElse(null);
		return (written != null || this.project.hasSource(property.owner())) ? written
				: this.earlier.getProperty(id(property));
	}

	private @Nullable String writtenOn(Element element, String name) {
		Element documented = (element.getKind() == ElementKind.PARAMETER)
				? Objects.requireNonNull(element.getEnclosingElement()) : element;
		String comment = this.environment.getElementUtils().getDocComment(documented);
		if (comment == null) {
			return null;
		}
		return (documented.getKind() == ElementKind.FIELD || documented.getKind() == ElementKind.METHOD)
				? Javadoc.summary(comment) : Javadoc.param(comment, name);
	}

	private String id(Property property) {
		return this.environment.getElementUtils().getBinaryName(property.owner()) + "." + property.javaName();
	}

	void write(Collection<Property> described) throws IOException {
		Properties properties = new Properties();
		for (Property property : described) {
			String description = of(property);
			if (description != null) {
				properties.setProperty(id(property), description);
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
