package dev.layeredconfig.scenario;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

import dev.layeredconfig.ConfigScope;
import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.annotation.Fixed;
import dev.layeredconfig.annotation.Strict;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

import static org.assertj.core.api.Assertions.assertThat;

/** Each generation of the configuration has its own copy of the system properties. */
class SystemPropertyReloadTests {

	private static final String POOL_NUMBER = "com.zaxxer.hikari.pool_number";

	@RegisterExtension
	final App app = new App().with(Queue.class, Courier.class);

	private final Map<String, String> originals = new HashMap<>();

	private void set(String key, @Nullable String value) {
		if (!this.originals.containsKey(key)) {
			this.originals.put(key, System.getProperty(key));
		}
		put(key, value);
	}

	private static void put(String key, @Nullable String value) {
		if (value != null) {
			System.setProperty(key, value);
		}
		else {
			System.clearProperty(key);
		}
	}

	@AfterEach
	void restoreSystemProperties() {
		this.originals.forEach(SystemPropertyReloadTests::put);
	}

	/** Starts and reloads, so that later reloads see only what the test changes. */
	private LayeredConfig start(String yaml) {
		LayeredConfig config = this.app.yaml(yaml).start().config();
		assertThat(config.reload().problems()).isEmpty();
		return config;
	}

	@Test
	void propertyThatIsSetChangedAndClearedIsAnnouncedEachTime() {
		LayeredConfig config = start("queue.size: 1");
		List<Integer> heard = new ArrayList<>();
		config.live(Queue.class).onChange((before, after) -> heard.add(after.size()));
		for (String size : Arrays.asList("2", "3", null)) {
			set("queue.size", size);
			assertThat(config.reload().changedKeys()).as("with %s", size).containsExactly("queue.size");
		}
		assertThat(heard).containsExactly(2, 3, 1);
	}

	@Test
	void propertyFromBeforeTheStartIsAnnouncedByTheFirstReloadWhenItChanges() {
		set("queue.size", "2");
		LayeredConfig config = this.app.start().config();
		set("queue.size", "3");
		assertThat(config.reload().changedKeys()).containsExactly("queue.size");
		assertThat(config.get(Queue.class).size()).isEqualTo(3);
	}

	@Test
	void junkForAJavaBeanIsRejected() {
		set("courier.port", "25");
		LayeredConfig config = start("");
		set("courier.port", "junk");
		assertThat(App.brief(config.reload().problems())).containsExactly("courier.port INVALID");
	}

	@Test
	void rejectedValueDoesNotWinInAnExplanation() {
		set("queue.size", "2");
		LayeredConfig config = start("");
		set("queue.size", "junk");
		assertThat(App.brief(config.reload().problems())).containsExactly("queue.size INVALID");
		assertThat(config.get(Queue.class).size()).isEqualTo(2);
		assertThat(config.explain("queue.size").winner().value()).isEqualTo("2");
	}

	@Test
	void scopesAndExplicitValuesDoNotSeeAPropertyBeforeItIsReloaded() {
		set("queue.size", "2");
		LayeredConfig config = start("");
		set("queue.size", "junk");
		Map<String, List<String>> tags = Map.of("queue.tags", List.of("a"));
		assertThat(config.get(Queue.class, tags).size()).isEqualTo(2);
		try (ConfigScope scope = config.override(tags)) {
			assertThat(config.get(Queue.class).size()).isEqualTo(2);
		}
	}

	@Test
	void fixedComponentIsHeldAgainstAProperty() {
		set("queue.region", "eu");
		LayeredConfig config = start("");
		set("queue.region", "us");
		assertThat(config.reload().needsRestart()).containsExactly("queue.region");
		assertThat(config.get(Queue.class).region()).isEqualTo("eu");
		assertThat(config.explain("queue.region").winner().value()).isEqualTo("eu");
	}

	@Test
	void firstReloadDoesNotListAPropertyThatALibrarySetForItself() {
		set(POOL_NUMBER, null);
		LayeredConfig config = this.app.with(NumberedPool.class).yaml("queue.size: 1").start().config();
		this.app.bean(NumberedPool.class).open();
		assertThat(config.reload().changedKeys()).isEmpty();
	}

	@Test
	void onlyPropertiesThatARecordAJavaBeanOrAPlaceholderReadsAreListed() {
		set(POOL_NUMBER, null);
		LayeredConfig config = this.app.with(NumberedPool.class)
			.yaml("queue.name: ${site.label:none}")
			.start()
			.config();
		this.app.bean(NumberedPool.class).open();
		set("queue.size", "2");
		set("courier.port", "26");
		set("site.label", "north");
		assertThat(config.reload().changedKeys()).containsExactlyInAnyOrder("courier.port", "queue.name", "queue.size",
				"site.label");
	}

	@Strict
	@ConfigurationProperties("queue")
	record Queue(@DefaultValue("0") int size, @Nullable String name, @Fixed @Nullable String region,
			List<String> tags) {
	}

	@ConfigurationProperties("courier")
	public static class Courier {

		int port;

		public void setPort(int port) {
			this.port = port;
		}

	}

	/** Counts its pools in a system property, as Hikari does. */
	static class NumberedPool {

		void open() {
			System.setProperty(POOL_NUMBER, String.valueOf(Integer.getInteger(POOL_NUMBER, 0) + 1));
		}

	}

}
