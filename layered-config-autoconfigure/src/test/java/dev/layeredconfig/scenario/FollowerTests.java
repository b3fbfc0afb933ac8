package dev.layeredconfig.scenario;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

import dev.layeredconfig.Follower;
import dev.layeredconfig.Plan;
import dev.layeredconfig.Problem;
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
import org.springframework.stereotype.Component;
import org.springframework.util.Assert;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

class FollowerTests {

	@RegisterExtension
	final App app = new App().with(SearchProperties.class, SearchClient.class, SearchFollower.class);

	private SearchClient start() {
		this.app.store.put("token", "first-token");
		return this.app.yaml("search.token: ${mem@token}").start().bean(SearchClient.class);
	}

	private Reload rotateTo(String token) {
		this.app.store.put("token", token);
		return this.app.config().reload();
	}

	@Test
	void followerGetsTheNewValueAfterTheCommit() {
		SearchClient client = start();
		client.valid.add("second-token");
		Reload reload = rotateTo("second-token");
		assertThat(reload.changedKeys()).containsExactly("search.token");
		assertThat(reload.followerFailures()).isEmpty();
		assertThat(client.token).isEqualTo("second-token");
	}

	@Test
	void refusedValueIsAppliedByItselfOnceItIsAccepted() {
		SearchClient client = start();
		assertThat(App.brief(rotateTo("second-token").problems())).containsExactly("search.token DENIED");
		assertThat(this.app.get("search.token")).isEqualTo("first-token");
		client.valid.add("second-token");
		await().atMost(Duration.ofMinutes(1)).until(() -> client.token.equals("second-token"));
		assertThat(this.app.get("search.token")).isEqualTo("second-token");
	}

	@Test
	void planIsCheckedAndAScopeIsNot() {
		SearchClient client = start();
		assertThat(this.app.config().plan(Map.of("search.token", "other-token")).problems()).hasSize(1);
		this.app.config().override(Map.of("search.token", "other-token")).close();
		client.valid.add("other-token");
		Plan plan = this.app.config().plan(Map.of("search.token", "other-token"));
		assertThat(client.token).isEqualTo("first-token");
		this.app.config().apply(plan);
		assertThat(client.token).isEqualTo("other-token");
	}

	@Test
	@ExtendWith(OutputCaptureExtension.class)
	void failureAfterTheCommitIsReportedWithoutSecretsAndTriedAgain(CapturedOutput output) {
		SearchClient client = start();
		client.valid.add("second-token");
		client.broken = true;
		Reload reload = rotateTo("second-token");
		assertThat(reload.applied()).isTrue();
		assertThat(reload.followerFailures()).singleElement()
			.satisfies((failure) -> assertThat(failure.message()).contains("SearchFollower failed with"));
		client.broken = false;
		await().atMost(Duration.ofMinutes(1)).until(() -> client.token.equals("second-token"));
		assertThat(this.app.config().reload().followerFailures()).isEmpty();
		assertThat(reload.followerFailures() + output.getAll()).doesNotContain("first-token", "second-token");
	}

	@Test
	void logLevelsAreSetAndARemovedOneGoesBackToItsParents() {
		String groups = "layered-config.enabled: true\nlogging.group.both: followed.a, followed.b\n";
		LoggingSystem logging = this.app.yaml(groups + "logging.level: { followed: warn, both: debug }")
			.start()
			.bean(LoggingSystem.class);
		Reload reload = this.app.yaml(groups + "logging.level: { followed: error, followed.b: trace }")
			.config()
			.reload();
		assertThat(reload.needsRestart()).isEmpty();
		assertThat(Stream.of("followed.a", "followed.b")
			.map((name) -> logging.getLoggerConfiguration(name).getEffectiveLevel()))
			.containsExactly(LogLevel.ERROR, LogLevel.TRACE);
	}

	@ConfigurationProperties("search")
	record SearchProperties(Secret token) {
	}

	static class SearchClient {

		final Set<String> valid = ConcurrentHashMap.newKeySet();

		volatile String token = "first-token";

		volatile boolean broken;

		boolean accepts(String candidate) {
			return this.valid.contains(candidate);
		}

		void setToken(String next) {
			Assert.state(!this.broken, "cannot swap " + this.token + " for " + next);
			this.token = next;
		}

	}

	@Component
	record SearchFollower(SearchClient client) implements Follower {

		@Override
		public Set<String> follows(Change change) {
			return change.keysBelow("search.token");
		}

		@Override
		public List<Problem> check(Change change) {
			return this.client.accepts(change.get(SearchProperties.class).token().reveal()) ? List.of()
					: List.of(new Problem(Problem.Kind.DENIED, "search.token", null, "the search service refuses it"));
		}

		@Override
		public void apply(Change change) {
			this.client.setToken(change.get(SearchProperties.class).token().reveal());
		}

	}

}
