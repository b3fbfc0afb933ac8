package dev.layeredconfig.autoconfigure;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

import dev.layeredconfig.Explanation;
import dev.layeredconfig.Plan;
import dev.layeredconfig.Problem;
import dev.layeredconfig.Secret;
import dev.layeredconfig.internal.boot.BootBinding;
import dev.layeredconfig.internal.report.Explainer;
import dev.layeredconfig.internal.report.Manual;
import dev.layeredconfig.internal.sops.SopsSettings;
import dev.layeredconfig.internal.settings.LayerSetting;
import dev.layeredconfig.internal.settings.Settings;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.RuntimeHintsRegistrar;
import org.springframework.beans.BeanUtils;
import org.springframework.beans.factory.aot.AotServices;
import org.springframework.boot.context.properties.BoundConfigurationProperties;
import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.context.ApplicationContext;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.aot.hint.predicate.RuntimeHintsPredicates.reflection;
import static org.springframework.aot.hint.predicate.RuntimeHintsPredicates.resource;

class HintsTests {

	private static final Path RESOURCES = Path.of("src/main/resources");

	private static final RuntimeHints hints = new RuntimeHints();

	@BeforeAll
	static void registerAsTheBuildDoes() {
		AotServices.factories()
			.load(RuntimeHintsRegistrar.class)
			.stream()
			.filter((registrar) -> registrar.getClass().getName().startsWith("dev.layeredconfig."))
			.forEach((registrar) -> registrar.registerHints(hints, HintsTests.class.getClassLoader()));
	}

	@ParameterizedTest
	@ValueSource(classes = { Settings.class, Settings.Bounds.class, Settings.Watch.class, LayerSetting.class,
			SopsSettings.class, SopsSettings.Exec.class })
	void settingsCanBeBound(Class<?> type) {
		assertThat(reflection().onConstructorInvocation(BeanUtils.getResolvableConstructor(type))).accepts(hints);
	}

	@ParameterizedTest
	@ValueSource(classes = { Problem.class, Explanation.class, Explanation.Candidate.class, Explanation.Step.class,
			Plan.Change.class, Explainer.SourceSummary.class, Manual.Row.class })
	void resultsCanBeWrittenAsJson(Class<?> type) {
		assertThat(type.getRecordComponents()).isNotEmpty()
			.allMatch((component) -> reflection().onMethodInvocation(component.getAccessor()).test(hints));
	}

	@Test
	void secretIsConvertedAndMasked() throws NoSuchMethodException {
		assertThat(reflection().onMethodInvocation(Secret.class.getMethod("of", String.class))).accepts(hints);
		assertThat(reflection().onMethodInvocation(Secret.class, "toString")).accepts(hints);
	}

	@Test
	void bootsHiddenPartsCanBeCalled() throws ReflectiveOperationException {
		Class<?> deducer = Class.forName(BootBinding.DEDUCER);
		assertThat(reflection().onConstructorInvocation(deducer.getDeclaredConstructor(ApplicationContext.class)))
			.accepts(hints);
		assertThat(reflection().onMethodInvocation(deducer.getDeclaredMethod("getConversionServices"))).accepts(hints);
		assertThat(reflection().onMethodInvocation(
				BoundConfigurationProperties.class.getDeclaredMethod("add", ConfigurationProperty.class)))
			.accepts(hints);
	}

	@Test
	void everyServiceCanBeLoaded() throws IOException, ReflectiveOperationException {
		List<Path> files;
		try (Stream<Path> listed = Files.list(RESOURCES.resolve("META-INF/services"))) {
			files = listed.toList();
		}
		assertThat(files).isNotEmpty();
		for (Path file : files) {
			assertThat(resource().forResource("META-INF/services/" + file.getFileName())).accepts(hints);
			for (String name : Files.readAllLines(file)) {
				assertThat(reflection().onConstructorInvocation(Class.forName(name).getDeclaredConstructor())).as(name)
					.accepts(hints);
			}
		}
	}

	@Test
	void defaultsAndDescriptionsAreKept() {
		assertThat(resource().forResource("META-INF/layered-config/defaults.yml")).accepts(hints);
		assertThat(resource().forResource("META-INF/spring-configuration-metadata.json")).accepts(hints);
	}

}
