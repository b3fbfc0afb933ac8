package dev.layeredconfig.scenario;

import java.util.List;
import java.util.Map;

import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.Reload;
import dev.layeredconfig.annotation.Fixed;
import dev.layeredconfig.annotation.Strict;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.tuple;

/** A {@code @Fixed} component inside a list element or a map entry. */
class FixedElementTests {

	@RegisterExtension
	final App app = new App().with(Data.class);

	private void start(String data) {
		this.app.yaml("data: " + data).start();
	}

	private Reload reload(String data) {
		return this.app.yaml("data: " + data).config().reload();
	}

	private Data data() {
		return this.app.config().get(Data.class);
	}

	@Test
	void onlyTheFixedComponentOfAListElementIsHeld() {
		start("{ dbs: [ { url: a, tls: true, pool: 20 }, { url: b, pool: 30 } ] }");
		Data before = data();
		Reload reload = reload("{ dbs: [ { url: moved, tls: true, pool: 20 }, { url: b, pool: 30 } ] }");
		assertThat(data().dbs()).containsExactly(new Db("a", true, 20), new Db("b", false, 30));
		assertThat(reload.needsRestart()).containsExactly("data.dbs[0].url");
		assertThat(reload.changedKeys()).isEmpty();
		assertThat(data()).isSameAs(before);
		assertThat(this.app.get("data.dbs[0].url")).isEqualTo("a");
		assertThat(this.app.get("data.dbs[0].pool")).isEqualTo("20");
	}

	@Test
	void otherComponentsAndElementsFollowWhileOneIsHeld() {
		start("{ dbs: [ { url: a, pool: 20 }, { url: b, pool: 30 } ] }");
		Reload reload = reload("{ dbs: [ { url: a, pool: 21 }, { url: moved, tls: true, pool: 30 } ] }");
		assertThat(data().dbs()).containsExactly(new Db("a", false, 21), new Db("b", true, 30));
		assertThat(reload.needsRestart()).containsExactly("data.dbs[1].url");
		assertThat(reload.changedKeys()).containsExactly("data.dbs[0].pool", "data.dbs[1].tls");
	}

	@Test
	void listStillFollowsOnLaterReloadsAndIsReleasedWhenTheValueReturns() {
		start("{ dbs: [ { url: a, pool: 20 } ] }");
		reload("{ dbs: [ { url: moved, pool: 20 } ] }");
		assertThat(reload("{ dbs: [ { url: moved, pool: 21 } ] }").needsRestart()).containsExactly("data.dbs[0].url");
		assertThat(data().dbs()).containsExactly(new Db("a", false, 21));
		assertThat(reload("{ dbs: [ { url: a, pool: 22 } ] }").needsRestart()).isEmpty();
		assertThat(data().dbs()).containsExactly(new Db("a", false, 22));
	}

	@Test
	void invalidComponentBesideAHeldOneRejectsTheReload() {
		start("{ dbs: [ { url: a, pool: 20 } ] }");
		assertThat(App.brief(reload("{ dbs: [ { url: moved, pool: junk } ] }").problems()))
			.containsExactly("data.dbs[0].pool INVALID");
		assertThat(data().dbs()).containsExactly(new Db("a", false, 20));
	}

	@Test
	void onlyTheFixedComponentOfAMapEntryIsHeldAndTheOrderStays() {
		start("{ named: { east: { url: a }, west: { url: b, tls: true, pool: 20 } } }");
		Reload reload = reload("{ named: { east: { url: a }, west: { url: moved, tls: true, pool: 21 } } }");
		assertThat(data().named()).containsExactly(entry("east", new Db("a", false, 10)),
				entry("west", new Db("b", true, 21)));
		assertThat(reload.needsRestart()).containsExactly("data.named.west.url");
	}

	@Test
	void onlyTheFixedComponentOfAListInsideAMapIsHeld() {
		start("{ groups: { east: [ { url: a, tls: true, pool: 20 } ] } }");
		reload("{ groups: { east: [ { url: moved, tls: true, pool: 21 } ] } }");
		assertThat(data().groups()).containsExactly(entry("east", List.of(new Db("a", true, 21))));
	}

	@Test
	void deletedMapEntryTakesItsFixedComponentWithIt() {
		start("{ named: { east: { url: a }, west: { url: b, pool: 20 } } }");
		Reload reload = reload("{ named: { east: { url: a } } }");
		assertThat(data().named()).containsOnlyKeys("east");
		assertThat(reload.needsRestart()).isEmpty();
		assertThat(this.app.get("data.named.west.url")).isNull();
		this.app.config().reload();
		assertThat(data().named()).containsOnlyKeys("east");
	}

	@Test
	void deletedListElementTakesItsFixedComponentWithIt() {
		start("{ dbs: [ { url: a, pool: 20 }, { url: b } ] }");
		Reload reload = reload("{ dbs: [ { url: a, pool: 20 } ] }");
		assertThat(data().dbs()).containsExactly(new Db("a", false, 20));
		assertThat(reload.needsRestart()).isEmpty();
		assertThat(this.app.get("data.dbs[1].url")).isNull();
	}

	@Test
	void deletedMapEntryStaysDeletedWhileAnotherIsHeld() {
		start("{ named: { east: { url: a }, west: { url: b } } }");
		assertThat(reload("{ named: { east: { url: moved } } }").needsRestart()).containsExactly("data.named.east.url");
		assertThat(data().named()).containsExactly(entry("east", new Db("a", false, 10)));
		assertThat(this.app.get("data.named.west.url")).isNull();
	}

	@Test
	void deletedListElementStaysDeletedWhileAnotherIsHeld() {
		start("{ dbs: [ { url: a }, { url: b } ] }");
		assertThat(reload("{ dbs: [ { url: moved } ] }").needsRestart()).containsExactly("data.dbs[0].url");
		assertThat(data().dbs()).containsExactly(new Db("a", false, 10));
	}

	@Test
	void listIsUntouchedWhileAValueElsewhereIsHeld() {
		start("{ dbs: [ { url: a, tls: true, pool: 20 } ], named.east.url: b }");
		reload("{ dbs: [ { url: a, tls: true, pool: 20 } ], named.east.url: moved }");
		assertThat(data().dbs()).containsExactly(new Db("a", true, 20));
	}

	@Test
	void deletedListTakesAllItsFixedComponentsWithIt() {
		start("{ dbs: [ { url: a } ] }");
		assertThat(reload("{}").applied()).isTrue();
		assertThat(data().dbs()).isEmpty();
	}

	@Test
	void addedElementArrivesAndLeavesTheOthersAlone() {
		start("{ dbs: [ { url: a, tls: true, pool: 20 } ] }");
		assertThat(reload("{ dbs: [ { url: a, tls: true, pool: 20 }, { url: b, pool: 30 } ] }").problems()).isEmpty();
		assertThat(data().dbs()).extracting(Db::tls, Db::pool).containsExactly(tuple(true, 20), tuple(false, 30));
	}

	@Test
	void runtimeOverrideOfAFixedComponentHoldsOnlyThatComponent() {
		start("{ named: { east: { url: a, tls: true, pool: 20 } } }");
		LayeredConfig config = this.app.config();
		Reload applied = config.apply(config.plan(Map.of("data.named.east.url", "moved", "data.named.east.pool", 21)));
		assertThat(applied.needsRestart()).containsExactly("data.named.east.url");
		assertThat(data().named()).containsExactly(entry("east", new Db("a", true, 21)));
	}

	@Strict
	@ConfigurationProperties("data")
	record Data(List<Db> dbs, Map<String, Db> named, Map<String, List<Db>> groups) {
	}

	record Db(@Fixed @Nullable String url, @DefaultValue("false") boolean tls, @DefaultValue("10") int pool) {
	}

}
