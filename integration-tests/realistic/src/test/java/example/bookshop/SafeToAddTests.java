package example.bookshop;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Compares the bookshop, which has not opted in, with itself on a class path that lacks
 * only the library. The tests share the two JVMs, so the refresh comes last.
 */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class SafeToAddTests {

	private static final String CORE = "dev.layeredconfig.autoconfigure.LayeredConfigAutoConfiguration";

	private static final String ACTUATOR = "dev.layeredconfig.actuate.LayeredConfigActuatorAutoConfiguration";

	/**
	 * As /actuator/beans lists them, so without infrastructure beans and bare singletons.
	 */
	private static final Set<String> ADDED_BEANS = Set.of(CORE, CORE + "$Refresh", "layeredConfigFallback",
			"layeredConfigRefresher", "layeredConfigRefreshFollower", ACTUATOR, ACTUATOR + "$Endpoints",
			ACTUATOR + "$HealthDetails", ACTUATOR + "$Meters", "layeredConfigEndpoint", "layeredConfigWebExtension",
			"layeredConfigSecretMasking", "layeredConfigInfoContributor", "layeredConfigHealthIndicator",
			"layeredConfigMetrics");

	/** Spring Cloud's refresher gives way to {@code layeredConfigRefresher}. */
	private static final Set<String> REPLACED_BEANS = Set.of("configDataContextRefresher");

	@TempDir
	static Path directory;

	@AutoClose
	static BookshopProcess with;

	@AutoClose
	static BookshopProcess without;

	@BeforeAll
	static void start() throws Exception {
		with = new BookshopProcess(ClassPath.withLibrary(), directory);
		without = new BookshopProcess(ClassPath.withoutLibrary(), directory);
		// The first request creates beans, so both get one before any comparison.
		with.get("/");
		without.get("/");
	}

	@Test
	void sameFrontPageIsServed() throws Exception {
		assertThat(with.get("/")).isEqualTo(without.get("/"))
			.contains("Welcome to Corner Books", "Open 9 hours", "Emma: 7.50", "Middlemarch", "Free shipping from 30")
			.doesNotContain("Walden");
	}

	@Test
	void healthGroupsAnswerTheSame() throws Exception {
		for (String group : List.of("live", "liveness", "readiness")) {
			String path = "/actuator/health/" + group;
			assertThat(with.getJson(path)).as(path).isEqualTo(without.getJson(path));
		}
	}

	@Test
	void onlyTheListedBeansAreAddedOrReplaced() throws Exception {
		assertThat(onlyIn(with, without)).as("added beans").containsExactlyInAnyOrderElementsOf(ADDED_BEANS);
		assertThat(onlyIn(without, with)).as("replaced beans").containsExactlyInAnyOrderElementsOf(REPLACED_BEANS);
	}

	@Test
	void otherBeansKeepTheirTypeScopeAndDependencies() throws Exception {
		assertThat(otherBeans(with)).containsKey("/catalogController/type");
		assertThat(differences(otherBeans(with), otherBeans(without))).isEmpty();
	}

	@Test
	void configurationPropertiesHaveTheSameValuesAndOrigins() throws Exception {
		assertThat(configurationProperties(with)).containsValues("\"travel\"", "\"local-only\"", "3.9");
		assertThat(differences(configurationProperties(with), configurationProperties(without))).isEmpty();
	}

	@Test
	@Order(Integer.MAX_VALUE)
	void refreshSucceedsAndLeavesBothTheSame() throws Exception {
		String page = with.get("/");
		JsonNode changedWithout = without.post("/actuator/refresh", 200);
		assertThat(with.post("/actuator/refresh", 200)).isEqualTo(changedWithout);
		assertThat(with.get("/")).isEqualTo(page).isEqualTo(without.get("/"));
		assertThat(differences(configurationProperties(with), configurationProperties(without))).isEmpty();
	}

	private static JsonNode beansIn(BookshopProcess shop, String endpoint) throws Exception {
		return shop.getJson("/actuator/" + endpoint).requiredAt("/contexts/bookshop/beans");
	}

	private static Set<String> onlyIn(BookshopProcess shop, BookshopProcess other) throws Exception {
		Set<String> names = new TreeSet<>(beansIn(shop, "beans").propertyNames());
		names.removeAll(beansIn(other, "beans").propertyNames());
		return names;
	}

	/** Describes each bean that both applications should have. */
	private static Map<String, String> otherBeans(BookshopProcess shop) throws Exception {
		Map<String, String> described = new TreeMap<>();
		beansIn(shop, "beans").forEachEntry((name, bean) -> {
			if (!isAddedOrReplaced(name)) {
				String path = "/" + name + "/";
				described.put(path + "type", withoutGeneratedParts(bean.path("type").asString()));
				described.put(path + "scope", bean.path("scope").asString());
				described.put(path + "aliases", otherNames(bean.path("aliases")));
				described.put(path + "dependencies", otherNames(bean.path("dependencies")));
			}
		});
		return described;
	}

	private static boolean isAddedOrReplaced(String name) {
		return ADDED_BEANS.contains(name) || REPLACED_BEANS.contains(name);
	}

	private static String otherNames(JsonNode names) {
		return names.valueStream()
			.map(JsonNode::asString)
			.filter((name) -> !isAddedOrReplaced(name))
			.map(SafeToAddTests::withoutGeneratedParts)
			.sorted()
			.toList()
			.toString();
	}

	/** Drops the numbers of lambdas and proxies, and identity hashes. */
	private static String withoutGeneratedParts(String name) {
		return name.replaceAll("(\\$\\$Lambda|\\$Proxy).*|[@#]\\p{XDigit}{5,}", "$1");
	}

	private static Map<String, String> configurationProperties(BookshopProcess shop) throws Exception {
		Map<String, String> leaves = new TreeMap<>();
		addLeaves("", beansIn(shop, "configprops"), leaves);
		return leaves;
	}

	private static void addLeaves(String path, JsonNode node, Map<String, String> leaves) {
		if (node.isEmpty()) {
			leaves.put(path, node.toString());
		}
		else if (node.isArray()) {
			for (int i = 0; i < node.size(); i++) {
				addLeaves(path + "/" + i, node.get(i), leaves);
			}
		}
		else {
			node.forEachEntry((name, child) -> addLeaves(path + "/" + name, child, leaves));
		}
	}

	private static List<String> differences(Map<String, String> actual, Map<String, String> expected) {
		Set<String> paths = new TreeSet<>(actual.keySet());
		paths.addAll(expected.keySet());
		return paths.stream()
			.filter((path) -> !actual.containsKey(path) || !actual.get(path).equals(expected.get(path)))
			.map((path) -> "%n%s is %s with the library and %s without".formatted(path, actual.get(path),
					expected.get(path)))
			.toList();
	}

}
