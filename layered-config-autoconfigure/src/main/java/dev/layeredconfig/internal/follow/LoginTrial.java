package dev.layeredconfig.internal.follow;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLInvalidAuthorizationSpecException;
import java.time.Duration;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;

import javax.sql.DataSource;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.util.DriverDataSource;
import com.zaxxer.hikari.util.PropertyElf;
import com.zaxxer.hikari.util.UtilityElf;
import dev.layeredconfig.internal.thread.DaemonThreads;
import org.jspecify.annotations.Nullable;

/**
 * Opens one connection as a pool would, to learn whether the database takes its login.
 */
record LoginTrial(HikariConfig settings) {

	private static final Duration LONGEST_WAIT = Duration.ofSeconds(10);

	/**
	 * Oracle's and SQL Server's codes, and MySQL's for a user who may not use the schema.
	 */
	private static final Set<Integer> REFUSAL_CODES = Set.of(1017, 1005, 1045, 1044, 28000, 28001, 18456);

	/**
	 * Returns how the database refused the login, or null if it did not. One that is down
	 * or busy has not refused, and would take neither login.
	 */
	@Nullable String refusal() {
		FutureTask<Boolean> attempt = new FutureTask<>(() -> {
			try (Connection connection = dataSource().getConnection(this.settings.getUsername(),
					this.settings.getPassword())) {
				return true;
			}
		});
		DaemonThreads.start("login", attempt);
		try {
			attempt.get(Math.min(this.settings.getConnectionTimeout(), LONGEST_WAIT.toMillis()), TimeUnit.MILLISECONDS);
		}
		catch (ExecutionException ex) {
			// The driver's message may name the user, which may be secret too.
			return Stream.iterate(ex.getCause(), Objects::nonNull, Throwable::getCause)
				.limit(10)
				.flatMap((cause) -> (cause instanceof SQLException sql && isRefusal(sql)) ? Stream.of(sql)
						: Stream.empty())
				.map((sql) -> "SQL state " + sql.getSQLState()
						+ ((sql.getErrorCode() != 0) ? ", code " + sql.getErrorCode() : ""))
				.findFirst()
				.orElse(null);
		}
		catch (TimeoutException ex) {
			attempt.cancel(true);
		}
		catch (InterruptedException ex) {
			Thread.currentThread().interrupt();
		}
		return null;
	}

	private DataSource dataSource() {
		if (this.settings.getDataSource() != null) {
			return this.settings.getDataSource();
		}
		if (this.settings.getDataSourceClassName() != null) {
			DataSource made = UtilityElf.createInstance(this.settings.getDataSourceClassName(), DataSource.class);
			PropertyElf.setTargetFromProperties(made, this.settings.getDataSourceProperties());
			return made;
		}
		return new DriverDataSource(this.settings.getJdbcUrl(), this.settings.getDriverClassName(),
				this.settings.getDataSourceProperties(), this.settings.getUsername(), this.settings.getPassword());
	}

	/**
	 * Class 28 is the standard's. PostgreSQL gives 42501 for a role that may not connect,
	 * and its driver 08004 for an empty password.
	 */
	private static boolean isRefusal(SQLException failure) {
		String state = String.valueOf(failure.getSQLState());
		return failure instanceof SQLInvalidAuthorizationSpecException || state.startsWith("28")
				|| state.equals("42501")
				|| (state.equals("08004") && String.valueOf(failure.getMessage()).contains("password"))
				|| REFUSAL_CODES.contains(failure.getErrorCode());
	}

}
