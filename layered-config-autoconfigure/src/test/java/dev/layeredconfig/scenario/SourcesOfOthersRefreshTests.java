package dev.layeredconfig.scenario;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.EnvironmentPostProcessor;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.cloud.context.refresh.ContextRefresher;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.core.Ordered;
import org.springframework.core.env.CompositePropertySource;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.MutablePropertySources;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.env.SystemEnvironmentPropertySource;

import static dev.layeredconfig.scenario.WithAndWithoutTheLibrary.DORMANT;
import static dev.layeredconfig.scenario.WithAndWithoutTheLibrary.OPTED_IN;
import static org.assertj.core.api.Assertions.assertThat;

/** A refresh respects the sources that others add, wrap, move or inherit. */
class SourcesOfOthersRefreshTests {

	@RegisterExtension
	final App app = new App().with(SpringCloud.Refresh.class, Shop.class);

	@Test
	void valueThatAPostProcessorDecryptsFollowsTheFile() {
		this.app.postProcessor(DecryptingEnvironmentPostProcessor.class);
		start("shop.name: ENC(a)", DORMANT);
		refresh("shop.name: ENC(b)");
		assertThat(this.app.get("shop.name")).isEqualTo("b");
	}

	@Test
	void compositeSourceOfAPostProcessorIsReadAgain() {
		this.app.postProcessor(CompositeEnvironmentPostProcessor.class);
		start("seed: a", DORMANT);
		refresh("seed: b");
		assertThat(this.app.get("shop.name")).isEqualTo("b");
	}

	@Test
	void rejectedReloadLeavesTheSourceOfAPostProcessorAlone() {
		this.app.postProcessor(AccumulatingEnvironmentPostProcessor.class);
		start("seed: a", DORMANT);
		assertThat(this.app.yaml("seed: b\nshop.workers: junk").config().reload().applied()).isFalse();
		assertThat(this.app.get("shop.name")).isEqualTo("a");
	}

	@WithAndWithoutTheLibrary
	void refreshReadsTheFilesWhenEverySourceIsWrapped(String mode) {
		this.app.with(Wrapping.class);
		start("shop.name: a", mode);
		refresh("shop.name: b");
		assertThat(this.app.get("shop.name")).isEqualTo("b");
	}

	@Test
	void keyRemovedFromALayerIsGoneWhenEverySourceIsWrapped() {
		this.app.with(Wrapping.class).file("layer.yml", "shop.name: a\nshop.workers: 1");
		start("layered-config.layers: [ 'file:{dir}/layer.yml' ]", OPTED_IN);
		this.app.file("layer.yml", "shop.name: a").config().reload();
		assertThat(this.app.get("shop.workers")).isNull();
	}

	@WithAndWithoutTheLibrary
	void fileThatTheApplicationMovedFirstStaysFirst(String mode) {
		initialize((sources) -> sources.addFirst(applicationYml(sources)));
		start("shop.name: file", mode, "--shop.name=argument");
		refresh("shop.name: file");
		assertThat(this.app.get("shop.name")).isEqualTo("file");
	}

	@WithAndWithoutTheLibrary
	void sourceBetweenTwoFilesStaysBetweenThem(String mode) {
		initialize((sources) -> sources.addBefore(applicationYml(sources).getName(), shopName("between")));
		this.app.file("application-prod.yml", "other: 1");
		start("shop.name: file", mode, "--spring.profiles.active=prod");
		refresh("shop.name: file");
		assertThat(this.app.get("shop.name")).isEqualTo("between");
	}

	@WithAndWithoutTheLibrary
	void refreshReachesAParentWhoseChildMergedItsEnvironment(String mode) {
		start("shop.name: a", mode);
		StandardEnvironment merged = new StandardEnvironment();
		merged.merge(this.app.context.getEnvironment());
		merged.getPropertySources().remove("configurationProperties");
		try (ConfigurableApplicationContext child = child(merged, mode)) {
			refresh("shop.name: b");
			assertThat(this.app.get("shop.name")).isEqualTo("b");
		}
	}

	@Test
	void parentsRecordIsStillValidatedOnceAChildSharesItsEnvironment() {
		start("shop.workers: 1", DORMANT);
		try (ConfigurableApplicationContext child = child(this.app.context.getEnvironment(), DORMANT)) {
			assertThat(this.app.yaml("shop.workers: junk").config().reload().applied()).isFalse();
		}
	}

	@Test
	void recordFollowsANumberThatBecomesText() {
		this.app.with(Extra.class);
		start("extra.value: 12", OPTED_IN);
		refresh("extra.value: '12'");
		assertThat(this.app.config().get(Extra.class).value()).isEqualTo("12");
	}

	private void start(String yaml, String... args) {
		// Spring Cloud's refresh keeps the default properties, so it finds the files.
		this.app.customizers.add((application) -> application
			.setDefaultProperties(Map.of("spring.config.location", this.app.expand("optional:file:{dir}/"))));
		this.app.yaml(yaml).start(args);
	}

	private void refresh(String yaml) {
		this.app.yaml(yaml).bean(ContextRefresher.class).refresh();
	}

	private void initialize(Consumer<MutablePropertySources> change) {
		this.app.customizers.add((application) -> application
			.addInitializers((context) -> change.accept(context.getEnvironment().getPropertySources())));
	}

	private ConfigurableApplicationContext child(ConfigurableEnvironment environment, String mode) {
		return new SpringApplicationBuilder(Child.class).web(WebApplicationType.NONE)
			.parent(this.app.context)
			.environment(environment)
			.run(mode);
	}

	private static PropertySource<?> applicationYml(MutablePropertySources sources) {
		return sources.stream().filter((source) -> source.getName().contains("application.yml")).findAny().get();
	}

	private static PropertySource<?> shopName(String name) {
		return new MapPropertySource("own", Map.of("shop.name", name));
	}

	@EnableConfigurationProperties
	static class Child {

	}

	@ConfigurationProperties("shop")
	record Shop(String name, Integer workers) {
	}

	@ConfigurationProperties("extra")
	record Extra(Object value) {
	}

	static class DecryptingEnvironmentPostProcessor implements EnvironmentPostProcessor {

		@Override
		public void postProcessEnvironment(ConfigurableEnvironment environment, SpringApplication application) {
			String name = environment.getRequiredProperty("shop.name");
			if (name.startsWith("ENC(")) {
				environment.getPropertySources().addFirst(shopName(name.substring(4, name.length() - 1)));
			}
		}

	}

	static class CompositeEnvironmentPostProcessor implements EnvironmentPostProcessor {

		@Override
		public void postProcessEnvironment(ConfigurableEnvironment environment, SpringApplication application) {
			CompositePropertySource composite = new CompositePropertySource("composite");
			composite.addPropertySource(shopName(environment.getRequiredProperty("seed")));
			environment.getPropertySources().addLast(composite);
		}

	}

	/** Adds to its source if that exists already. */
	static class AccumulatingEnvironmentPostProcessor implements EnvironmentPostProcessor {

		@Override
		public void postProcessEnvironment(ConfigurableEnvironment environment, SpringApplication application) {
			MutablePropertySources sources = environment.getPropertySources();
			if (!sources.contains("own")) {
				sources.addFirst(new MapPropertySource("own", new HashMap<>()));
			}
			((MapPropertySource) sources.get("own")).getSource().put("shop.name", environment.getProperty("seed"));
		}

	}

	static class Wrapping {

		@Bean
		static WrappingBeanFactoryPostProcessor wrapping(ConfigurableEnvironment environment) {
			return new WrappingBeanFactoryPostProcessor(environment.getPropertySources());
		}

	}

	/** Wraps the sources, as a library that decrypts values does. */
	record WrappingBeanFactoryPostProcessor(
			MutablePropertySources sources) implements BeanFactoryPostProcessor, Ordered {

		@Override
		public void postProcessBeanFactory(ConfigurableListableBeanFactory beans) {
			for (PropertySource<?> source : this.sources) {
				if (source instanceof EnumerablePropertySource<?> listed
						&& !(source instanceof SystemEnvironmentPropertySource)) {
					this.sources.replace(source.getName(), new WrapperPropertySource(listed));
				}
			}
		}

		@Override
		public int getOrder() {
			return LOWEST_PRECEDENCE;
		}

	}

	static class WrapperPropertySource extends EnumerablePropertySource<EnumerablePropertySource<?>> {

		WrapperPropertySource(EnumerablePropertySource<?> source) {
			super(source.getName(), source);
		}

		@Override
		public String[] getPropertyNames() {
			return this.source.getPropertyNames();
		}

		@Override
		public Object getProperty(String name) {
			return this.source.getProperty(name);
		}

	}

}
