package dev.layeredconfig.vault.internal;

import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.Set;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

import org.springframework.core.env.Environment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/**
 * Leases in a running application.
 */
@Tag("slow")
class RotationTests extends VaultScenario {

	private static final String USER = "user=${vault@database/creds/shop#username}";

	@Test
	void referencesALayerAndTwoReloadsShareOneLeaseThatEndsWithTheApplication() {
		Environment environment = start(USER, "password=${vault@database/creds/shop#password}",
				"layered-config.layers=vault:database/creds/shop?prefix=db");
		reload();
		reload();
		assertThat(environment.resolvePlaceholders("${user} ${password} ${db.username}"))
			.isEqualTo("user1 hush-user1 user1");
		assertThat(this.vault.leases.issued).hasValue(1);
		this.context.close();
		assertThat(this.vault.leases.liveUsers()).isEmpty();
	}

	@Test
	void failedStartLeavesNoUser() {
		assertThat(problems(USER, "b=${vault@secret/absent#v}")).hasSize(1);
		assertThat(this.vault.leases.issued).hasValue(1);
		assertThat(this.vault.leases.liveUsers()).isEmpty();
	}

	@Test
	void userStaysValidWhileLeasesReachTheirMaximumAge() {
		this.vault.leases.ttl = 3;
		this.vault.leases.maxTtl = 5;
		assertUserStaysValidThroughTwoReplacements(start(USER));
	}

	@Test
	void userStaysValidWhileTokensReachTheirMaximumAge() {
		this.vault.lease = 3;
		this.vault.maxLease = 5;
		this.vault.forbidden.add("sys/leases/revoke");
		assertUserStaysValidThroughTwoReplacements(start(USER, ROLE_ID, SECRET_ID));
		assertThat(this.vault.count("login")).isEqualTo(this.vault.leases.issued.get());
	}

	@Test
	void givenTokenIsKeptAliveForALeaseThatLastsFarLonger() {
		limitGivenToken(3, 600);
		start(USER);
		await().until(() -> this.vault.count("renew-self") >= 3);
		assertThat(this.vault.leases.liveUsers()).containsExactly("user1");
	}

	@Test
	void givenTokenThatEndsCausesNoStormOfUsers() {
		limitGivenToken(4, 4);
		start(USER);
		await().until(() -> this.vault.leases.hasExpired("hush-token"));
		assertThat(this.vault.leases.issued).hasValue(1);
	}

	@Test
	void staticRoleIsReadAgainWhenItsTimeIsUp() {
		this.vault.staticRole = "{\"password\":\"hush-one\",\"ttl\":1}";
		Environment environment = start("a=${vault@database/static-creds/shop#password}");
		this.vault.staticRole = "{\"password\":\"hush-two\",\"ttl\":600}";
		await().until(() -> "hush-two".equals(environment.getProperty("a")));
	}

	/** Counts from the first request, since the application may take seconds to start. */
	private void limitGivenToken(int ttl, int maxTtl) {
		this.vault.gate = (exchange) -> {
			this.vault.leases.tokens.putIfAbsent("hush-token", new FakeLeases.Life(ttl, maxTtl, true));
			return null;
		};
	}

	private void assertUserStaysValidThroughTwoReplacements(Environment environment) {
		Set<String> seen = new LinkedHashSet<>();
		await().atMost(Duration.ofSeconds(30)).pollInSameThread().until(() -> {
			Set<String> live = new LinkedHashSet<>(this.vault.leases.liveUsers());
			String user = environment.getProperty("user");
			live.addAll(this.vault.leases.liveUsers());
			assertThat(live).contains(user);
			seen.add(user);
			return seen.size() == 3;
		});
		this.context.close();
		assertThat(this.vault.leases.liveUsers()).isEmpty();
	}

}
