package dev.layeredconfig.actuate;

import dev.layeredconfig.autoconfigure.LayeredConfigAutoConfiguration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.predicate.RuntimeHintsPredicates;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

import static org.assertj.core.api.Assertions.assertThat;

class OptionalPartsTests {

	private final ApplicationContextRunner runner = new ApplicationContextRunner()
		.withConfiguration(AutoConfigurations.of(LayeredConfigAutoConfiguration.class,
				LayeredConfigActuatorAutoConfiguration.class))
		.withPropertyValues("spring.cloud.refresh.enabled=false");

	@ParameterizedTest
	@CsvSource({ "org.springframework.boot.actuate, layeredConfigInfoContributor, layeredConfigMetrics",
			"org.springframework.boot.health, layeredConfigHealthIndicator, layeredConfigInfoContributor",
			"io.micrometer.core, layeredConfigMetrics, layeredConfigHealthIndicator" })
	void missingLibraryTakesOnlyItsOwnPart(String library, String absent, String present) {
		this.runner.withClassLoader(new FilteredClassLoader(library))
			.run((context) -> assertThat(context).doesNotHaveBean(absent).hasBean(present));
	}

	@ParameterizedTest
	@CsvSource({ "management.health.layered-config.enabled, layeredConfigHealthIndicator",
			"management.info.layered-config.enabled, layeredConfigInfoContributor",
			"layered-config.enabled, layeredConfigMetrics" })
	void partCanBeSwitchedOff(String setting, String bean) {
		this.runner.withPropertyValues(setting + "=false").run((context) -> assertThat(context).doesNotHaveBean(bean));
	}

	@Test
	void endpointExistsOnlyWhenExposedAndAccessible() {
		this.runner.run((context) -> assertThat(context).doesNotHaveBean(LayersEndpoint.class));
		ApplicationContextRunner exposed = this.runner
			.withPropertyValues("management.endpoints.web.exposure.include=layers");
		exposed.run((context) -> assertThat(context).hasSingleBean(LayersEndpoint.class));
		exposed.withPropertyValues("management.endpoint.layers.access=NONE")
			.run((context) -> assertThat(context).doesNotHaveBean(LayersEndpoint.class));
	}

	@ParameterizedTest
	@ValueSource(strings = { "html", "css", "js" })
	void nativeImageKeepsThePage(String part) {
		RuntimeHints hints = new RuntimeHints();
		new LayersPage.PageRuntimeHintsRegistrar().registerHints(hints, null);
		assertThat(RuntimeHintsPredicates.resource().forResource("dev/layeredconfig/actuate/layers." + part))
			.accepts(hints);
	}

}
