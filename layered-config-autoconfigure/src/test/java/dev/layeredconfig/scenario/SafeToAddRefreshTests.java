package dev.layeredconfig.scenario;

import java.util.List;
import java.util.Map;

import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.boot.EnvironmentPostProcessor;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.boot.health.registry.HealthContributorRegistry;
import org.springframework.cloud.context.refresh.ContextRefresher;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.MutablePropertySources;
import org.springframework.core.env.PropertySource;

import static dev.layeredconfig.scenario.WithAndWithoutTheLibrary.DORMANT;
import static dev.layeredconfig.scenario.WithAndWithoutTheLibrary.OPTED_IN;
import static org.assertj.core.api.Assertions.assertThat;

/**
 * A refresh runs an application's own {@link EnvironmentPostProcessor} again, and ranks
 * its source as a fresh start would.
 */
class SafeToAddRefreshTests {

	@RegisterExtension
	final App app = new App().with(Everything.class, Shop.class);

	@ParameterizedTest
	@ValueSource(strings = { DORMANT, OPTED_IN })
	void sourceThatIsFirstAddedLastOnARefreshLosesToTheCommandLine(String mode) {
		start("other: 1", mode, "--shop.name=argument");
		refresh("extra: last");
		assertShop(new Shop("argument", "extra"));
	}

	@ParameterizedTest
	@ValueSource(strings = { DORMANT, OPTED_IN })
	void sourceThatIsFirstAddedLastOnARefreshLosesToVariablesAndFiles(String mode) {
		this.app.env("SHOP_NAME", "variable");
		start("other: 1", mode);
		refresh("extra: last\nshop.city: file");
		assertShop(new Shop("variable", "file"));
	}

	@ParameterizedTest
	@ValueSource(strings = { DORMANT, OPTED_IN })
	void sourceThatIsFirstAddedFirstOnARefreshBeatsTheCommandLine(String mode) {
		start("other: 1", mode, "--shop.name=argument");
		refresh("extra: first");
		assertShop(new Shop("extra", "extra"));
	}

	@ParameterizedTest
	@ValueSource(strings = { DORMANT, OPTED_IN })
	void sourceThatIsFirstAddedAfterTheVariablesOnARefreshRanksThere(String mode) {
		this.app.env("SHOP_NAME", "variable");
		start("shop.city: file", mode);
		refresh("extra: after-variables\nshop.city: file");
		assertShop(new Shop("variable", "extra"));
	}

	@ParameterizedTest
	@ValueSource(strings = { DORMANT, OPTED_IN })
	void sourceAddedLastAtStartUpKeepsItsPlaceOverRefreshes(String mode) {
		start("extra: last\nshop.name: a", mode);
		List<String> before = sourceNames();
		refresh("extra: last\nshop.name: b");
		refresh("extra: last\nshop.name: c");
		assertShop(new Shop("c", "extra"));
		assertThat(sourceNames()).containsSubsequence(before);
	}

	@ParameterizedTest
	@ValueSource(strings = { DORMANT, OPTED_IN })
	void reloadInWhichAPostProcessorThrowsCountsAsRejected(String mode) {
		start("shop.name: a", mode);
		this.app.yaml("extra: throws\nshop.name: b");
		assertThat(this.app.config().reload().applied()).isFalse();
		assertThat(healthDetails()).containsEntry("rejected", true);
		assertShop(new Shop("a", null));
		refresh("shop.name: c");
		assertThat(healthDetails()).containsEntry("rejected", false);
		assertShop(new Shop("c", null));
	}

	private void start(String yaml, String... args) {
		this.app.postProcessor(ExtraSourceEnvironmentPostProcessor.class);
		// Spring Cloud's refresh keeps the default properties, so it finds the files.
		this.app.customizers.add((application) -> application
			.setDefaultProperties(Map.of("spring.config.location", this.app.expand("file:{dir}/"))));
		this.app.yaml(yaml).start(args);
	}

	private void refresh(String yaml) {
		this.app.yaml(yaml).bean(ContextRefresher.class).refresh();
	}

	private void assertShop(Shop expected) {
		assertThat(new Shop(this.app.get("shop.name"), this.app.get("shop.city"))).as("in the Environment")
			.isEqualTo(expected);
		assertThat(this.app.config().get(Shop.class)).isEqualTo(expected);
	}

	private List<String> sourceNames() {
		return this.app.context.getEnvironment().getPropertySources().stream().map(PropertySource::getName).toList();
	}

	private Map<String, Object> healthDetails() {
		return ((HealthIndicator) this.app.bean(HealthContributorRegistry.class).getContributor("layeredConfig"))
			.health()
			.getDetails();
	}

	@EnableAutoConfiguration
	static class Everything {

	}

	@ConfigurationProperties("shop")
	record Shop(String name, String city) {
	}

	/** Adds a source at the place that the key {@code extra} names. */
	static class ExtraSourceEnvironmentPostProcessor implements EnvironmentPostProcessor {

		@Override
		public void postProcessEnvironment(ConfigurableEnvironment environment, SpringApplication application) {
			MutablePropertySources sources = environment.getPropertySources();
			PropertySource<?> extra = new MapPropertySource("extra",
					Map.of("shop.name", "extra", "shop.city", "extra"));
			switch (environment.getProperty("extra", "nowhere")) {
				case "first" -> sources.addFirst(extra);
				case "last" -> sources.addLast(extra);
				case "after-variables" -> sources.addAfter("systemEnvironment", extra);
				case "throws" -> throw new IllegalStateException("The post-processor is out of order");
			}
		}

	}

}
