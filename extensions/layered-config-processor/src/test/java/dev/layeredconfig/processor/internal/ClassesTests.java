package dev.layeredconfig.processor.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

import org.springframework.boot.configurationprocessor.ConfigurationMetadataAnnotationProcessor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

/** Constructor-bound classes, JavaBeans and bean methods. */
class ClassesTests {

	private static final String ROUTE = """
			public class Route {
				/** Where it leads. */
				@RenamedFrom("address") private String url;
				public String getUrl() { return url; }
				public void setUrl(String url) { this.url = url; }
				/** @return How it is used. */
				@OneOf({"read", "write"}) public String getMode() { return null; }
				public void setMode(String mode) {}
				/** Tries before {@code giving} up.
				 * @param retries ignored */
				@RenamedFrom("tries") public void setRetries(int retries) {}
				public String getSummary() { return url; }
			}
			""";

	private static final String ROUTES = """
			class Routes {
				@org.springframework.context.annotation.Bean @ConfigurationProperties("main")
				public Route main() { return new Route(); }
			}
			""";

	private Project project;

	@BeforeEach
	void createProject(@TempDir Path directory) throws IOException {
		this.project = new Project(directory);
	}

	@Test
	void constructorBoundClassIsDescribedDownToTheJavaBeansInItsMaps() throws IOException {
		assertThat(this.project.source("Route", ROUTE).source("Shop", """
				@ConfigurationProperties("shop") public class Shop {
					/** Shown on invoices. */
					@OneOf({"EUR", "USD"}) private final String currency;
					Shop() { this.currency = null; }
					/** @param currency Not this.
					 * @param workers Threads.
					 * @param routes By region. */
					@ConstructorBinding Shop(String currency, @RenamedFrom("threads") @Name("size") int workers,
							Map<String, Route> routes) { this.currency = currency; }
				}
				""").compile()).isEmpty();
		assertThat(this.project.metadata()).containsOnlyKeys("shop.currency", "shop.size", "shop.threads",
				"shop.routes", "shop.routes.*.url", "shop.routes.*.address", "shop.routes.*.mode",
				"shop.routes.*.retries", "shop.routes.*.tries");
		assertThat(this.project.hints("shop.currency")).containsExactly("EUR", "USD");
		assertThat(this.project.hints("shop.routes.*.mode")).containsExactly("read", "write");
		assertThat(this.project.metadata().get("shop.threads").getDeprecation().getReplacement())
			.isEqualTo("shop.size");
		assertThat(this.project.descriptions()).containsOnly(entry("shop.Shop.currency", "Shown on invoices."),
				entry("shop.Shop.workers", "Threads."), entry("shop.Shop.routes", "By region."),
				entry("shop.Route.url", "Where it leads."), entry("shop.Route.mode", "How it is used."),
				entry("shop.Route.retries", "Tries before giving up."));
	}

	@Test
	void beanMethodsTypeIsDescribedAndStaysSoWhenAnotherFileIsCompiled() throws IOException {
		assertThat(this.project.source("Route", ROUTE).source("Routes", ROUTES).compile()).isEmpty();
		assertThat(this.project.hints("main.mode")).containsExactly("read", "write");
		assertThat(this.project.source("Mail", """
				/** @param from The sender. */
				@ConfigurationProperties("mail") record Mail(String from) {}
				""").compile()).isEmpty();
		assertThat(this.project.hints("main.mode")).containsExactly("read", "write");
		assertThat(this.project.descriptions()).containsEntry("shop.Route.url", "Where it leads.");
	}

	@Test
	void inheritedPropertyIsDescribedUnderTheClassThatDeclaresIt() throws IOException {
		assertThat(this.project.source("Route", ROUTE).source("Shop", """
				class Base<T> {
					/** Tried in order. */
					private final List<T> mirrors = new ArrayList<>();
					public List<T> getMirrors() { return mirrors; }
				}
				@ConfigurationProperties("shop") public class Shop extends Base<Route> {
					@org.springframework.beans.factory.annotation.Autowired Shop(Clock clock) {}
					public void setSource(javax.sql.DataSource source) {}
					public Pool getPool() { return null; }
					public static class Pool { public void setSize(int size) {} }
				}
				""").compile()).isEmpty();
		assertThat(this.project.descriptions()).containsEntry("shop.Base.mirrors", "Tried in order.");
		assertThat(this.project.metadata()).containsKeys("shop.mirrors[*].url", "shop.pool.size")
			.doesNotContainKeys("shop.clock", "shop.source", "shop.pool");
	}

	@Test
	void mistakesInAnAnnotatedClassAreReportedAtTheirLines() throws IOException {
		assertThat(this.project.source("Shop", """
				@Strict @ConfigurationProperties("shop") public class Shop {
					/** @param pause A wait.
					 * @param tls Encryption. */
					Shop(@DefaultValue("soon") Duration pause, Tls tls,
							String name) {}
				}
				class Tls {
					private boolean enabled;
					public void setEnabled(boolean enabled) {}
					/** The key. */
					@RequiredIf(field = "on", is = "true") @DefaultFrom("shop.nmae") public void setKey(String key) {}
				}
				""").compile()).containsExactlyInAnyOrder(
				"ERROR 4: Shop.pause has @DefaultValue(\"soon\"), which is not a duration, such as 30s or PT2M",
				"WARNING 5: Shop.name has no description; add \"@param name ...\" to the constructor's Javadoc",
				"WARNING 8: Tls.enabled has no description; give its field a Javadoc comment",
				"ERROR 11: Tls.key has @RequiredIf(field = \"on\"), which names no sibling; it has [enabled]",
				"WARNING 11: Tls.key has @DefaultFrom(\"shop.nmae\"), but no properties type has that key");
	}

	@Test
	void strictOnABeanMethodAsksForTheChecks() throws IOException {
		assertThat(this.project.source("Routes", ROUTES.replace("public", "@Strict public"))
			.source("Route", "public class Route { public void setUrl(String url) {} }")
			.compile())
			.containsExactly("WARNING 1: Route.url has no description; give its getter or setter a Javadoc comment");
	}

	@Test
	void classesWithoutOurAnnotationsGetMetadataAndNoMessage() throws IOException {
		assertThat(this.project.source("All", """
				@ConfigurationProperties("plain") class Plain {
					Plain(@DefaultValue("soon") Duration pause, List<Item> items) {}
				}
				record Item(@DefaultValue("many") int count, @OneOf("a") String kind) {}
				/** @param pool Connections.
				 * @param a First.
				 * @param b Second. */
				@Strict @ConfigurationProperties("shop") record Shop(Pool pool, @DefaultFrom("plain.other") int a,
						@DefaultFrom("shop.pool.other") int b) {}
				class Pool { public void setItem(Item item) {} }
				""").compile("-Werror")).isEmpty();
		assertThat(this.project.metadata()).containsKeys("plain.items[*].count", "shop.pool.item.count");
	}

	@Test
	void classesThatAllReferToOneAnotherStillCompile() throws IOException {
		String setters = IntStream.range(0, 14)
			.mapToObj((i) -> "public void setN%d(N%<d n) {}".formatted(i))
			.collect(Collectors.joining());
		String classes = IntStream.range(0, 14)
			.mapToObj((i) -> "class N%d { %s }".formatted(i, setters))
			.collect(Collectors.joining());
		assertThat(this.project.source("Graph", "@ConfigurationProperties(\"graph\") " + classes).compile()).isEmpty();
		assertThat(this.project.metadata()).containsKey("graph.n1.n2").hasSizeLessThan(3000);
	}

	@Test
	void unknownTypeIsLeftForTheCompilerToReport() throws IOException {
		assertThat(this.project.source("Shop", """
				@ConfigurationProperties("shop") class Shop extends Absent { public void setA(List<Gone> a) {} }
				""").compile()).isNotEmpty().allMatch((message) -> message.contains("cannot find symbol"));
	}

	@Test
	void processorAnswersToBothItsNames() throws IOException {
		assertThat(this.project.source("Route", ROUTE)
			.source("Routes", ROUTES)
			.compile(List.of(), "-Alayeredconfig.descriptions=error", "-processor",
					"dev.layeredconfig.processor.internal.RecordProcessor,"
							+ ConfigurationMetadataAnnotationProcessor.class.getName()))
			.isEmpty();
		assertThat(this.project.hints("main.mode")).containsExactly("read", "write");
	}

}
