package dev.layeredconfig.actuate;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;

import dev.layeredconfig.annotation.Fixed;
import jakarta.validation.constraints.NotBlank;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.EnableConfigurationProperties;

import static org.assertj.core.api.Assertions.assertThat;

/** What the page is given to show; {@code LayersPageInBrowser} tests how it does so. */
class LayersPageDataTests {

	@TempDir
	static Path dir;

	static Service service;

	@BeforeAll
	static void start() {
		service = new Service(dir).file("application.yml", """
				store.mainDatabase.url: a
				store.archive.url: b
				store.shards.east.url: c
				store.replicas: [ { url: d }, { url: e } ]
				""").start(Application.class);
	}

	@AfterAll
	static void stop() {
		service.close();
	}

	@ParameterizedTest
	@CsvSource({ "store.main-database.url, true, false", "store.archive.url, false, false",
			"store.shards.east.url, false, true", "store.replicas%5B1%5D.url, true, true" })
	void recordThatIsUsedInSeveralPlacesHasTheConstraintsOfEach(String key, boolean fixed, boolean entry) {
		String page = service.get("layers?key=" + key, "Accept", "text/html").text();
		JsonNode data = JsonMapper.shared().readTree(page.split("type=\"application/json\">|</script>")[1]);
		String constraints = data.at("/about/0/constraints").toString();
		assertThat(constraints).contains("not blank");
		assertThat(constraints.contains("fixed at start-up")).as(constraints).isEqualTo(fixed);
		assertThat(constraints.contains("in each entry")).as(constraints).isEqualTo(entry);
	}

	record Database(@NotBlank String url) {
	}

	@ConfigurationProperties("store")
	record Store(@Fixed Database mainDatabase, Database archive, Map<String, Database> shards,
			@Fixed List<Database> replicas) {
	}

	@EnableAutoConfiguration
	@EnableConfigurationProperties(Store.class)
	static class Application {

	}

}
