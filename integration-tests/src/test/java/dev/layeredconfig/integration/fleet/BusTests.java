package dev.layeredconfig.integration.fleet;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;

import dev.layeredconfig.integration.BoxStore;
import dev.layeredconfig.integration.Http;
import dev.layeredconfig.integration.Site;
import dev.layeredconfig.integration.shop.ShopApplication;
import dev.layeredconfig.internal.application.ApplicationConfig;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;

import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.cloud.stream.config.BindingServiceProperties;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.kafka.test.EmbeddedKafkaKraftBroker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** Three instances, a real Kafka broker and a real Config Server. */
@ExtendWith(OutputCaptureExtension.class)
class BusTests {

	private static final EmbeddedKafkaKraftBroker broker = new EmbeddedKafkaKraftBroker(1, 1, "springCloudBus");

	@RegisterExtension
	final Site site = new Site();

	@BeforeAll
	static void startBroker() {
		broker.brokerProperties(Map.of("offsets.topic.num.partitions", "1", "group.initial.rebalance.delay.ms", "0"));
		broker.afterPropertiesSet();
	}

	@AfterAll
	static void stopBroker() {
		broker.destroy();
	}

	@Test
	void streamBindsTheApplicationsOneFunctionAndNoLiveRecord() {
		this.site.yaml(Site.SOPS);
		ConfigurableApplicationContext context = this.site.start(this.site.builder(ShopApplication.class, Orders.class),
				ConfigServer.NO_BUS, "--spring.kafka.bootstrap-servers=" + broker.getBrokersAsString());
		assertThat(context.getBean(BindingServiceProperties.class).getBindings()).containsOnlyKeys("orders-in-0");
	}

	@Test
	void oneRefreshReachesEveryInstanceAndABadChangeReachesNone(CapturedOutput output) {
		ConfigServer server = this.site.closeAfter(new ConfigServer());
		server.serve("shop.workers: 3");
		this.site.file("token", "one").yaml(Site.SOPS + """
				spring.config.import: 'configserver:'
				shop.token: ${box@{dir}/token}
				logging.level.org.apache.kafka: warn
				# An instance that is still joining its group must not miss the first event.
				spring.cloud.stream.kafka.bindings.springCloudBusInput.consumer.start-offset: earliest
				""");
		List<ConfigurableApplicationContext> contexts = IntStream.range(0, 3)
			.mapToObj(
					(i) -> this.site.startShop(server.client("--spring.cloud.bus.id=shop:zone-" + i + ":${random.uuid}",
							"--spring.kafka.bootstrap-servers=" + broker.getBrokersAsString())))
			.toList();
		List<Http> fleet = contexts.stream().map(Http::of).toList();
		String first = commonFingerprint(fleet);

		server.serve("shop.workers: 4");
		this.site.file("token", "two");
		refresh(fleet.get(0), contexts, 1, 0);
		assertServing(fleet, 4, "two");
		String second = commonFingerprint(fleet);
		assertThat(second).isNotEqualTo(first);
		assertThat(BoxStore.reads(this.site.dir.resolve("token"))).as("one read at start and one now, each")
			.isEqualTo(6);

		server.serve("shop.workers: 500");
		this.site.file("token", "three");
		refresh(fleet.get(1), contexts, 1, 1);
		assertServing(fleet, 4, "two");
		assertThat(commonFingerprint(fleet)).isEqualTo(second);
		assertThat(output).contains("shop.workers: must be at most 64");

		server.serve("shop.workers: 5");
		refresh(fleet.get(2), contexts, 2, 1);
		assertServing(fleet, 5, "three");
		assertThat(commonFingerprint(fleet)).isNotIn(first, second);
		assertThat(BoxStore.reads(this.site.dir.resolve("token"))).as("a rejected event is not tried again")
			.isEqualTo(12);

		server.serve("shop.workers: 6");
		assertThat(fleet.get(0).post("/actuator/busrefresh/shop:zone-2:**").statusCode()).isEqualTo(204);
		await().atMost(Site.PATIENCE).until(() -> fleet.get(2).workers() == 6);
		assertServing(fleet.subList(0, 2), 5, "three");
	}

	/** Sends one event, and waits until each instance has dealt with it. */
	private static void refresh(Http any, List<ConfigurableApplicationContext> contexts, long applied, long rejected) {
		assertThat(any.post("/actuator/busrefresh").statusCode()).isEqualTo(204);
		await().atMost(Site.PATIENCE)
			.untilAsserted(
					() -> assertThat(contexts).map((context) -> context.getBean(ApplicationConfig.class).status())
						.allSatisfy((status) -> assertThat(List.of(status.applied(), status.rejected()))
							.containsExactly(applied, rejected)));
	}

	private static void assertServing(List<Http> fleet, int workers, String token) {
		assertThat(fleet).map((http) -> http.json("/shop")).allSatisfy((shop) -> {
			assertThat(shop.get("workers").asInt()).isEqualTo(workers);
			assertThat(shop.get("token").asString()).isEqualTo(token);
		});
	}

	private static String commonFingerprint(List<Http> fleet) {
		List<String> fingerprints = fleet.stream().map(Http::fingerprint).distinct().toList();
		assertThat(fingerprints).hasSize(1);
		return fingerprints.get(0);
	}

	static class Orders {

		@Bean
		Consumer<String> orders() {
			return (order) -> {
			};
		}

	}

}
