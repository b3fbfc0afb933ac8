package example.rotation;

import java.sql.Connection;
import java.sql.Statement;
import java.util.List;
import java.util.Map;

import javax.sql.DataSource;

import dev.layeredconfig.Problem;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

/** A pool whose login is one of Vault's dynamic secrets. */
class VaultLeaseTests extends Scenario {

	/**
	 * A lease is replaced with half of this left, which is the room for a busy machine.
	 */
	private static final int SECONDS = 8;

	private final Postgres database = Postgres.get();

	private final DatabaseVault vault = io(() -> new DatabaseVault(SECONDS));

	@AfterEach
	void noRoleIsLeftAfterShutdown() {
		try (this.vault) {
			stop();
			assertThat(this.vault.issued()).isNotEmpty().noneMatch(this.database::has);
		}
	}

	@Test
	void noQueryFailsOverFiveReplacementsAlsoWhileAnEditIsRejected() throws Exception {
		configure(this.vault.properties(), "layered-config.poll.interval=1s");
		start();
		DataSource source = dataSource();
		try (Traffic queries = new Traffic(8, () -> userOf(source))) {
			queries.awaitAnswer(this.vault.issued().get(0).name());
			reloadFully();
			assertThat(this.vault.issued()).hasSize(1);
			// Only now, since the start may be slow, and replaces no lease.
			this.vault.limitAges(SECONDS, 2 * SECONDS);
			queries.awaitNewAnswers(1);

			configure(this.vault.properties(), "layered-config.poll.interval=1s", "logging.level.shop=loud");
			assertThat(reload().problems()).extracting(Problem::key).containsExactly("logging.level.shop");
			queries.awaitNewAnswers(5);
			assertThat(health()).containsEntry("rejected", true).containsEntry("restartPending", List.of());
		}
		assertThat(this.vault.logins()).as("tokens, which have a maximum age too").isGreaterThan(1);
		assertThat(this.vault.issued().subList(0, 3)).noneMatch(this.database::has);
	}

	@Test
	void replacedRoleStaysUntilItsTransactionHasCommitted() throws Exception {
		configure(this.vault.properties(), "spring.datasource.hikari.maximum-pool-size=2");
		start();
		Postgres.User first = this.vault.issued().get(0);
		try (Connection transaction = dataSource().getConnection();
				Statement statement = transaction.createStatement()) {
			transaction.setAutoCommit(false);
			statement.execute("insert into orders values ('leased')");
			// Other settings make another lease, while the first can still be renewed.
			configure(this.vault.properties().replace("role-id=shop", "role-id=outlet"),
					"spring.datasource.hikari.maximum-pool-size=2");
			reloadFully();
			eventually().until(() -> !userOf(dataSource()).equals(first.name()));
			statement.execute("select pg_sleep(2.5)");
			transaction.commit();
		}
		eventually().until(() -> !this.database.has(first));
		assertThat(this.database.admin.queryForList("select note from orders", String.class)).contains("leased");
	}

	@Test
	void healthAndMetricsCountDownWhileVaultIsDownAndThePoolRecoversFromALostToken() {
		configure(this.vault.properties(), "spring.datasource.hikari.maximum-pool-size=2");
		start();
		String first = userOf(dataSource());
		assertThat(lease().get("secret")).isEqualTo("vault@database/creds/shop");

		this.vault.sealed = true;
		eventually().until(() -> lease().get("status").equals("UNREACHABLE"));
		assertThat((Long) lease().get("secondsLeft")).isBetween(0L, SECONDS / 2L);
		assertThat(gauge("lease.remaining")).isBetween(0.0, SECONDS / 2.0);

		this.vault.revokeTokens();
		assertThat(this.vault.issued()).noneMatch(this.database::has);
		this.vault.sealed = false;
		eventually().ignoreExceptions().until(() -> !userOf(dataSource()).equals(first));
		eventually().until(() -> lease().get("status").equals("OK") && gauge("lease.remaining") > 0);
	}

	private Map<?, ?> lease() {
		return (Map<?, ?>) ((List<?>) health().get("leases")).get(0);
	}

}
