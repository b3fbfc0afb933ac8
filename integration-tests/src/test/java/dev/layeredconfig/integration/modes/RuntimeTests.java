package dev.layeredconfig.integration.modes;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.integration.BoxStore;
import dev.layeredconfig.integration.Fork;
import dev.layeredconfig.integration.Http;
import dev.layeredconfig.integration.Site;
import dev.layeredconfig.integration.shop.Shop;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tools.jackson.databind.JsonNode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

/** Modes that change how the JVM runs the application. */
class RuntimeTests {

	@RegisterExtension
	final Site site = new Site();

	@Test
	void devToolsRestartReadsTheLayersAgainAndLeavesNothingBehind() {
		String yaml = Site.SOPS + """
				layered-config.watch.enabled: true
				spring.devtools.restart.poll-interval: 200ms
				spring.devtools.restart.quiet-period: 100ms
				spring.devtools.livereload.enabled: false
				shop.token: ${box@{dir}/token}
				sign.text: ${box@{dir}/token|to-file}
				""";
		this.site.file("classes/note.txt", "").file("token", "one").yaml(yaml);
		Fork fork = Fork.on(this.site).with("spring-boot-devtools").with(this.site.dir.resolve("classes")).shop();
		Path firstFile = Path.of(fork.started(1).json("/shop").get("sign").asString());
		assertThat(firstFile).hasContent("one");

		this.site.file("token", "two").file("classes/note.txt", "changed");
		Http http = fork.started(2);
		JsonNode shop = http.json("/shop");
		assertThat(shop.get("token").asString()).isEqualTo("two");
		assertThat(shop.get("threads").valueStream().map(JsonNode::asString)).containsOnlyOnce("layered-config-reload");
		assertThat(firstFile).doesNotExist();

		this.site.yaml(yaml + "shop.workers: 4");
		await().atMost(Site.PATIENCE).until(() -> http.workers() == 4);
	}

	@Test
	void scopesStayApartOnVirtualThreads() {
		Optional<Path> jdk = Fork.newerJdk();
		assumeTrue(jdk.isPresent(), "No JDK 21 or later under /usr/lib/jvm; set NEWER_JAVA_HOME to run this test");
		this.site.yaml(Site.SOPS + "shop.workers: 3");
		Http http = Fork.on(this.site).jdk(jdk.get()).shop("--spring.threads.virtual.enabled=true").started(1);
		List<CompletableFuture<JsonNode>> answers = IntStream.range(0, 64)
			.mapToObj((workers) -> CompletableFuture.supplyAsync(() -> http.json("/scoped/" + workers),
					(task) -> new Thread(task).start()))
			.toList();
		assertThat(http.post("/reload").body()).isEqualTo("[]");
		for (int workers = 0; workers < answers.size(); workers++) {
			JsonNode answer = answers.get(workers).join();
			assertThat(answer.get("thread").asString()).startsWith("VirtualThread");
			assertThat(Stream.of("here", "wrapped", "unwrapped").map((name) -> answer.get(name).asInt()))
				.containsExactly(workers, workers, 3);
		}
		this.site.yaml(Site.SOPS + "shop.workers: 4");
		assertThat(http.post("/actuator/refresh").statusCode()).isEqualTo(200);
		assertThat(http.workers()).isEqualTo(4);
	}

	@Test
	void layersCanBeListedInTheBootstrapFile() {
		this.site.file("bootstrap.yml", Site.SOPS).env("ACME_SHOP_WORKERS", "5");
		LayeredConfig config = this.site.startShop("--spring.cloud.bootstrap.enabled=true")
			.getBean(LayeredConfig.class);
		assertThat(config.reload().problems()).isEmpty();
		assertThat(config.get(Shop.class).workers()).isEqualTo(5);
		assertThat(config.get(Shop.class).database().password().reveal()).isEqualTo(Site.SOPS_PASSWORD);
	}

	@Test
	void bootstrapStarterLoadsOnceAndRefreshesThroughValidation() {
		String yaml = Site.SOPS + "shop.token: ${box@{dir}/token}\n";
		this.site.file("token", "one").file("bootstrap.yml", "sign.text: early").yaml(yaml + "shop.workers: 3");
		Http http = Fork.on(this.site).with("spring-cloud-starter-bootstrap").shop().started(1);
		JsonNode shop = http.json("/shop");
		assertThat(shop.get("sign").asString()).isEqualTo("early");
		assertThat(shop.get("password").asString()).isEqualTo(Site.SOPS_PASSWORD);
		assertThat(BoxStore.reads(this.site.dir.resolve("token"))).isOne();

		this.site.file("bootstrap.yml", "sign.text: later").yaml(yaml + "shop.workers: 4");
		assertThat(http.post("/actuator/refresh").statusCode()).isEqualTo(200);
		assertThat(http.workers()).isEqualTo(4);
		assertThat(http.json("/shop").get("sign").asString()).isEqualTo("later");

		this.site.file("bootstrap.yml", "sign.text: never").yaml(yaml + "shop.workers: 500");
		assertThat(http.post("/actuator/refresh").statusCode()).isNotEqualTo(200);
		assertThat(http.workers()).isEqualTo(4);
		assertThat(http.json("/shop").get("sign").asString()).isEqualTo("later");
	}

}
