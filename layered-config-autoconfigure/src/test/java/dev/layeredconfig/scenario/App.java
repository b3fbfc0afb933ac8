package dev.layeredconfig.scenario;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Consumer;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.Problem;
import dev.layeredconfig.autoconfigure.LayeredConfigAutoConfiguration;
import dev.layeredconfig.autoconfigure.OfflineCheck;
import dev.layeredconfig.spi.SecretStore;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

import org.springframework.beans.BeanUtils;
import org.springframework.boot.Banner;
import org.springframework.boot.EnvironmentPostProcessor;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.autoconfigure.context.PropertyPlaceholderAutoConfiguration;
import org.springframework.boot.bootstrap.BootstrapRegistry;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.test.util.ReflectionTestUtils;
import org.springframework.util.ClassUtils;
import org.springframework.util.FileSystemUtils;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

/**
 * A real application, with its own directory and variables. In text, {@code {dir}} is
 * that directory.
 */
final class App implements BeforeEachCallback, AfterEachCallback, AutoCloseable {

	/** As a constant, this placeholder would make every profile known in every test. */
	static final String ACTIVE_PROFILES = "${%s}".formatted("spring.profiles.active");

	static final String SOPS = """
			layered-config.sops.age-key-files: classpath:shop/demo-age-key.txt
			layered-config.layers: [ "sops:classpath:shop/secrets.enc.yaml" ]
			""";

	static final String SOPS_PASSWORD = "demo-pa${ss}w#{0}rd";

	final Map<String, Object> variables = new HashMap<>();

	final MemoryStore store = new MemoryStore("mem");

	final List<Consumer<SpringApplication>> customizers = new ArrayList<>();

	private final List<Class<?>> sources = new ArrayList<>(List.of(Base.class));

	private final List<Class<?>> properties = new ArrayList<>();

	Path dir;

	ConfigurableApplicationContext context;

	static App create() {
		App app = new App();
		app.beforeEach(null);
		return app;
	}

	@Override
	public void beforeEach(ExtensionContext unused) {
		this.dir = io(() -> Files.createTempDirectory("app"));
	}

	@Override
	public void afterEach(ExtensionContext unused) {
		close();
	}

	@Override
	public void close() {
		stop();
		FileSystemUtils.deleteRecursively(this.dir.toFile());
	}

	void stop() {
		if (this.context != null) {
			this.context.close();
		}
	}

	App with(Class<?>... types) {
		for (Class<?> type : types) {
			(type.isAnnotationPresent(ConfigurationProperties.class) ? this.properties : this.sources).add(type);
		}
		return this;
	}

	App env(String name, String value) {
		this.variables.put(name, expand(value));
		return this;
	}

	App yaml(String text) {
		return file("application.yml", text);
	}

	App file(String name, String text) {
		return file(name, expand(text).getBytes(StandardCharsets.UTF_8));
	}

	App file(String name, byte[] bytes) {
		io(() -> Files.createDirectories(this.dir.resolve(name).getParent()));
		io(() -> Files.write(this.dir.resolve(name), bytes));
		return this;
	}

	/** Writes a resource, and puts its directory on the application's class path. */
	App resource(String name, String text) {
		file("classes/" + name, text);
		URL[] classes = { io(() -> this.dir.resolve("classes").toUri().toURL()) };
		this.customizers.add((application) -> application
			.setResourceLoader(new DefaultResourceLoader(new URLClassLoader(classes, getClass().getClassLoader()))));
		return this;
	}

	App postProcessor(Class<? extends EnvironmentPostProcessor> type) {
		return resource("META-INF/spring.factories", EnvironmentPostProcessor.class.getName() + "=" + type.getName());
	}

	String expand(String text) {
		return text.replace("{dir}", this.dir.toString());
	}

	SpringApplication application() {
		SpringApplication application = new SpringApplication(this.sources.toArray(Class<?>[]::new));
		application.setWebApplicationType(WebApplicationType.NONE);
		application.setBannerMode(Banner.Mode.OFF);
		application.setLogStartupInfo(false);
		application.setRegisterShutdownHook(false);
		application.setEnvironment(environment());
		application.addBootstrapRegistryInitializer((registry) -> registry.register(SecretStore[].class,
				BootstrapRegistry.InstanceSupplier.of(new SecretStore[] { this.store })));
		application.addInitializers((context) -> this.properties.forEach((type) -> register(context, type)));
		this.customizers.forEach((customizer) -> customizer.accept(application));
		return application;
	}

	StandardEnvironment environment() {
		StandardEnvironment environment = new StandardEnvironment();
		environment.getPropertySources()
			.replace("systemEnvironment", new SystemEnvironmentPropertySource("systemEnvironment", this.variables));
		environment.getPropertySources()
			.addLast(new MapPropertySource("location",
					Map.of("spring.config.location", "optional:file:" + this.dir + "/")));
		return environment;
	}

	/** Does what {@code @EnableConfigurationProperties} does with a type. */
	private static void register(ConfigurableApplicationContext context, Class<?> type) {
		Class<?> registrar = ClassUtils
			.resolveClassName("org.springframework.boot.context.properties.ConfigurationPropertiesBeanRegistrar", null);
		ReflectionTestUtils.invokeMethod(
				BeanUtils.instantiateClass(registrar.getDeclaredConstructors()[0], context.getBeanFactory()),
				"register", type);
	}

	App start(String... args) {
		stop();
		this.context = application().run(Arrays.stream(args).map(this::expand).toArray(String[]::new));
		return this;
	}

	InvalidConfigException failure(String... args) {
		Throwable thrown = catchThrowable(() -> start(args));
		assertThat(thrown).as("the failure of the start").isNotNull();
		Throwable cause = NestedExceptionUtils.getMostSpecificCause(thrown);
		if (cause instanceof InvalidConfigException invalid) {
			return invalid;
		}
		throw new AssertionError("The start failed without a report", thrown);
	}

	/** Gives each problem as its key and kind. */
	List<String> problems(String... args) {
		return brief(failure(args).problems());
	}

	/** Gives each problem that an offline check finds as its key and kind. */
	List<String> check(String... args) {
		return brief(OfflineCheck.run(application(), args));
	}

	static List<String> brief(List<Problem> problems) {
		return problems.stream().map((problem) -> problem.key() + " " + problem.kind()).toList();
	}

	String report(String... args) {
		return failure(args).getMessage();
	}

	<T> T bean(Class<T> type) {
		return this.context.getBean(type);
	}

	String get(String key) {
		return this.context.getEnvironment().getProperty(key);
	}

	LayeredConfig config() {
		return bean(LayeredConfig.class);
	}

	static String trace(Throwable thrown) {
		StringWriter text = new StringWriter();
		thrown.printStackTrace(new PrintWriter(text));
		return text.toString();
	}

	static <T> T io(Callable<T> work) {
		try {
			return work.call();
		}
		catch (Exception ex) {
			throw new IllegalStateException(ex);
		}
	}

	@Configuration(proxyBeanMethods = false)
	@EnableConfigurationProperties
	@ImportAutoConfiguration({ PropertyPlaceholderAutoConfiguration.class, LayeredConfigAutoConfiguration.class })
	static class Base {

	}

}
