package dev.layeredconfig.scenario;

import java.util.Map;

import dev.layeredconfig.Secret;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

import org.springframework.boot.context.properties.ConfigurationProperties;

import static org.assertj.core.api.Assertions.assertThat;

/** Keys that hold a number or brackets. */
class UnusualKeyTests {

	@RegisterExtension
	final App app = new App();

	@Test
	void referenceInANumberedMapEntryIsFetchedWhenAHigherSourceSetsAnotherEntry() {
		this.app.store.put("one", "first").put("two", "second");
		this.app.with(Shards.class).file("application.properties", """
				app.shards.0.pin=${mem@one}
				app.shards.1.pin=${mem@two}
				""").start("--app.shards.0.host=local");
		assertThat(this.app.bean(Shards.class).shards().get("1").pin().reveal()).isEqualTo("second");
	}

	@Test
	void referenceUnderANumberedKeyIsFetchedWhenAHigherSourceSetsASibling() {
		this.app.store.put("url", "second");
		this.app.file("application.properties", "db.0.url=first\ndb.1.url=${mem@url}").start("--db.0.user=local");
		assertThat(this.app.get("db.1.url")).isEqualTo("second");
	}

	@Test
	void mapKeyWithBracketsInsideIsExplained() {
		this.app.with(Routes.class).file("application.properties", "app.routes[/v[12]/x]=a").start();
		assertThat(this.app.config().explain("app.routes[/v[12]/x]").winner()).isNotNull();
	}

	@Test
	void mapKeyWithBracketsInsideIsListedAsChanged() {
		this.app.with(Routes.class).file("application.properties", "app.routes[/v[12]/x]=a").start();
		this.app.config().get(Routes.class);
		this.app.file("application.properties", "app.routes[/v[12]/x]=b");
		assertThat(this.app.config().reload().changedKeys()).containsExactly("app.routes[/v[12]/x]");
	}

	@ConfigurationProperties("app")
	record Shards(Map<String, Shard> shards) {
	}

	record Shard(String host, Secret pin) {
	}

	@ConfigurationProperties("app")
	record Routes(Map<String, String> routes) {
	}

}
