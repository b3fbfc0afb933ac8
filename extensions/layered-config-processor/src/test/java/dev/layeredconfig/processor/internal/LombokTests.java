package dev.layeredconfig.processor.internal;

import java.io.IOException;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

import dev.layeredconfig.ConfigScope;
import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.LayeredConfig;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.configurationprocessor.ConfigurationMetadataAnnotationProcessor;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.util.ClassUtils;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.fail;

/** Compiles with the real Lombok, and runs the result. */
class LombokTests {

	private static final String LOMBOK = "lombok.launch.AnnotationProcessorHider$AnnotationProcessor,"
			+ "lombok.launch.AnnotationProcessorHider$ClaimingProcessor";

	private static final String SHOP = """
			import jakarta.validation.constraints.*;
			@lombok.Data @Strict @ConfigurationProperties("shop") public class Shop {
				/** Shown on invoices. */
				@OneOf({"EUR", "USD"}) private String currency = "EUR";
				/** Threads. */
				@Max(64) @RenamedFrom("threads") private int workers = 8;
				/** By region. */
				private final Map<String, Route> routes = new HashMap<>();
				/** Where orders go. */
				private Database database;
				@lombok.Getter @lombok.Setter public static class Route {
					/** How it is used. */
					@OneOf({"read", "write"}) private String mode;
					@lombok.Setter(lombok.AccessLevel.NONE) private int calls;
				}
				@lombok.Value public static class Database {
					/** The login. */
					@RenamedFrom("login") String user;
					/** Its password. */
					Secret password;
				}
			}
			""";

	private Project project;

	@BeforeEach
	void createProject(@TempDir Path directory) throws IOException {
		this.project = new Project(directory);
	}

	private List<String> compile(String source, boolean lombokFirst) throws IOException {
		String others = ConfigurationMetadataAnnotationProcessor.class.getName() + ","
				+ PropertiesProcessor.class.getName();
		return this.project.source("Shop", source)
			.compile(List.of(), "-processor", lombokFirst ? LOMBOK + "," + others : others + "," + LOMBOK);
	}

	@ParameterizedTest
	@ValueSource(booleans = { true, false })
	void generatedMembersCountWhicheverProcessorRunsFirst(boolean lombokFirst) throws IOException {
		assertThat(compile(SHOP, lombokFirst)).isEmpty();
		assertThat(this.project.metadata()).containsOnlyKeys("shop.currency", "shop.workers", "shop.threads",
				"shop.routes", "shop.routes.*.mode", "shop.database.user", "shop.database.login",
				"shop.database.password");
		assertThat(this.project.hints("shop.routes.*.mode")).containsExactly("read", "write");
		assertThat(this.project.descriptions()).hasSize(7)
			.contains(entry("shop.Shop.workers", "Threads."), entry("shop.Shop$Route.mode", "How it is used."),
					entry("shop.Shop$Database.user", "The login."));
	}

	@ParameterizedTest
	@ValueSource(booleans = { true, false })
	void mistakeIsReportedAtTheField(boolean lombokFirst) throws IOException {
		assertThat(compile("""
				@lombok.Value @ConfigurationProperties("shop") public class Shop {
					boolean tls;
					/** The key. */
					@RequiredIf(field = "ssl", is = "true") String key;
				}
				""", lombokFirst)).containsExactly(
				"WARNING 2: Shop.tls has no description; give its field a Javadoc comment",
				"ERROR 4: Shop.key has @RequiredIf(field = \"ssl\"), which names no sibling; it has [tls]");
	}

	@Test
	void booleanFieldThatStartsWithIsBelongsToItsSetter() throws IOException {
		assertThat(compile("""
				@lombok.Data @ConfigurationProperties("shop") public class Shop {
					/** Takes orders. */
					@RenamedFrom("active") private boolean isOpen;
				}
				""", true)).isEmpty();
		assertThat(this.project.metadata().get("shop.active").getDeprecation().getReplacement()).isEqualTo("shop.open");
		assertThat(this.project.descriptions()).containsOnly(entry("shop.Shop.open", "Takes orders."));
	}

	@Test
	void javaBeanIsCheckedAtRunTimeAndTheReportDescribesIt() throws IOException {
		assertThatThrownBy(() -> run((context) -> fail("started"), "--shop.threads=500", "--shop.routes.eu.mode=all",
				"--shop.database.password=hunter2-horse"))
			.satisfies((thrown) -> assertThat(NestedExceptionUtils.getMostSpecificCause(thrown))
				.isInstanceOf(InvalidConfigException.class)
				.hasMessageContainingAll("3 configuration problems", "must be at most 64", "shop.routes.eu.mode",
						"shop.database.user: required", "The login.")
				.hasMessageNotContaining("hunter2"));
	}

	@Test
	void javaBeanKeepsItsInitializersAndFollowsScopes() throws IOException {
		run((context) -> {
			Object bean = context.getBeansWithAnnotation(ConfigurationProperties.class).values().iterator().next();
			LayeredConfig config = context.getBean(LayeredConfig.class);
			try (ConfigScope scope = config.override(Map.of("shop.workers", 2))) {
				assertThat(config.get(bean.getClass())).hasToString(bean.toString().replace("=8", "=2"));
			}
			assertThat(bean).hasToString(
					"Shop(currency=EUR, workers=8, routes={}, database=Shop.Database(user=app, password=******))");
		}, "--shop.database.login=app", "--shop.database.password=hunter2-horse");
	}

	private void run(Consumer<ConfigurableApplicationContext> test, String... args) throws IOException {
		this.project.source("Main", """
				@org.springframework.boot.autoconfigure.EnableAutoConfiguration
				@EnableConfigurationProperties(Shop.class) public class Main {}
				""");
		assertThat(compile(SHOP, true)).isEmpty();
		try (URLClassLoader loader = this.project.classLoader()) {
			SpringApplication application = new SpringApplication(new DefaultResourceLoader(loader),
					ClassUtils.resolveClassName("shop.Main", loader));
			try (ConfigurableApplicationContext context = application.run(args)) {
				test.accept(context);
			}
		}
	}

}
