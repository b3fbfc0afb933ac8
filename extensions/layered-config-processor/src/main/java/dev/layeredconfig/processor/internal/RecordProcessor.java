package dev.layeredconfig.processor.internal;

import java.io.IOException;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;

import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.ProcessingEnvironment;
import javax.annotation.processing.RoundEnvironment;
import javax.annotation.processing.SupportedAnnotationTypes;
import javax.annotation.processing.SupportedOptions;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;
import javax.tools.Diagnostic;

import org.jspecify.annotations.Nullable;

/**
 * Checks {@code @ConfigurationProperties} records, and describes them for IDEs and for
 * the library. It asks for every annotation, and claims none, because a nested record may
 * be compiled without the record that holds it.
 */
@SupportedAnnotationTypes("*")
@SupportedOptions({ Checks.DESCRIPTIONS_OPTION, Checks.DEFAULTS_OPTION })
public final class RecordProcessor extends AbstractProcessor {

	private static final String BOOT_PROCESSOR = "org.springframework.boot.configurationprocessor.ConfigurationMetadataAnnotationProcessor";

	// Names, since the compiler may replace elements between rounds.
	private final Set<String> compiled = new TreeSet<>();

	private @Nullable MetadataFile metadata;

	@Override
	public SourceVersion getSupportedSourceVersion() {
		return SourceVersion.latestSupported();
	}

	@Override
	public synchronized void init(ProcessingEnvironment environment) {
		super.init(environment);
		if (getClass().getClassLoader().getResource(BOOT_PROCESSOR.replace('.', '/') + ".class") != null) {
			this.metadata = MetadataFile.locate(environment);
		}
	}

	@Override
	public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
		ElementFilter.typesIn(round.getRootElements()).forEach(this::remember);
		if (round.processingOver()) {
			try {
				describe();
			}
			catch (IOException ex) {
				this.processingEnv.getMessager()
					.printMessage(Diagnostic.Kind.ERROR, "Cannot write " + Descriptions.PATH + ": " + ex);
			}
		}
		return false;
	}

	private void remember(TypeElement type) {
		this.compiled.add(type.getQualifiedName().toString());
		ElementFilter.typesIn(type.getEnclosedElements()).forEach(this::remember);
	}

	private void describe() throws IOException {
		Set<String> candidates = new TreeSet<>(this.compiled);
		if (this.metadata != null) {
			candidates.addAll(this.metadata.earlierTypes());
		}
		Predicate<TypeElement> hasSource = (type) -> this.compiled.contains(type.getQualifiedName().toString());
		Descriptions descriptions = new Descriptions(this.processingEnv, hasSource);
		Keys keys = new Keys(this.processingEnv, descriptions);
		candidates.stream()
			.map(this.processingEnv.getElementUtils()::getTypeElement)
			.filter(Objects::nonNull)
			.forEach(keys::addIfRoot);
		Checks checks = new Checks(this.processingEnv, descriptions, keys);
		keys.records().stream().filter(hasSource).forEach(checks::check);
		descriptions.write(keys.records());
		if (keys.records().isEmpty()) {
			return;
		}
		if (this.metadata != null) {
			this.metadata.addOnceWritten(keys.all());
		}
		else {
			this.processingEnv.getMessager()
				.printMessage(Diagnostic.Kind.WARNING, "No IDE metadata is written; "
						+ "put spring-boot-configuration-processor on the processor path, and compile to a directory");
		}
	}

}
