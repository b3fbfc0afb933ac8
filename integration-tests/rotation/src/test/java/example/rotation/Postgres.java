package example.rotation;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * One PostgreSQL server for the whole JVM, on a loopback port, that asks for passwords.
 */
final class Postgres {

	/**
	 * The server stops when standard input closes, so it cannot outlive even a killed
	 * JVM.
	 */
	private static final String SCRIPT = """
			dir=$(mktemp -d /tmp/rotation-postgres.XXXXXX) || exit
			trap 'rm -rf "$dir"' EXIT
			trap : HUP INT TERM PIPE
			cd "$dir"
			read -r password
			echo "$password" > password
			"$1/initdb" -D data -U admin --pwfile password -A scram-sha-256 --no-sync --no-locale -E UTF8 || exit
			"$1/postgres" -D data -h 127.0.0.1 -p "$2" -k '' -c fsync=off -c shared_buffers=16MB &
			read -r _
			kill -QUIT $!
			wait
			""";

	private static final AtomicInteger USERS = new AtomicInteger();

	private static Postgres instance;

	final int port;

	final JdbcTemplate admin;

	private final Process process;

	private Postgres() throws IOException, SQLException {
		try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
			this.port = free.getLocalPort();
		}
		List<String> command = new ArrayList<>();
		if (System.getProperty("user.name").equals("root")) {
			// PostgreSQL refuses to run as root.
			command.addAll(List.of("setpriv", "--reuid=65534", "--regid=65534", "--clear-groups"));
		}
		command.addAll(List.of("sh", "-c", SCRIPT, "sh", binaries().toString(), String.valueOf(this.port)));
		Path log = Files.createTempFile("rotation-postgres", ".log");
		log.toFile().deleteOnExit();
		this.process = new ProcessBuilder(command).directory(Path.of("/").toFile())
			.redirectErrorStream(true)
			.redirectOutput(log.toFile())
			.start();
		Runtime.getRuntime().addShutdownHook(new Thread(this::stop));
		String password = UUID.randomUUID().toString();
		this.process.outputWriter().append(password).append('\n').flush();
		Scenario.eventually()
			.until(() -> !this.process.isAlive() || Files.readString(log).matches("(?s).*(ready to accept|FATAL).*"));
		assertThat(Files.readString(log)).contains("ready to accept");
		this.admin = new JdbcTemplate(new SingleConnectionDataSource(
				new DriverManagerDataSource(url(), "admin", password).getConnection(), true));
		this.admin.execute("create table orders (note text); grant all on orders to public");
	}

	static synchronized Postgres get() {
		if (instance == null) {
			instance = Scenario.io(Postgres::new);
		}
		return instance;
	}

	private static Path binaries() throws IOException {
		Path debian = Path.of("/usr/lib/postgresql");
		try (Stream<Path> versions = Files.isDirectory(debian) ? Files.list(debian) : Stream.empty()) {
			return Stream
				.concat(versions.sorted(Comparator.reverseOrder()).map((version) -> version.resolve("bin")),
						Stream.of(System.getenv("PATH").split(":")).map(Path::of))
				.filter((dir) -> Files.isExecutable(dir.resolve("initdb")))
				.findFirst()
				.orElseThrow(() -> new IllegalStateException(
						"These tests need PostgreSQL; install the package postgresql, or put its initdb on PATH"));
		}
	}

	private void stop() {
		Scenario.io(() -> {
			this.process.getOutputStream().close();
			return this.process.waitFor(20, TimeUnit.SECONDS);
		});
	}

	String url() {
		return urlAt(this.port);
	}

	static String urlAt(int port) {
		return "jdbc:postgresql://127.0.0.1:" + port + "/postgres?sslmode=disable";
	}

	User newUser() {
		User user = new User("user_" + USERS.incrementAndGet(), "").withNewPassword();
		this.admin.execute("create role " + user.name());
		allow(user);
		return user;
	}

	/** Makes this the user's only password. */
	void allow(User user) {
		this.admin.execute("alter role " + user.name() + " login password '" + user.password() + "'");
	}

	/** Drops a user, and closes its connections. */
	void drop(User user) {
		this.admin.execute("alter role " + user.name() + " nologin");
		this.admin.queryForList("select pg_terminate_backend(pid) from pg_stat_activity where usename = ?",
				user.name());
		this.admin.execute("drop role " + user.name());
	}

	boolean has(User user) {
		return !this.admin.queryForList("select 1 from pg_roles where rolname = ?", user.name()).isEmpty();
	}

	int connectionsOf(User user) {
		return this.admin.queryForList("select 1 from pg_stat_activity where usename = ?", user.name()).size();
	}

	record User(String name, String password) {

		User withNewPassword() {
			return new User(this.name, Scenario.SECRET_MARK + UUID.randomUUID());
		}

	}

}
