package example.manual;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.annotation.Strict;
import dev.layeredconfig.autoconfigure.LayeredConfigAutoConfiguration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.platform.engine.DiscoverySelector;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.testkit.engine.EngineExecutionResults;
import org.junit.platform.testkit.engine.EngineTestKit;

import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.util.StringUtils;

import static org.assertj.core.api.Assertions.assertThat;

/** Runs the tests that docs/testing.md prints, and tries what it says about them. */
class TestingExampleTests {

	private static final String SLICE_WITH_A_STORE = """
			package com.example.shop;
			import dev.layeredconfig.LayeredConfig;
			import dev.layeredconfig.autoconfigure.LayeredConfigAutoConfiguration;
			import org.springframework.beans.factory.annotation.Autowired;
			@org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest(properties = "layered-config.layers=aws-sm:shop")
			@org.springframework.boot.autoconfigure.ImportAutoConfiguration(LayeredConfigAutoConfiguration.class)
			@org.springframework.boot.context.properties.EnableConfigurationProperties(ShopProperties.class)
			@dev.layeredconfig.test.StandInStore(scheme = "aws-sm", secrets = "shop={\\"shop.discount\\": 33}")
			class SliceWithAStoreTests {
				@org.junit.jupiter.api.Test
				void readsTheLayer(@Autowired LayeredConfig config) {
					org.junit.jupiter.api.Assertions.assertEquals(33, config.get(ShopProperties.class).discount());
				}
			}
			""";

	@RegisterExtension
	final ReadersProject project = new ReadersProject();

	private final ApplicationContextRunner runner = new ApplicationContextRunner()
		.withUserConfiguration(TillConfiguration.class);

	@Test
	void printedTestsPass() throws IOException {
		Page page = Page.named("testing.md");
		List<String> sources = new ArrayList<>(page.javaFiles());
		sources.add(SLICE_WITH_A_STORE);
		this.project.write("application.yml", page.blocks("yaml").get(0));
		EngineExecutionResults results = EngineTestKit.engine("junit-jupiter")
			.selectors(this.project.compile(sources)
				.stream()
				.map(DiscoverySelectors::selectClass)
				.toArray(DiscoverySelector[]::new))
			.execute();
		results.allEvents()
			.failed()
			.stream()
			.flatMap((event) -> event.getRequiredPayload(TestExecutionResult.class).getThrowable().stream())
			.forEach((failure) -> {
				throw new AssertionError("A printed test failed", failure);
			});
		assertThat(results.testEvents().succeeded().count())
			.isEqualTo(StringUtils.countOccurrencesOf(String.join("", page.javaFiles()), "@Test") + 1);
	}

	@Test
	void runnerWithoutTheAutoConfigurationIgnoresStrict() {
		this.runner.withPropertyValues("till.nmae=a")
			.run((context) -> assertThat(context).hasNotFailed().doesNotHaveBean(LayeredConfig.class));
	}

	@Test
	void runnerReadsLayersAndReferencesButNoApplicationFile() throws IOException {
		this.project.write("application.yml", "unread: x");
		this.project.write("till.yml", "till.name: ${file@classpath:name.txt}");
		this.project.write("name.txt", "front");
		this.runner.withConfiguration(AutoConfigurations.of(LayeredConfigAutoConfiguration.class))
			.withPropertyValues("layered-config.layers=file:classpath:till.yml", "direct=${file@classpath:name.txt}")
			.run((context) -> {
				assertThat(context.getBean(Till.class).name()).isEqualTo("front");
				assertThat(context.getEnvironment().getProperty("direct")).isEqualTo("front");
				assertThat(context.getEnvironment().getProperty("unread")).isNull();
			});
	}

	@EnableConfigurationProperties(Till.class)
	static class TillConfiguration {

	}

	@Strict
	@ConfigurationProperties("till")
	record Till(String name) {
	}

}
