package dev.layeredconfig.scenario;

import java.net.URL;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

import dev.layeredconfig.ConfigScope;
import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.annotation.Strict;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

import org.springframework.boot.context.properties.ConfigurationProperties;

import static org.assertj.core.api.Assertions.assertThat;

/** A record follows changes that {@code equals} does not notice. */
class HiddenChangeTests {

	@RegisterExtension
	final App app = new App().with(Routing.class);

	private final List<Routing> heard = new ArrayList<>();

	private void start(String routing) {
		this.app.yaml("routing: " + routing).start();
		this.app.config().live(Routing.class).onChange((before, after) -> this.heard.add(after));
	}

	private Routing reload(String routing) {
		assertThat(this.app.yaml("routing: " + routing).config().reload().problems()).isEmpty();
		return this.app.config().get(Routing.class);
	}

	@Test
	void reorderedSetIsAChange() {
		start("{ zones: [ a, b, c ] }");
		assertThat(reload("{ zones: [ c, a, b ] }").zones()).containsExactly("c", "a", "b");
		assertThat(this.heard).hasSize(1);
	}

	@Test
	void reorderedMapIsAChangeThoughNoKeyHasANewValue() {
		start("{ rules: { admin: deny, all: allow } }");
		assertThat(reload("{ rules: { all: allow, admin: deny } }").rules().keySet()).containsExactly("all", "admin");
		assertThat(this.heard).hasSize(1);
	}

	@Test
	void reorderedMapInALayerIsAChange() {
		this.app.file("rules.properties", "routing.rules.admin=deny\nrouting.rules.all=allow")
			.yaml("layered-config.layers: file:{dir}/rules.properties")
			.start();
		this.app.file("rules.properties", "routing.rules.all=allow\nrouting.rules.admin=deny").config().reload();
		assertThat(this.app.config().get(Routing.class).rules().keySet()).containsExactly("all", "admin");
	}

	@Test
	void reorderedSetInsideAListElementIsAChange() {
		start("{ hops: [ { zones: 'a,b' } ] }");
		assertThat(reload("{ hops: [ { zones: 'b,a' } ] }").hops().get(0).zones()).containsExactly("b", "a");
	}

	@Test
	void urlWhoseNewHostHasTheSameAddressIsAChange() {
		start("{ target: 'http://localhost/a' }");
		assertThat(reload("{ target: 'http://127.0.0.1/a' }").target()).hasToString("http://127.0.0.1/a");
		assertThat(this.heard).hasSize(1);
	}

	@Test
	void urlWithAnotherUserIsAChange() {
		start("{ target: 'http://ann@127.0.0.1/a' }");
		assertThat(reload("{ target: 'http://bob@127.0.0.1/a' }").target().getUserInfo()).isEqualTo("bob");
	}

	@Test
	void componentThatTheRecordsOwnEqualsIgnoresIsAChange() {
		start("{ owner: { id: 1, name: Ann } }");
		assertThat(reload("{ owner: { id: 1, name: Bob } }").owner().name()).isEqualTo("Bob");
		assertThat(this.heard).hasSize(1);
	}

	@Test
	void scopeAndExplicitValueMayReorderASet() {
		start("{ zones: 'a,b' }");
		LayeredConfig config = this.app.config();
		Map<String, String> reordered = Map.of("routing.zones", "b,a");
		assertThat(config.get(Routing.class, reordered).zones()).containsExactly("b", "a");
		try (ConfigScope scope = config.override(reordered)) {
			assertThat(config.get(Routing.class).zones()).containsExactly("b", "a");
		}
	}

	@Test
	void runtimeOverrideMayReorderASet() {
		start("{ zones: 'a,b' }");
		LayeredConfig config = this.app.config();
		config.apply(config.plan(Map.of("routing.zones", "b,a")));
		assertThat(config.get(Routing.class).zones()).containsExactly("b", "a");
	}

	@Test
	void recordWithAnArrayStaysWhenOnlyAnotherKeyChanges() {
		this.app.with(Balance.class);
		start("{ zones: a }\nbalance.weights: [ 1, 2 ]");
		reload("{ zones: b }\nbalance.weights: [ 1, 2 ]");
		assertThat(this.app.config().get(Balance.class)).isSameAs(this.app.bean(Balance.class));
	}

	@Strict
	@ConfigurationProperties("routing")
	record Routing(Set<String> zones, Map<String, String> rules, List<Hop> hops, @Nullable URL target,
			@Nullable Owner owner) {
	}

	/** An array makes {@code equals} see a change where there is none. */
	@ConfigurationProperties("balance")
	record Balance(int[] weights) {
	}

	record Hop(Set<String> zones) {
	}

	record Owner(int id, String name) {

		@Override
		public boolean equals(Object other) {
			return other instanceof Owner owner && owner.id == this.id;
		}

		@Override
		public int hashCode() {
			return this.id;
		}

	}

}
