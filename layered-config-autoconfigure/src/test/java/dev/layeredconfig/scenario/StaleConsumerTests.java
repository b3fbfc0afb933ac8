package dev.layeredconfig.scenario;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;

import com.zaxxer.hikari.HikariDataSource;
import dev.layeredconfig.Follower;
import dev.layeredconfig.Reload;
import dev.layeredconfig.Secret;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.logging.LogLevel;
import org.springframework.boot.logging.LoggingSystem;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;

import static org.assertj.core.api.Assertions.assertThat;

/** A change reaches each consumer once, or is reported as not having done so. */
class StaleConsumerTests {

	private static final String OPTED_IN = "layered-config.enabled: true\n";

	@RegisterExtension
	final App app = new App();

	@Test
	@ExtendWith(OutputCaptureExtension.class)
	void secretThatAFailingFollowerStillHasStaysMaskedInLaterReloads(CapturedOutput output) {
		this.app.store.put("password", "Xq7RvZ2mKp");
		this.app.with(Db.class, Stuck.class).yaml("db.password: ${mem@password}").start();
		this.app.store.put("password", "b4Lw9TnH6c");
		assertThat(this.app.config().reload().followerFailures()).hasSize(1);
		assertThat(this.app.config().reload().followerFailures() + output.getAll()).doesNotContain("Xq7RvZ2mKp");
	}

	@Test
	void poolThatWasBuiltFromARecordFollowsOrIsListed() {
		this.app.store.put("password", "first-password");
		this.app.with(Db.class, PoolOfRecord.class).yaml("db.password: ${mem@password}").start();
		this.app.store.put("password", "second-password");
		Reload reload = this.app.config().reload();
		assertThat(reload.needsRestart().contains("db.password")
				|| this.app.bean(HikariDataSource.class).getPassword().equals("second-password"))
			.as("listed or followed")
			.isTrue();
	}

	@Test
	void referenceInAVariableIsFollowed() {
		this.app.store.put("level", "warn");
		this.app.env("LOGGING_LEVEL_FOLLOWED_VARIABLE", "${mem@level}").start();
		this.app.store.put("level", "trace");
		assertThat(this.app.config().reload().needsRestart()).isEmpty();
		assertThat(this.app.bean(LoggingSystem.class).getLoggerConfiguration("followed.variable").getEffectiveLevel())
			.isEqualTo(LogLevel.TRACE);
	}

	@Test
	void lazyJavaBeanIsListedOnlyOnceItHasAnotherValue() {
		this.app.with(NeedsRestartTests.Mail.class)
			.yaml(OPTED_IN + "mail.port: 1")
			.start("--spring.main.lazy-initialization=true");
		Set<String> beforeItExists = this.app.yaml(OPTED_IN + "mail.port: 2").config().reload().needsRestart();
		assertThat(this.app.bean(NeedsRestartTests.Mail.class).port).isEqualTo(2);
		Set<String> afterwards = this.app.yaml(OPTED_IN + "mail.port: 1").config().reload().needsRestart();
		assertThat(List.of(beforeItExists, afterwards)).containsExactly(Set.of(), Set.of("mail.port"));
	}

	@Test
	void followerWhoseHashCodeChangesIsCalledOncePerChange() {
		this.app.with(RecordingConfiguration.class).yaml(OPTED_IN + "word: one").start();
		this.app.yaml(OPTED_IN + "word: two").config().reload();
		this.app.config().reload();
		assertThat(this.app.bean(Recording.class).words()).containsExactly("two");
	}

	@ConfigurationProperties("db")
	record Db(Secret password) {
	}

	static class PoolOfRecord {

		@Bean
		HikariDataSource pool(Db db) {
			HikariDataSource pool = new HikariDataSource();
			pool.setPassword(db.password().reveal());
			return pool;
		}

	}

	record Stuck(Db atStart) implements Follower {

		@Override
		public Set<String> follows(Change change) {
			return change.keysBelow("db");
		}

		@Override
		public void apply(Change change) {
			throw new IllegalStateException("cannot log out of " + this.atStart.password().reveal());
		}

	}

	static class RecordingConfiguration {

		@Bean
		Recording recording() {
			return new Recording(new ArrayList<>());
		}

	}

	record Recording(List<String> words) implements Follower {

		@Override
		public Set<String> follows(Change change) {
			return change.keysBelow("word");
		}

		@Override
		public void apply(Change change) {
			this.words.add(change.binder().bind("word", String.class).get());
		}

	}

}
