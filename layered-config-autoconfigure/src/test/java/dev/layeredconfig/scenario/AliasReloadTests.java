package dev.layeredconfig.scenario;

import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;

import dev.layeredconfig.Problem;
import dev.layeredconfig.Reload;
import dev.layeredconfig.Secret;
import dev.layeredconfig.annotation.DefaultFrom;
import dev.layeredconfig.annotation.EnvName;
import dev.layeredconfig.annotation.RenamedFrom;
import dev.layeredconfig.annotation.Strict;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

import static org.assertj.core.api.Assertions.assertThat;

/** A component follows a change that reaches it under another name. */
class AliasReloadTests {

	private static final String SECRETS = "layered-config.layers: dir:{dir}/secrets?prefix=vault\n";

	@RegisterExtension
	final App app = new App().with(Db.class);

	private Db reloaded() {
		assertThat(this.app.config().reload().problems()).isEmpty();
		return this.app.config().get(Db.class);
	}

	@Test
	void envNameFollowsAFileOfAPrefixedDirectory() {
		this.app.yaml(SECRETS).file("secrets/DB_PASSWORD", "old-password").start();
		List<String> heard = new ArrayList<>();
		this.app.config().live(Db.class).onChange((before, after) -> heard.add(after.password().reveal()));
		assertThat(this.app.bean(Db.class).password().reveal()).isEqualTo("old-password");
		this.app.file("secrets/DB_PASSWORD", "new-password");
		assertThat(reloaded().password().reveal()).isEqualTo("new-password");
		assertThat(heard).containsExactly("new-password");
	}

	@Test
	void envNameFollowsAFileThatAppears() {
		this.app.yaml(SECRETS).file("secrets/OTHER", "x").start();
		this.app.file("secrets/DB_PASSWORD", "new-password");
		assertThat(reloaded().password()).isEqualTo(Secret.of("new-password"));
	}

	@Test
	void envNameFollowsAFileThatIsDeleted() {
		this.app.yaml(SECRETS).file("secrets/DB_PASSWORD", "old-password").start();
		App.io(() -> Files.deleteIfExists(this.app.dir.resolve("secrets/DB_PASSWORD")));
		assertThat(reloaded().password()).isNull();
	}

	@Test
	void junkUnderAnEnvNameRejectsTheReload() {
		this.app.yaml(SECRETS).file("secrets/PGPORT", "5433").start();
		Reload reload = this.app.file("secrets/PGPORT", "junk").config().reload();
		assertThat(reload.problems()).extracting(Problem::kind).containsExactly(Problem.Kind.INVALID);
		assertThat(this.app.config().get(Db.class).port()).isEqualTo(5433);
	}

	@ParameterizedTest
	@ValueSource(strings = { "", "?prefix=vault" })
	void envNameFollowsADotenvFile(String options) {
		this.app.yaml("layered-config.layers: dotenv:{dir}/.env" + options).file(".env", "PGPORT=1").start();
		assertThat(this.app.bean(Db.class).port()).isEqualTo(1);
		this.app.file(".env", "PGPORT=2");
		assertThat(reloaded().port()).isEqualTo(2);
	}

	@Test
	void renamedComponentFollowsItsOldKeyOutsideThePrefix() {
		this.app.yaml("legacy.connections: 1").start();
		this.app.yaml("legacy.connections: 2");
		assertThat(reloaded().pool()).isEqualTo(2);
		this.app.yaml("db.pool: 3");
		assertThat(reloaded().pool()).isEqualTo(3);
	}

	@Test
	void defaultFromFollowsAKeyOutsideThePrefixThroughAPlaceholderAndAReference() {
		this.app.store.put("user", "first-user");
		this.app.yaml("common.user: ${account}\naccount: ${mem@user}").start();
		this.app.store.put("user", "second-user");
		assertThat(reloaded().user()).isEqualTo("second-user");
		assertThat(this.app.config().explain("db.user").secret()).isTrue();
	}

	@Strict
	@ConfigurationProperties("db")
	record Db(@EnvName("DB_PASSWORD") @Nullable Secret password, @EnvName("PGPORT") @DefaultValue("5432") int port,
			@RenamedFrom("legacy.connections") @DefaultValue("10") int pool,
			@DefaultFrom("common.user") @Nullable String user) {
	}

}
