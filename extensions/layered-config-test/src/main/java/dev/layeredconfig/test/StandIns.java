package dev.layeredconfig.test;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;

import org.jspecify.annotations.Nullable;

import org.springframework.boot.EnvironmentPostProcessor;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.bootstrap.BootstrapRegistry;
import org.springframework.boot.bootstrap.ConfigurableBootstrapContext;
import org.springframework.boot.test.context.SpringBootContextLoader;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.test.context.ContextConfigurationAttributes;
import org.springframework.test.context.ContextCustomizer;
import org.springframework.test.context.ContextCustomizerFactory;
import org.springframework.test.context.MergedContextConfiguration;
import org.springframework.test.context.TestContextAnnotationUtils;
import org.springframework.util.Assert;

/**
 * The stores that a test class declares. As a customizer it is part of the context's
 * cache key, but runs too late to install them.
 *
 * @param secrets values by scheme and name
 */
record StandIns(Map<String, Map<String, String>> secrets) implements ContextCustomizer {

	static StandIns of(Class<?> testClass) {
		Map<String, Map<String, String>> secrets = new TreeMap<>();
		MergedAnnotations.search(MergedAnnotations.SearchStrategy.TYPE_HIERARCHY)
			.withEnclosingClasses(TestContextAnnotationUtils::searchEnclosingClass)
			.from(testClass)
			.stream(StandInStore.class)
			.map(MergedAnnotation::synthesize)
			.forEach((store) -> Pairs.of(StandInStore.class, store.secrets())
				.forEach(secrets.computeIfAbsent(store.scheme(), (scheme) -> new TreeMap<>())::putIfAbsent));
		return new StandIns(secrets);
	}

	@Override
	public void customizeContext(ConfigurableApplicationContext context, MergedContextConfiguration merged) {
		Assert.state(merged.getContextLoader() instanceof SpringBootContextLoader,
				"@StandInStore needs @SpringBootTest or one of Boot's slices");
	}

	/** Spring logs a context's customizers. */
	@Override
	public String toString() {
		return "StandIns" + this.secrets.keySet();
	}

	static final class Factory implements ContextCustomizerFactory {

		@Override
		public @Nullable ContextCustomizer createContextCustomizer(Class<?> testClass,
				List<ContextConfigurationAttributes> attributes) {
			StandIns standIns = of(testClass);
			if (standIns.secrets().isEmpty()) {
				return null;
			}
			// Refused here, before the application could read from the real store.
			SpringBootTest test = TestContextAnnotationUtils.findMergedAnnotation(testClass, SpringBootTest.class);
			Assert.state(test == null || test.useMainMethod() == SpringBootTest.UseMainMethod.NEVER,
					"@StandInStore does not work with useMainMethod; leave that at NEVER");
			return standIns;
		}

	}

	/** Boot's test loader gives the test class as the application's main class. */
	static final class Installer implements EnvironmentPostProcessor, Ordered {

		private final ConfigurableBootstrapContext bootstrap;

		Installer(ConfigurableBootstrapContext bootstrap) {
			this.bootstrap = bootstrap;
		}

		@Override
		public int getOrder() {
			return Ordered.HIGHEST_PRECEDENCE;
		}

		@Override
		public void postProcessEnvironment(ConfigurableEnvironment environment, SpringApplication application) {
			Class<?> testClass = application.getMainApplicationClass();
			// A reload runs the post-processors again.
			if (testClass == null || this.bootstrap.isRegistered(StandIns.class)) {
				return;
			}
			StandIns standIns = of(testClass);
			this.bootstrap.register(StandIns.class, BootstrapRegistry.InstanceSupplier.of(standIns));
			standIns.secrets().forEach((scheme, secrets) -> {
				InMemoryStore store = new InMemoryStore(scheme);
				secrets.forEach(store::put);
				store.initialize(this.bootstrap);
				this.bootstrap.addCloseListener(
						(event) -> event.getApplicationContext().getBeanFactory().registerSingleton(scheme, store));
			});
		}

	}

}
