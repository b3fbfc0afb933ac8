package example.rotation;

import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

import javax.sql.DataSource;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import dev.layeredconfig.Follower;
import dev.layeredconfig.Problem;
import dev.layeredconfig.Reload;
import org.junit.jupiter.api.Test;

import org.springframework.util.Assert;

import static org.assertj.core.api.Assertions.assertThat;

/** The pool that Boot makes from {@code spring.datasource}. */
class PoolTests extends Scenario {

	private static final String PREFIX = "spring.datasource";

	private static final String SMALL = "spring.datasource.hikari.maximum-pool-size=2";

	private final Postgres database = Postgres.get();

	private final Postgres.User blue = this.database.newUser();

	private final Postgres.User green = this.database.newUser();

	private String url = this.database.url();

	private void configurePool(Postgres.User user, String... more) {
		store(PREFIX, user);
		configure("spring.datasource.url=" + this.url, loginAt(PREFIX), String.join("\n", more));
	}

	private void startAsBlue(String... more) {
		configurePool(this.blue, more);
		start();
		assertThat(userOf(dataSource())).isEqualTo(this.blue.name());
	}

	private HikariDataSource pool() {
		return this.context.getBean(HikariDataSource.class);
	}

	@Test
	void noQueryFailsThroughTwentyRotationsAndALongTransactionCommits() throws Exception {
		startAsBlue();
		DataSource source = dataSource();
		try (Traffic queries = new Traffic(8, () -> userOf(source));
				Connection transaction = source.getConnection();
				Statement statement = transaction.createStatement()) {
			transaction.setAutoCommit(false);
			statement.execute("insert into orders values ('before')");
			for (int rotation = 0; rotation < 20; rotation++) {
				Postgres.User next = ((rotation % 2 == 0) ? this.green : this.blue).withNewPassword();
				this.database.allow(next);
				store(PREFIX, next);
				assertThat(reloadFully().changedKeys()).containsExactly(PREFIX + ".password", PREFIX + ".username");
				queries.awaitAnswer(next.name());
			}
			statement.execute("insert into orders values ('after')");
			transaction.commit();
		}
		assertThat(this.database.admin.queryForList("select note from orders", String.class)).contains("before",
				"after");
		eventually().until(() -> this.database.connectionsOf(this.green) == 0);
	}

	@Test
	void refusedPasswordIsRejectedAndAppliedByItselfOnceTheDatabaseAcceptsIt() {
		startAsBlue(SMALL);
		Postgres.User next = this.blue.withNewPassword();
		store(PREFIX, next);
		assertThat(reload().problems()).singleElement().satisfies((problem) -> {
			assertThat(problem.key()).isEqualTo(PREFIX + ".password");
			assertThat(problem.kind()).isEqualTo(Problem.Kind.DENIED);
			assertThat(problem.toString()).contains("28P01").doesNotContain(SECRET_MARK);
		});
		assertThat(health()).containsEntry("rejected", true);
		assertThat(userOfANewConnection()).isEqualTo(this.blue.name());

		this.database.allow(next);
		eventually().untilAsserted(() -> assertThat(health()).containsEntry("rejected", false));
		assertThat(userOfANewConnection()).isEqualTo(this.blue.name());
	}

	private String userOfANewConnection() {
		pool().getHikariPoolMXBean().softEvictConnections();
		return userOf(pool());
	}

	@Test
	void unknownUserAndEmptyPasswordAreRejected() {
		startAsBlue(SMALL);
		for (Postgres.User wrong : List.of(new Postgres.User("stranger", this.blue.password()),
				new Postgres.User(this.green.name(), ""))) {
			store(PREFIX, wrong);
			assertThat(reload().problems()).extracting(Problem::kind).containsExactly(Problem.Kind.DENIED);
		}
		assertThat(userOfANewConnection()).isEqualTo(this.blue.name());
	}

	@Test
	void unreachableDatabaseDoesNotRejectTheReload() throws IOException {
		try (Relay relay = new Relay()) {
			this.url = relay.url();
			startAsBlue("spring.datasource.hikari.maximum-pool-size=1");
			relay.down = true;
			store(PREFIX, this.green);
			reloadFully();
			relay.down = false;
			assertThat(userOf(dataSource())).isEqualTo(this.green.name());
		}
	}

	@Test
	void connectionThatWasBeingOpenedDuringTheChangeIsReplacedToo() throws IOException {
		try (Relay relay = new Relay()) {
			this.url = relay.url();
			startAsBlue("spring.datasource.hikari.maximum-pool-size=1");
			relay.holdNext = true;
			pool().getHikariPoolMXBean().softEvictConnections();
			eventually().until(() -> relay.held.get() == 1);
			store(PREFIX, this.green);
			reloadFully();
			relay.release.countDown();
			eventually().until(() -> userOf(dataSource()).equals(this.green.name()));
		}
	}

	@Test
	void sizesAndTimeOutsChangeWithTheLoginAndGoBackWhenRemoved() throws SQLException {
		startAsBlue("spring.datasource.hikari.maximum-pool-size=1", "spring.datasource.hikari.max-lifetime=90000");
		String[] limits = Stream
			.of("maximum-pool-size=3", "minimum-idle=2", "connection-timeout=60000", "validation-timeout=7000",
					"idle-timeout=40000", "max-lifetime=80000", "leak-detection-threshold=70000")
			.map("spring.datasource.hikari."::concat)
			.toArray(String[]::new);
		configurePool(this.green.withNewPassword(), limits);
		assertThat(reload().applied()).isFalse();
		assertThat(pool().getMaximumPoolSize()).isEqualTo(1);

		configurePool(this.green, limits);
		reloadFully();
		assertThat(limitsOf(pool())).containsExactly(3, 2, 60_000L, 7000L, 40_000L, 80_000L, 70_000L);
		try (Connection first = pool().getConnection(); Connection second = pool().getConnection()) {
			assertThat(List.of(first.getMetaData().getUserName(), second.getMetaData().getUserName(), userOf(pool())))
				.containsOnly(this.green.name());
		}

		configurePool(this.green);
		reloadFully();
		List<Number> followed = limitsOf(pool());
		stop();
		start();
		userOf(pool());
		assertThat(followed).as("the limits of a fresh start").isEqualTo(limitsOf(pool()));
	}

	private static List<Number> limitsOf(HikariConfig pool) {
		return List.of(pool.getMaximumPoolSize(), pool.getMinimumIdle(), pool.getConnectionTimeout(),
				pool.getValidationTimeout(), pool.getIdleTimeout(), pool.getMaxLifetime(),
				pool.getLeakDetectionThreshold());
	}

	@Test
	void sizeThatHikariRefusesIsRejected() {
		startAsBlue(SMALL);
		configurePool(this.green, "spring.datasource.hikari.maximum-pool-size=0");
		assertThat(reload().problems()).extracting(Problem::key)
			.containsExactly("spring.datasource.hikari.maximum-pool-size");
		assertThat(userOfANewConnection()).isEqualTo(this.blue.name());
	}

	@Test
	void poolThatHasNotConnectedYetStartsWithTheNewLogin() {
		configurePool(this.blue, SMALL);
		start();
		store(PREFIX, this.green);
		reloadFully();
		assertThat(userOf(dataSource())).isEqualTo(this.green.name());
	}

	@Test
	void loginThatComesWithAnotherUrlWaitsForARestartUntilTheUrlIsBack() {
		startAsBlue(SMALL);
		this.url += "&ApplicationName=other";
		configurePool(this.green, SMALL);
		assertLoginWaitsForARestart(PREFIX + ".url", PREFIX + ".username", PREFIX + ".password");

		this.url = this.database.url();
		configurePool(this.green, SMALL);
		reloadFully();
		eventually().until(() -> userOf(dataSource()).equals(this.green.name()));
	}

	@Test
	void loginWaitsForARestartWhenFollowingIsOff() {
		startAsBlue(SMALL, "layered-config.follow.datasource=false");
		store(PREFIX, this.green);
		assertLoginWaitsForARestart(PREFIX + ".username", PREFIX + ".password");
	}

	@Test
	void loginWaitsForARestartInADormantApplication() {
		String plain = "spring.datasource.url=%s\nspring.datasource.username=%s\nspring.datasource.password=%s";
		configure(SMALL, plain.formatted(this.url, this.blue.name(), this.blue.password()));
		start();
		userOf(dataSource());
		configure(SMALL, plain.formatted(this.url, this.green.name(), this.green.password()));
		assertLoginWaitsForARestart(PREFIX + ".username", PREFIX + ".password");
	}

	private void assertLoginWaitsForARestart(String... keys) {
		Reload reload = reload();
		assertThat(reload.problems()).isEmpty();
		assertThat(reload.needsRestart()).containsExactlyInAnyOrder(keys);
		assertThat(health()).containsEntry("restartPending", List.copyOf(reload.needsRestart()));
		assertThat(gauge("restart.pending")).isEqualTo(keys.length);
		assertThat(userOfANewConnection()).isEqualTo(this.blue.name());
	}

	@Test
	void failingFollowerShowsInHealthAndMetricsAndDoesNotHoldUpThePool() {
		configurePool(this.blue, SMALL);
		start(BrokenFollower.class);
		store(PREFIX, this.green);
		assertThat(reload().followerFailures()).extracting(Problem::key).containsExactly(PREFIX + ".password");
		assertThat(userOf(dataSource())).isEqualTo(this.green.name());
		assertThat(health()).containsEntry("followerFailures", List.of(PREFIX + ".password"));
		assertThat(gauge("followers.failed")).isEqualTo(1);

		this.context.getBean(BrokenFollower.class).repaired = true;
		eventually().until(() -> gauge("followers.failed") == 0);
		assertThat(health()).containsEntry("followerFailures", List.of());
	}

	static class BrokenFollower implements Follower {

		volatile boolean repaired;

		@Override
		public Set<String> follows(Change change) {
			return change.keysBelow(PREFIX + ".password");
		}

		@Override
		public void apply(Change change) {
			Assert.state(this.repaired, "cannot use " + change.binder().bind(PREFIX + ".password", String.class).get());
		}

	}

}
