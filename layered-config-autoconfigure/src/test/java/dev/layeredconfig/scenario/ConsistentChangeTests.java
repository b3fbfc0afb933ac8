package dev.layeredconfig.scenario;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

import dev.layeredconfig.ConfigScope;
import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.Live;
import dev.layeredconfig.annotation.Fixed;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.ConfigurationPropertiesBinding;
import org.springframework.core.convert.converter.Converter;
import org.springframework.core.env.Environment;
import org.springframework.util.Assert;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Whatever the route of a change, it is not lost, and every reader gets the same result.
 */
class ConsistentChangeTests {

	@RegisterExtension
	final App app = new App();

	@Test
	void plansAppliedFromSeveralThreadsLoseNoOverride() throws InterruptedException {
		LayeredConfig config = this.app.with(Values.class).start().config();
		List<String> names = IntStream.range(0, 200).mapToObj((i) -> "k" + i).toList();
		ExecutorService threads = Executors.newFixedThreadPool(4);
		try {
			threads.invokeAll(names.stream().<Callable<Boolean>>map((name) -> () -> {
				boolean applied = false;
				while (!applied && !Thread.currentThread().isInterrupted()) {
					applied = config.apply(config.plan(Map.of("values.named." + name, "set"))).applied();
				}
				return applied;
			}).toList(), 60, TimeUnit.SECONDS);
		}
		finally {
			threads.shutdownNow();
		}
		Map<String, Object> named = config.get(Values.class).named();
		assertThat(names.stream().filter((name) -> !named.containsKey(name))).as("lost overrides").isEmpty();
	}

	@Test
	void viewLeavesTheApplicationsFileAlone() {
		this.app.store.put("cert", "one");
		this.app.with(Tls.class).file("view.yml", "tls.cert: ${mem@cert|to-file}");
		this.app.yaml("tls.cert: ${mem@cert|to-file}").start();
		this.app.store.put("cert", "two");
		this.app.config().withLayers(this.app.expand("file:{dir}/view.yml"));
		assertThat(this.app.bean(Tls.class).cert()).hasContent("one");
	}

	@Test
	void fileFromAnEarlierRunIsReplacedOnlyByAStartThatPassesItsChecks() {
		this.app.store.put("cert", "new");
		this.app.with(Link.class).file("live.pem", "old").yaml("tls.cert: ${mem@cert|to-file={dir}/live.pem}");
		assertThat(this.app.problems("--link.size=junk")).contains("link.size INVALID");
		assertThat(this.app.dir.resolve("live.pem")).hasContent("old");
		assertThat(this.app.start("--link.text=x").dir.resolve("live.pem")).hasContent("new");
	}

	@Test
	void explicitValuesSeeAValueThatAnotherRecordHolds() {
		this.app.with(Tls.class, Link.class).yaml("tls.host: old\nlink.text: ${tls.host}").start();
		LayeredConfig config = this.app.yaml("tls.host: new\nlink.text: ${tls.host}").config();
		config.reload();
		assertThat(config.get(Link.class).text()).isEqualTo("old");
		assertThat(config.get(Link.class, Map.of("link.size", 1)).text()).isEqualTo("old");
	}

	@Test
	void anotherVariantBringsItsOwnFixedValue() {
		this.app.with(Data.class).yaml("data.storage: { type: bucket, location: invoices }").start();
		this.app.yaml("data.storage: { type: disk, location: /var/data }").config().reload();
		assertThat(this.app.config().get(Data.class).storage()).isEqualTo(new Disk("/var/data"));
	}

	@Test
	void nestedRecordThatWasAbsentBringsItsFixedValue() {
		this.app.with(Data.class).start();
		this.app.yaml("data.replica: { url: a, pool: 4 }").config().reload();
		assertThat(this.app.config().get(Data.class).replica()).isEqualTo(new Replica("a", 4));
	}

	@Test
	void recordFollowsAKeyThatItsConverterReads() {
		this.app.with(Link.class, AddressConverter.class).yaml("{ base: one, link.address: /x }").start();
		this.app.yaml("{ base: two, link.address: /x }").config().reload();
		assertThat(this.app.config().get(Link.class).address()).isEqualTo(new Address("two/x"));
	}

	@Test
	void javaBeanFollowsAMapKeyThatIsSpeltAnew() {
		this.app.with(Client.class, SpringCloud.Rebinding.class).yaml("client.headers.XToken: a").start();
		this.app.yaml("client.headers.X-Token: a").config().reload();
		assertThat(this.app.bean(Client.class).getHeaders()).containsKey("X-Token");
	}

	@Test
	void untypedValueFollowsFromNumberToText() {
		this.app.with(Values.class).yaml("values.named.a: 1").start();
		this.app.yaml("values.named.a: '1'").config().reload();
		assertThat(this.app.config().get(Values.class).named()).containsEntry("a", "1");
	}

	@Test
	void scopeThatKeepsItsLastValidValuesKeepsThemInTheEnvironmentToo() {
		LayeredConfig config = this.app.with(Range.class).yaml("range: { min: 1, max: 10 }").start().config();
		try (ConfigScope scope = config.override(Map.of("range.min", 8))) {
			this.app.yaml("range: { min: 1, max: 5 }").config().reload();
			assertThat(config.get(Range.class)).isEqualTo(new Range(8, 10));
			assertThat(this.app.get("range.max")).isEqualTo("10");
		}
	}

	@Test
	void reloadEndsWhenAConverterAsksForAnExplanationAndALazyRecordIsInvalid() {
		this.app.with(Link.class, Range.class, RangeUser.class, ExplainingConverter.class)
			.yaml("{ link.address: a, range.min: junk }")
			.start("--spring.main.lazy-initialization=true");
		this.app.bean(Link.class);
		this.app.bean(RangeUser.class);
		this.app.config().get(Link.class);
		ExplainingConverter converter = this.app.bean(ExplainingConverter.class);
		converter.config = this.app.config();
		this.app.yaml("{ link.address: b, range.min: junk }").config().reload();
		assertThat(converter.calls).hasValueLessThan(ExplainingConverter.PATIENCE);
	}

	@ConfigurationProperties("values")
	record Values(Map<String, Object> named) {
	}

	@ConfigurationProperties("tls")
	record Tls(Path cert, @Fixed String host) {
	}

	@ConfigurationProperties("link")
	record Link(String text, int size, Address address) {
	}

	record Address(String text) {
	}

	@ConfigurationProperties("data")
	record Data(Storage storage, Replica replica) {
	}

	sealed interface Storage permits Bucket, Disk {

	}

	record Bucket(@Fixed String location) implements Storage {
	}

	record Disk(@Fixed String location) implements Storage {
	}

	record Replica(@Fixed String url, int pool) {
	}

	@ConfigurationProperties("range")
	record Range(int min, int max) {

		Range {
			Assert.isTrue(min <= max, "min is above max");
		}

	}

	record RangeUser(Live<Range> range) {
	}

	@ConfigurationPropertiesBinding
	record AddressConverter(Environment environment) implements Converter<String, Address> {

		@Override
		public Address convert(String path) {
			return new Address(this.environment.getProperty("base") + path);
		}

	}

	/**
	 * Stops asking in the end, so that an endless reload fails the test and does not
	 * hang.
	 */
	@ConfigurationPropertiesBinding
	static class ExplainingConverter implements Converter<String, Address> {

		static final int PATIENCE = 200;

		final AtomicInteger calls = new AtomicInteger();

		volatile LayeredConfig config;

		@Override
		public Address convert(String text) {
			if (this.config != null && this.calls.incrementAndGet() < PATIENCE) {
				this.config.explain("link.address");
			}
			return new Address(text);
		}

	}

	@ConfigurationProperties("client")
	public static class Client {

		private final Map<String, String> headers = new HashMap<>();

		public Map<String, String> getHeaders() {
			return this.headers;
		}

	}

}
