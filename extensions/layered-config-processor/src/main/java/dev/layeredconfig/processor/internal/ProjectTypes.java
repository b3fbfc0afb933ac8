package dev.layeredconfig.processor.internal;

import java.io.IOException;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;
import javax.tools.StandardLocation;

/**
 * Tells the project's own types from those of its libraries.
 */
final class ProjectTypes {

	private final ProcessingEnvironment environment;

	// Names, since the compiler may replace elements between rounds.
	private final Set<String> sources = new TreeSet<>();

	private final Map<String, Boolean> inOutput = new HashMap<>();

	ProjectTypes(ProcessingEnvironment environment) {
		this.environment = environment;
	}

	void addSource(TypeElement type) {
		this.sources.add(type.getQualifiedName().toString());
		ElementFilter.typesIn(type.getEnclosedElements()).forEach(this::addSource);
	}

	Set<String> sourceNames() {
		return Collections.unmodifiableSet(this.sources);
	}

	boolean hasSource(TypeElement type) {
		return this.sources.contains(type.getQualifiedName().toString());
	}

	/** Tells whether a type is compiled now, or was compiled to the same directory. */
	boolean contains(TypeElement type) {
		return hasSource(type) || this.inOutput
			.computeIfAbsent(this.environment.getElementUtils().getBinaryName(type).toString(), this::hasClassFile);
	}

	private boolean hasClassFile(String binaryName) {
		try {
			this.environment.getFiler()
				.getResource(StandardLocation.CLASS_OUTPUT, "", binaryName.replace('.', '/') + ".class")
				.openInputStream()
				.close();
			return true;
		}
		catch (IOException | IllegalArgumentException ex) {
			return false;
		}
	}

}
