package dev.layeredconfig.processor.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.boot.configurationprocessor.ConfigurationMetadataAnnotationProcessor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

/** Compiles with the real Lombok. */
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

}
