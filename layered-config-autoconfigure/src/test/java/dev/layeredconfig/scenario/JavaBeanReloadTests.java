package dev.layeredconfig.scenario;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;

import dev.layeredconfig.ConfigScope;
import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.Plan;
import dev.layeredconfig.Reload;
import dev.layeredconfig.annotation.Strict;
import jakarta.validation.constraints.Max;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.context.annotation.Bean;
import org.springframework.validation.annotation.Validated;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

/** Values for a JavaBean are checked without calling any of its setters. */
class JavaBeanReloadTests {

	/** Every call of a setter, on any instance. */
	private static final List<String> CALLS = new CopyOnWriteArrayList<>();

	/** What every {@link Mail} gives as its headers. */
	private static final Map<String, String> HEADERS = new HashMap<>();

	@RegisterExtension
	final App app = new App().with(Shop.class, Mail.class, Pools.class);

	@AfterEach
	void clearStaticFields() {
		CALLS.clear();
		HEADERS.clear();
	}

	private LayeredConfig start() {
		this.app.yaml("mail.port: 25\npool.port: 5432").start();
		assertThat(CALLS).containsExactlyInAnyOrder("mail.port=25", "pool.port=5432");
		CALLS.clear();
		return this.app.config();
	}

	private Reload reload(String yaml) {
		return this.app.yaml(yaml).config().reload();
	}

	@ParameterizedTest
	@ValueSource(strings = { "mail.port", "mail.relay.port", "mail.backups[0].port", "pool.port", "shop.workers" })
	void planCallsNoSetter(String key) {
		Plan plan = start().plan(Map.of(key, "26"));
		assertThat(plan.problems()).isEmpty();
		assertThat(plan.changes()).extracting(Plan.Change::key).containsExactly(key);
		assertThat(CALLS).isEmpty();
	}

	@Test
	void planLeavesAMapThatAGetterGivesAlone() {
		assertThat(start().plan(Map.of("mail.headers.from", "shop")).problems()).isEmpty();
		assertThat(HEADERS).isEmpty();
	}

	@ParameterizedTest
	@ValueSource(strings = { "mail.port", "mail.relay.port", "mail.backups[0].port", "pool.port" })
	void planWithJunkHasAProblemAndCallsNoSetter(String key) {
		Plan plan = start().plan(Map.of(key, "junk", "mail.host", "other"));
		assertThat(App.brief(plan.problems())).containsExactly(key + " INVALID");
		assertThat(CALLS).isEmpty();
	}

	@Test
	void reloadThatARecordRejectsCallsNoSetter() {
		start();
		assertThat(App.brief(reload("mail.port: 26\npool.port: 5433\nshop.workers: junk").problems()))
			.containsExactly("shop.workers INVALID");
		assertThat(CALLS).isEmpty();
	}

	@ParameterizedTest
	@ValueSource(strings = { "mail.port", "mail.relay.port", "mail.backups[0].port", "pool.port" })
	void reloadWithJunkIsRejectedAndCallsNoSetter(String key) {
		start();
		assertThat(App.brief(reload("mail.host: other\n" + key + ": junk").problems()))
			.containsExactly(key + " INVALID");
		assertThat(CALLS).isEmpty();
		assertThat(this.app.get("mail.port")).isEqualTo("25");
	}

	@Test
	void scopeAndExplicitValuesCallNoSetter() {
		LayeredConfig config = start();
		assertThat(config.get(Shop.class, Map.of("shop.workers", 2)).workers()).isEqualTo(2);
		try (ConfigScope scope = config.override(Map.of("mail.port", 26))) {
			assertThat(this.app.get("mail.port")).isEqualTo("26");
		}
		assertThat(CALLS).isEmpty();
	}

	@Test
	void junkForABeanWithConstructorArgumentsIsRejectedAsAStartWouldBe() {
		start();
		assertThat(App.brief(reload("mail.port: 25\npool.port: junk").problems())).containsExactly("pool.port INVALID");
		assertThat(this.app.get("pool.port")).isEqualTo("5432");
		assertThatThrownBy(this.app::start).hasStackTraceContaining("pool.port");
	}

	@Test
	void withSpringCloudTheBeansFollowOnlyAnAcceptedReload() {
		this.app.with(SpringCloud.Rebinding.class);
		start();
		assertThat(reload("mail.port: 26\npool.port: junk").applied()).isFalse();
		assertThat(CALLS).isEmpty();
		assertThat(reload("mail.port: 26\npool.port: 5433").changedKeys()).containsExactly("mail.port", "pool.port");
		assertThat(this.app.bean(Mail.class).port).isEqualTo(26);
		assertThat(this.app.bean(Pool.class).port).isEqualTo(5433);
	}

	@Test
	void brokenConstraintOfAValidatedJavaBeanIsRejectedAndCallsNoSetter() {
		this.app.with(Limited.class);
		start();
		assertThat(App.brief(reload("limited.size: 11").problems())).containsExactly("limited.size INVALID");
		assertThat(CALLS).isEmpty();
	}

	@Strict
	@ConfigurationProperties("shop")
	record Shop(@DefaultValue("8") int workers) {
	}

	@ConfigurationProperties("mail")
	public static class Mail {

		private final Relay relay = new Relay();

		int port;

		public void setPort(int port) {
			CALLS.add("mail.port=" + port);
			this.port = port;
		}

		public void setHost(String host) {
			CALLS.add("mail.host=" + host);
		}

		public void setBackups(List<Relay> backups) {
			CALLS.add("mail.backups");
		}

		public Relay getRelay() {
			return this.relay;
		}

		public Map<String, String> getHeaders() {
			return HEADERS;
		}

	}

	public static class Relay {

		public void setPort(int port) {
			CALLS.add("relay.port=" + port);
		}

	}

	@Validated
	@ConfigurationProperties("limited")
	public static class Limited {

		@Max(10)
		private int size;

		public int getSize() {
			return this.size;
		}

		public void setSize(int size) {
			CALLS.add("limited.size=" + size);
			this.size = size;
		}

	}

	public static class Pool {

		final String name;

		int port;

		Pool(String name) {
			this.name = name;
		}

		public void setPort(int port) {
			CALLS.add("pool.port=" + port);
			this.port = port;
		}

	}

	static class Pools {

		@Bean
		@ConfigurationProperties("pool")
		Pool pool() {
			return new Pool("main");
		}

	}

}
