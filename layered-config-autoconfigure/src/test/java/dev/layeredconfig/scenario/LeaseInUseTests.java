package dev.layeredconfig.scenario;

import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.List;
import java.util.Set;

import dev.layeredconfig.Follower;
import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.Problem;
import dev.layeredconfig.Secret;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.context.properties.ConfigurationProperties;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** A lease lasts as long as something uses its secret, and costs nothing afterwards. */
@Tag("slow")
class LeaseInUseTests {

	private static final String YAML = "db: { user: '${leased@db#user}', password: '${leased@db#password}' }\n";

	@RegisterExtension
	final App app = new App().with(Db.class);

	private final LeasingStore store = new LeasingStore();

	@BeforeEach
	void configure() {
		this.store.serve(this.app);
		this.app.yaml(YAML);
	}

	private static void pass(Duration time) {
		await().pollDelay(time).atMost(time.plusMinutes(1)).until(() -> true);
	}

	@Test
	void leaseIsKeptWhileItsKeyWaitsForARestartWithAnotherReference() {
		this.app.with(ValueClient.class).start();
		assertThat(this.app.yaml(YAML.replace("@db", "@other")).config().reload().needsRestart()).contains("db.user");
		pass(Duration.ofSeconds(3));
		assertThat(this.store.unrevoked()).contains(this.app.bean(ValueClient.class).user());
	}

	@Test
	void leaseIsKeptWhileASingletonHoldsItsRecord() {
		this.app.with(RecordClient.class).start();
		assertThat(this.app.yaml(YAML + "layered-config.timeout: 20s").config().reload().applied()).isTrue();
		pass(Duration.ofSeconds(3));
		assertThat(this.store.unrevoked()).contains(this.app.bean(RecordClient.class).db().user());
	}

	@Test
	void badEditOfAViewsFileLeavesItAValidLogin() {
		this.store.life = Duration.ofSeconds(4);
		LayeredConfig view = this.app.file("view.yml", "size: 1")
			.start()
			.config()
			.withLayers(this.app.expand("file:{dir}/view.yml"));
		view.get(Db.class);
		this.app.file("view.yml", "size: [");
		this.store.life = Duration.ofHours(1);
		this.store.renewable = false;
		await().atMost(Duration.ofMinutes(1)).until(() -> this.store.unrevoked().equals(List.of("user-2")));
		assertThat(view.get(Db.class).user()).isEqualTo("user-2");
	}

	@Test
	void leaseOfADroppedViewDoesNotKeepReloadingTheOtherViews() {
		this.app.store.put("tenant", "{\"size\": 1}");
		LayeredConfig config = this.app.start().config();
		LayeredConfig kept = config.withLayers("mem:tenant");
		this.store.life = Duration.ofSeconds(2);
		this.store.renewable = false;
		WeakReference<LayeredConfig> dropped = new WeakReference<>(config.withLayers("leased:other?prefix=other"));
		await().atMost(Duration.ofMinutes(1)).until(() -> {
			System.gc();
			return dropped.get() == null;
		});
		pass(Duration.ofSeconds(3));
		this.app.store.reads.clear();
		pass(Duration.ofSeconds(2));
		assertThat(this.app.store.reads).isEmpty();
		assertThat(kept.explain("size").winner()).isNotNull();
	}

	@Test
	void successorThatAFollowerRefusesIsFetchedOncePerTry() {
		this.store.life = Duration.ofSeconds(8);
		this.store.renewable = false;
		this.app.with(Refusing.class).start();
		await().atMost(Duration.ofMinutes(1)).until(() -> this.store.grants.size() > 1);
		pass(Duration.ofSeconds(8));
		assertThat(this.store.grants).hasSizeLessThan(16);
	}

	@ConfigurationProperties("db")
	record Db(String user, Secret password) {
	}

	record ValueClient(@Value("${db.user}") String user) {
	}

	record RecordClient(Db db) {
	}

	static class Refusing implements Follower {

		@Override
		public Set<String> follows(Change change) {
			return change.keysBelow("db");
		}

		@Override
		public List<Problem> check(Change change) {
			return List.of(new Problem(Problem.Kind.DENIED, "db.user", null, "the database refuses it"));
		}

		@Override
		public void apply(Change change) {
		}

	}

}
