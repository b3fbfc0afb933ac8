package dev.layeredconfig.processor.internal;

import java.io.IOException;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;

import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.ProcessingEnvironment;
import javax.annotation.processing.RoundEnvironment;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;
import javax.tools.Diagnostic;

import org.jspecify.annotations.Nullable;

/**
 * Checks {@code @ConfigurationProperties} types, and describes them for IDEs and for the
 * library. It asks for every annotation, and claims none, because a nested type may be
 * compiled without the type that holds it.
 */
public sealed class PropertiesProcessor extends AbstractProcessor permits RecordProcessor {

	private static final String BOOT_PROCESSOR = "org.springframework.boot.configurationprocessor.ConfigurationMetadataAnnotationProcessor";

	private @Nullable ProjectTypes project;

	private @Nullable MetadataFile metadata;

	@Override
	public Set<String> getSupportedAnnotationTypes() {
		return Set.of("*");
	}

	@Override
	public Set<String> getSupportedOptions() {
		return Set.of(Checks.DESCRIPTIONS_OPTION, Checks.DEFAULTS_OPTION);
	}

	@Override
	public SourceVersion getSupportedSourceVersion() {
		return SourceVersion.latestSupported();
	}

	@Override
	public synchronized void init(ProcessingEnvironment environment) {
		super.init(environment);
		this.project = new ProjectTypes(environment);
		if (getClass().getClassLoader().getResource(BOOT_PROCESSOR.replace('.', '/') + ".class") != null) {
			this.metadata = MetadataFile.locate(environment);
		}
	}

	@Override
	public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
		ProjectTypes project = Objects.requireNonNull(this.project);
		ElementFilter.typesIn(round.getRootElements()).forEach(project::addSource);
		if (round.processingOver()) {
			try {
				describe(project);
			}
			catch (IOException ex) {
				this.processingEnv.getMessager()
					.printMessage(Diagnostic.Kind.ERROR, "Cannot write " + Descriptions.PATH + ": " + ex);
			}
		}
		return false;
	}

	private void describe(ProjectTypes project) throws IOException {
		Set<String> candidates = new TreeSet<>(project.sourceNames());
		if (this.metadata != null) {
			candidates.addAll(this.metadata.earlierTypes());
		}
		Descriptions descriptions = new Descriptions(this.processingEnv, project);
		Keys keys = new Keys(this.processingEnv, project, descriptions);
		candidates.stream()
			.map(this.processingEnv.getElementUtils()::getTypeElement)
			.filter(Objects::nonNull)
			.forEach(keys::addRootsOf);
		Checks checks = new Checks(this.processingEnv, descriptions, keys);
		keys.toCheck().forEach(checks::check);
		descriptions.write(keys.properties());
		if (this.metadata != null && !keys.all().isEmpty()) {
			this.metadata.addOnceWritten(keys.all());
		}
		else if (this.metadata == null && !keys.toCheck().isEmpty()) {
			this.processingEnv.getMessager()
				.printMessage(Diagnostic.Kind.WARNING, "No IDE metadata is written; "
						+ "put spring-boot-configuration-processor on the processor path, and compile to a directory");
		}
	}

}
