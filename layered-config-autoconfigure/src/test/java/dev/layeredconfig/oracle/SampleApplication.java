package dev.layeredconfig.oracle;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;

import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.autoconfigure.LayeredConfigAutoConfiguration;
import dev.layeredconfig.oracle.Shape.Kind;
import dev.layeredconfig.oracle.Shape.Root;

import org.springframework.boot.Banner;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.autoconfigure.context.PropertyPlaceholderAutoConfiguration;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.cloud.autoconfigure.ConfigurationPropertiesRebinderAutoConfiguration;
import org.springframework.cloud.autoconfigure.RefreshAutoConfiguration;
import org.springframework.cloud.context.refresh.ContextRefresher;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.util.ClassUtils;

/** Runs a sample as a real application, and notes what it sees. */
record SampleApplication(Sample sample, Mode mode, ClassLoader types, Path dir) {

	/** Starts with the initial inputs, then edits the files and refreshes. */
	Run startAndRefresh() throws IOException {
		this.sample.initial().writeFiles(this.dir);
		ConfigurableApplicationContext context;
		try {
			context = start(this.sample.initial());
		}
		catch (RuntimeException ex) {
			return new Run(Observation.failed(ex), null);
		}
		try (context) {
			Observation started = observe(context, null, this.sample.readsRecordsBeforeRefresh());
			this.sample.edited().writeFiles(this.dir);
			return new Run(started, observe(context, refresh(context), true));
		}
	}

	Observation startWithEditedFiles() throws IOException {
		this.sample.edited().writeFiles(this.dir);
		try (ConfigurableApplicationContext context = start(this.sample.edited())) {
			return observe(context, null, false);
		}
		catch (RuntimeException ex) {
			return Observation.failed(ex);
		}
	}

	private ConfigurableApplicationContext start(Inputs inputs) {
		StandardEnvironment environment = new StandardEnvironment();
		environment.getPropertySources()
			.replace("systemEnvironment", new SystemEnvironmentPropertySource("systemEnvironment", inputs.variables()));
		// Spring Cloud's refresh keeps the default properties, so it finds the same
		// files.
		Map<String, Object> defaults = new HashMap<>(this.mode.settings);
		defaults.put("spring.config.location", "file:" + this.dir + "/");
		SpringApplication application = new SpringApplication(new DefaultResourceLoader(this.types), Base.class,
				load(""));
		application.setWebApplicationType(WebApplicationType.NONE);
		application.setBannerMode(Banner.Mode.OFF);
		application.setLogStartupInfo(false);
		application.setRegisterShutdownHook(false);
		application.setEnvironment(environment);
		application.setDefaultProperties(defaults);
		return application.run(inputs.arguments().toArray(String[]::new));
	}

	private static RuntimeException refresh(ConfigurableApplicationContext context) {
		try {
			context.getBean(ContextRefresher.class).refresh();
			return null;
		}
		catch (RuntimeException ex) {
			return ex;
		}
	}

	private Observation observe(ConfigurableApplicationContext context, RuntimeException failure, boolean readRecords) {
		Function<Root, Object> bean = (root) -> context.getBean(type(root));
		List<String> beans = describe((kind) -> true, bean);
		List<String> recordBeans = describe(Kind.RECORD::equals, bean);
		List<String> sources = context.getEnvironment()
			.getPropertySources()
			.stream()
			.map(PropertySource::getName)
			.toList();
		List<String> currentRecords = readRecords ? describe(Kind.RECORD::equals, (root) -> current(context, root))
				: List.of();
		return new Observation(failure, beans, recordBeans, currentRecords, sources);
	}

	/** Without the library, Boot's binder stands in for {@code LayeredConfig.get}. */
	private Object current(ConfigurableApplicationContext context, Root root) {
		return (this.mode == Mode.DISABLED)
				? Binder.get(context.getEnvironment()).bindOrCreate(root.prefix(), type(root))
				: context.getBean(LayeredConfig.class).get(type(root));
	}

	private List<String> describe(Predicate<Kind> kinds, Function<Root, Object> instance) {
		List<String> lines = new ArrayList<>();
		for (Root root : this.sample.roots()) {
			if (kinds.test(root.type().kind())) {
				lines.addAll(describe(root.prefix(), () -> instance.apply(root)));
			}
		}
		return lines;
	}

	private static List<String> describe(String prefix, Supplier<Object> instance) {
		try {
			return Structure.of(prefix, instance.get());
		}
		catch (RuntimeException ex) {
			return List.of(prefix + " throws " + NestedExceptionUtils.getMostSpecificCause(ex));
		}
	}

	private Class<?> type(Root root) {
		return load("$" + root.type().name());
	}

	private Class<?> load(String suffix) {
		return ClassUtils.resolveClassName(JavaSource.PACKAGE + "." + this.sample.className() + suffix, this.types);
	}

	/**
	 * @param refreshed null if the start failed
	 */
	record Run(Observation started, Observation refreshed) {
	}

	/**
	 * The state after a start or refresh, with objects as {@link Structure} gives them.
	 *
	 * @param failure what the start or refresh threw, or null
	 * @param beans all properties beans
	 * @param recordBeans those of them that are records
	 * @param currentRecords the records from {@code LayeredConfig.get}
	 * @param sources the names of the property sources, in order
	 */
	record Observation(RuntimeException failure, List<String> beans, List<String> recordBeans,
			List<String> currentRecords, List<String> sources) {

		static Observation failed(RuntimeException failure) {
			return new Observation(failure, List.of(), List.of(), List.of(), List.of());
		}

		boolean succeeded() {
			return this.failure == null;
		}

		String outcome() {
			return succeeded() ? "succeeds" : "fails with " + NestedExceptionUtils.getMostSpecificCause(this.failure);
		}

	}

	@Configuration(proxyBeanMethods = false)
	@ImportAutoConfiguration({ PropertyPlaceholderAutoConfiguration.class, LayeredConfigAutoConfiguration.class,
			RefreshAutoConfiguration.class, ConfigurationPropertiesRebinderAutoConfiguration.class })
	static class Base {

	}

}
