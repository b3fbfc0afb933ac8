package dev.layeredconfig.vault.internal;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.spi.Lease;
import dev.layeredconfig.spi.SourceException;
import dev.layeredconfig.vault.internal.FakeVault.Answer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.boot.test.system.CapturedOutput;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

class LeaseTests extends StoreScenario {

	@Test
	void leaseIsRenewedAndRevokedAndARootTokenIsLeftAlone() {
		Lease lease = lease();
		assertThat(lease.overlapsSuccessor()).isTrue();
		assertThat(lease.renew()).isTrue();
		assertThat(lease.timeLeft()).isBetween(Duration.ofMinutes(50), Duration.ofHours(1));
		lease.revoke();
		this.store.close();
		assertThat(this.vault.leases.liveUsers()).isEmpty();
		assertThat(this.vault.paths).containsExactly("sys/internal/ui/mounts/database/creds/shop",
				"database/creds/shop", "auth/token/lookup-self", "sys/leases/renew", "sys/leases/revoke");
	}

	@Test
	void leaseNearItsMaximumAgeAsksToBeReplaced() throws InterruptedException {
		this.vault.leases.maxTtl = this.vault.leases.ttl;
		Lease lease = lease();
		Thread.sleep(1000);
		assertThat(lease.renew()).isFalse();
		assertThat(lease.timeLeft()).isPositive();
	}

	@Test
	void leaseThatIsNotRenewableIsNotAskedAbout() {
		this.vault.leases.renewable = false;
		assertThat(lease().renew()).isFalse();
		assertThat(this.vault.count("renew")).isZero();
	}

	@Test
	void leaseThatSomeoneRevokedHasNoTimeLeft() {
		Lease lease = lease();
		this.vault.leases.drop("user1");
		assertRenewalFails(lease, Kind.DISABLED);
		assertThat(lease.timeLeft()).isLessThanOrEqualTo(Duration.ZERO);
	}

	@Test
	void leaseOfARevokedTokenHasNoTimeLeft(CapturedOutput output) {
		Lease lease = lease();
		this.vault.tokens.clear();
		assertRenewalFails(lease, Kind.DENIED);
		assertThat(lease.timeLeft()).isLessThanOrEqualTo(Duration.ZERO);
		lease.revoke();
		assertThat(output).doesNotContain("grant", "Grant");
	}

	@Test
	void outageAndSilenceAreWorthAnotherAttempt() {
		this.vault.leases.ttl = 8;
		Lease lease = lease();
		this.vault.gate = (exchange) -> new Answer(500, "{\"errors\":[\"no leader\"]}");
		assertRenewalFails(lease, Kind.UNREACHABLE);
		this.vault.gate = (exchange) -> {
			new CountDownLatch(1).await();
			return null;
		};
		assertRenewalFails(lease, Kind.UNREACHABLE);
		this.vault.gate = (exchange) -> null;
		assertThat(lease.renew()).isTrue();
	}

	@Test
	void leaseKeepsItsServerAndTokenWhenTheSettingsChange() {
		Lease lease = lease();
		try (FakeVault other = new FakeVault(null)) {
			other.tokens.add("hush-other");
			this.settings.put("address", other.url());
			this.settings.put("token", "hush-other");
			read("secret/shop");
			assertThat(lease.renew()).isTrue();
			lease.revoke();
			assertThat(other.count("leases")).isZero();
		}
		assertThat(this.vault.leases.liveUsers()).isEmpty();
	}

	@Test
	void forbiddenRenewalLeadsToReplacementAndOneNotice(CapturedOutput output) {
		this.vault.forbidden.add("sys/leases/renew");
		assertThat(List.of(lease(), lease())).noneMatch(Lease::renew);
		assertThat(output).containsOnlyOnce("grant update on sys/leases/renew");
	}

	@Test
	void closingLeavesNoUserEvenWhereLeasesMayNotBeRevoked(CapturedOutput output) {
		useAppRole();
		this.vault.forbidden.add("sys/leases/revoke");
		Lease first = lease();
		this.settings.put("allowed-addresses", this.vault.url());
		List.of(first, lease()).forEach(Lease::revoke);
		assertThat(this.vault.leases.liveUsers()).hasSize(2);
		this.store.close();
		assertThat(this.vault.leases.liveUsers()).isEmpty();
		assertThat(this.vault.count("revoke-self")).isEqualTo(2);
		assertThat(output).containsOnlyOnce("Grant update on sys/leases/revoke");
	}

	@Test
	void failedLookUpDoesNotCostASecondUser() {
		this.vault.leases.tokens.put("hush-token", new FakeLeases.Life(60, 600, true));
		this.vault.gate = (exchange) -> exchange.getRequestURI().getPath().endsWith("lookup-self")
				? new Answer(503, "{}") : null;
		Lease lease = lease();
		this.vault.gate = (exchange) -> null;
		assertThat(lease.renew()).isTrue();
		assertThat(lease.timeLeft()).isLessThan(Duration.ofSeconds(60));
		assertThat(this.vault.leases.issued).hasValue(1);
	}

	@ParameterizedTest
	@ValueSource(strings = { "1", "2" })
	void statedKeyValueVersionDoesNotApplyToADatabase(String version) {
		this.settings.put("kv-version", version);
		assertThat(lease()).isNotNull();
	}

	@Test
	void keyValueSecretHasNoLeaseWhateverItLooksLike() {
		useAppRole();
		String fields = "{\"ttl\":5,\"last_vault_rotation\":\"x\"}";
		this.vault.secrets.put("old/static-creds/shop", List.of(fields));
		Read read = read("old/static-creds/shop");
		assertThat(read.lease()).isNull();
		assertThat(read.found().value().reveal()).isEqualTo(fields);
		this.store.close();
		assertThat(this.vault.count("auth/token")).isZero();
	}

	@Test
	void staticRoleLastsUntilItsRotationAndReadsAlikeMeanwhile() {
		Read first = readStaticRole(600, "2999-01-01T00:00:00Z");
		assertThat(first.lease().overlapsSuccessor()).isFalse();
		assertThat(first.lease().timeLeft()).isBetween(Duration.ofMinutes(9), Duration.ofMinutes(10));
		assertThat(first.found().value().reveal()).contains("\"password\":\"hush-pw\"");
		assertThat(readStaticRole(599, "2999-01-01T00:00:00Z").found()).isEqualTo(first.found());
	}

	@Test
	void overdueRotationIsAwaitedWithoutSpinning() {
		assertThat(((StaticRoleLease) readStaticRole(0, "2999-01-01T00:00:00Z").lease()).term().length()).hasSeconds(1);
		assertThat(((StaticRoleLease) readStaticRole(0, "2001-01-01T00:00:00.123456789+01:00").lease()).term().length())
			.hasSeconds(30);
	}

	private Read readStaticRole(int ttl, String rotated) {
		this.vault.staticRole = """
				{"last_vault_rotation":"%s","password":"hush-pw","rotation_period":600,"ttl":%d,"username":"shop"}"""
			.formatted(rotated, ttl);
		return read("database/static-creds/shop");
	}

	private static void assertRenewalFails(Lease lease, Kind kind) {
		assertThatExceptionOfType(SourceException.class).isThrownBy(lease::renew)
			.extracting(SourceException::kind)
			.isEqualTo(kind);
	}

}
