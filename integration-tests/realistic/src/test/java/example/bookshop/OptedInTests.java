package example.bookshop;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

import org.flywaydb.core.Flyway;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

import static org.assertj.core.api.Assertions.assertThat;

/** The bookshop with its database password in a SOPS layer, and a strict record. */
class OptedInTests {

	private static final String DATABASE_USER = "shop_app";

	private static final String DATABASE_PASSWORD = "demo-pa${ss}w#{0}rd";

	private static final String API_KEY = "demo-payments-key-4f9c1e";

	private static final String POOL_NUMBER = "com.zaxxer.hikari.pool_number";

	private static final String RELOAD = "/actuator/layers/reload";

	@TempDir
	Path directory;

	private String databaseUrl;

	private BookshopProcess shop;

	/** An H2 database that does not exist yet would accept any password. */
	@BeforeEach
	void createDatabase() throws SQLException {
		this.databaseUrl = "jdbc:h2:file:" + this.directory.resolve("database");
		DriverManager.getConnection(this.databaseUrl, DATABASE_USER, DATABASE_PASSWORD).close();
	}

	@AfterEach
	void stop() throws InterruptedException {
		if (this.shop != null) {
			this.shop.close();
		}
	}

	private void writeLayer(String yaml) throws IOException {
		Files.writeString(this.directory.resolve("bookshop.yml"), yaml);
	}

	private void start(String... more) throws IOException {
		List<String> arguments = new ArrayList<>(List.of("--spring.profiles.active=layered",
				"--spring.datasource.url=" + this.databaseUrl + ";IFEXISTS=TRUE"));
		arguments.addAll(List.of(more));
		this.shop = new BookshopProcess(ClassPath.withLibrary(), this.directory, arguments.toArray(String[]::new));
	}

	@Test
	void logsInToTheDatabaseWithThePasswordFromSopsAndShowsItNowhere() throws Exception {
		start();
		assertThat(this.shop.get("/")).contains("Welcome to Corner Books", "Emma: 7.50");
		assertThat(this.shop.get("/payments")).isEqualTo("3 attempts in EUR");
		assertThat(this.shop.get("/actuator/configprops")).contains("shop.payments")
			.doesNotContain("demo-pa${", API_KEY);
		assertThat(this.shop.output()).doesNotContain("demo-pa${", API_KEY);
	}

	@Test
	void brokenConstraintIsReportedByKey() throws Exception {
		writeLayer("shop.payments.attempts: 50");
		start();
		assertThat(this.shop.failedStart())
			.contains("1 configuration problem", "shop.payments.attempts", "must be at most 10", "bookshop.yml:1")
			.doesNotContain("MessageSource", "\tat ");
	}

	@Test
	void brokenConstraintIsReportedWithTheApplicationsOwnMessage() throws Exception {
		writeLayer("shop.payments.currency: euro");
		start();
		assertThat(this.shop.failedStart())
			.contains("1 configuration problem", "shop.payments.currency", "must be a currency code such as EUR")
			.doesNotContain("MessageSource", "payments.currency.invalid", "\tat ");
	}

	@Test
	void firstReloadAppliesAnEditedFileAndListsOnlyTheEditedKeys() throws Exception {
		writeLayer("""
				shop.payments: { attempts: 4, currency: CHF }
				shop.catalog.page-size: 2
				""");
		start();
		assertThat(this.shop.get("/payments")).isEqualTo("4 attempts in CHF");
		assertThat(this.shop.get("/")).doesNotContain("Walden");
		writeLayer("""
				shop.payments: { attempts: 5, currency: CHF }
				shop.catalog.page-size: 3
				""");
		JsonNode reload = this.shop.post(RELOAD, 200);
		assertThat(this.shop.get("/payments")).isEqualTo("5 attempts in CHF");
		assertThat(this.shop.get("/")).contains("Walden");
		assertThat(texts(reload.required("changedKeys"))).containsExactly("shop.catalog.page-size",
				"shop.payments.attempts");
	}

	/** Hikari sets a system property when its pool starts, here at the first request. */
	@Test
	void poolThatStartsAfterTheApplicationAddsNoChangedKey() throws Exception {
		Flyway.configure().dataSource(this.databaseUrl, DATABASE_USER, DATABASE_PASSWORD).load().migrate();
		start("--spring.flyway.enabled=false", "--spring.jpa.hibernate.ddl-auto=none", "--spring.jpa.database=h2",
				"--spring.jpa.properties.hibernate.boot.allow_jdbc_metadata_access=false");
		assertThat(this.shop.get("/actuator/env")).doesNotContain(POOL_NUMBER);
		assertThat(this.shop.get("/")).contains("Emma");
		assertThat(this.shop.get("/actuator/env")).contains(POOL_NUMBER);
		writeLayer("shop.payments.attempts: 5");
		assertThat(texts(this.shop.post(RELOAD, 200).required("changedKeys")))
			.containsExactly("shop.payments.attempts");
	}

	@Test
	void reloadOfABrokenEditChangesNothingUntilItIsCorrected() throws Exception {
		start();
		String page = this.shop.get("/");
		writeLayer("""
				shop.payments.currency: euro
				shop.catalog.page-size: 3
				""");
		JsonNode problems = this.shop.post(RELOAD, 409).required("problems");
		assertThat(problems.findValuesAsString("key")).containsExactly("shop.payments.currency");
		assertThat(this.shop.output()).contains("must be a currency code such as EUR");
		assertThat(this.shop.get("/payments")).isEqualTo("3 attempts in EUR");
		assertThat(this.shop.get("/")).isEqualTo(page);
		writeLayer("""
				shop.payments.currency: USD
				shop.catalog.page-size: 3
				""");
		assertThat(texts(this.shop.post("/actuator/refresh", 200))).contains("shop.payments.currency");
		assertThat(this.shop.get("/payments")).isEqualTo("3 attempts in USD");
		assertThat(this.shop.get("/")).contains("Walden");
	}

	private static List<String> texts(JsonNode array) {
		return array.valueStream().map(JsonNode::asString).toList();
	}

}
