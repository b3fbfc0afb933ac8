package dev.layeredconfig.scenario;

import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;

import dev.layeredconfig.Follower;
import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.Secret;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

import org.springframework.boot.context.properties.ConfigurationProperties;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

@Tag("slow")
class LeaseTests {

	private static final String YAML = """
			layered-config.timeout: 300ms
			db: { user: "${leased@db#user}", password: "${leased@db#password}", size: %s }
			""";

	@RegisterExtension
	final App app = new App().with(Db.class);

	private final LeasingStore store = new LeasingStore();

	@BeforeEach
	void configure() {
		this.store.serve(this.app);
		this.app.yaml(YAML.formatted(1));
	}

	private String user() {
		return this.app.config().get(Db.class).user();
	}

	private static void eventually(ThrowingRunnable assertion) {
		await().atMost(Duration.ofMinutes(1)).untilAsserted(assertion);
	}

	/** Starts with a first lease that is soon due, and whose successors last. */
	private void startWithAShortLease(Duration life) {
		this.store.life = life;
		this.app.start("--layered-config.timeout=5s");
		this.store.life = Duration.ofHours(1);
	}

	@Test
	void reloadsAndPlansReuseOneLeaseUntilShutdown() {
		LayeredConfig config = this.app.start("--layered-config.timeout=5s").config();
		assertThat(config.reload().changedKeys()).isEmpty();
		config.apply(config.plan(Map.of("db.size", 3)));
		assertThat(this.app.yaml(YAML.formatted(2)).config().reload().applied()).isTrue();
		assertThat(this.store.grants).hasSize(1);
		assertThat(config.get(Db.class).password().reveal()).isEqualTo("user-1-password");
		this.app.stop();
		assertThat(this.store.unrevoked()).isEmpty();
	}

	@Test
	void leaseIsRenewedAndThenReplacedAndRevoked() {
		startWithAShortLease(Duration.ofSeconds(4));
		eventually(() -> assertThat(this.store.grants.get(0).renewals).hasPositiveValue());
		assertThat(user()).isEqualTo("user-1");
		this.store.renewable = false;
		eventually(() -> assertThat(this.store.unrevoked()).containsExactly("user-2"));
		assertThat(this.app.get("db.password")).isEqualTo("user-2-password");
	}

	@Test
	void badEditsOfFilesAndSecretsDoNotBlockAReplacement() {
		this.app.store.put("size", "1");
		this.app.file("extra.yml", "extra: 1")
			.yaml(YAML.formatted("'${mem@size}'") + "layered-config.layers: file:{dir}/extra.yml");
		startWithAShortLease(Duration.ofSeconds(4));
		this.app.store.put("size", "lots");
		assertThat(this.app.file("extra.yml", "extra: [").yaml("db: [").config().reload().applied()).isFalse();
		this.store.renewable = false;
		eventually(() -> assertThat(user()).isEqualTo("user-2"));
		assertThat(this.app.get("extra") + this.app.get("db.size")).isEqualTo("11");
	}

	@Test
	void leaseOfALayerIsReplacedToo() {
		this.app.yaml("layered-config.layers: leased:db?prefix=db\ndb.size: 1");
		startWithAShortLease(Duration.ofSeconds(4));
		this.store.renewable = false;
		eventually(() -> assertThat(this.store.unrevoked()).containsExactly("user-2"));
		assertThat(user()).isEqualTo("user-2");
	}

	@Test
	void replacedLeaseIsKeptUntilItsFollowerHasDrained() {
		this.app.with(Draining.class);
		startWithAShortLease(Duration.ofSeconds(4));
		Draining follower = this.app.bean(Draining.class);
		this.app.yaml(YAML.formatted(1).replace("leased@db", "leased@other")).config().reload();
		eventually(() -> assertThat(follower.asked).hasValueGreaterThan(2));
		assertThat(this.store.unrevoked()).containsExactly("user-1", "user-2");
		follower.drained = true;
		eventually(() -> assertThat(this.store.unrevoked()).containsExactly("user-2"));
	}

	@Test
	void leaseOfARejectedReloadIsRevoked() {
		this.app.start("--layered-config.timeout=5s");
		assertThat(this.app.yaml(YAML.formatted("x") + "other: ${leased@other#user}").config().reload().applied())
			.isFalse();
		assertThat(this.store.grants).hasSize(2);
		eventually(() -> assertThat(this.store.unrevoked()).containsExactly("user-1"));
	}

	@Test
	void leaseOfAFailedStartIsRevoked() {
		assertThat(this.app.yaml(YAML.formatted("x")).problems("--layered-config.timeout=5s")).hasSize(1);
		assertThat(this.store.grants).singleElement().matches((grant) -> grant.revoked);
	}

	@Test
	void storeThatIsDownIsAskedUntilItAnswersEvenPastTheEnd() {
		this.store.life = Duration.ofSeconds(3);
		this.app.start("--layered-config.timeout=1s");
		this.store.down = true;
		this.store.life = Duration.ofHours(1);
		eventually(() -> assertThat(this.store.grants.get(0).timeLeft()).isNegative());
		assertThat(user()).isEqualTo("user-1");
		this.store.down = false;
		eventually(() -> assertThat(user()).isEqualTo("user-2"));
	}

	@Test
	void secretThatTheStoreRotatesIsReadAgainWhenItsTimeIsUp() {
		this.store.rotatesByItself = true;
		startWithAShortLease(Duration.ofSeconds(3));
		eventually(() -> assertThat(user()).isEqualTo("user-2"));
		assertThat(this.store.grants.get(0).timeLeft()).isNegative();
		assertThat(this.store.grants.get(0).renewals).hasValue(0);
	}

	@ConfigurationProperties("db")
	record Db(String user, Secret password, int size) {
	}

	static class Draining implements Follower {

		final AtomicInteger asked = new AtomicInteger();

		volatile boolean drained;

		@Override
		public Set<String> follows(Change change) {
			return change.keysBelow("db");
		}

		@Override
		public void apply(Change change) {
			this.drained = false;
		}

		@Override
		public boolean isDrained() {
			this.asked.incrementAndGet();
			return this.drained;
		}

	}

}
