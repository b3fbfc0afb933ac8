package dev.layeredconfig.vault.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

import dev.layeredconfig.Secret;
import dev.layeredconfig.spi.Lease;
import dev.layeredconfig.spi.SourceException;
import dev.layeredconfig.vault.internal.FakeLeases.Life;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

import org.springframework.boot.test.system.CapturedOutput;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

/**
 * Leases of an hour, on tokens that end sooner.
 */
@Tag("slow")
class LeaseTokenTests extends StoreScenario {

	@Test
	void tokenIsRenewedOnceForAllItsLeases() throws InterruptedException {
		useAppRole();
		this.vault.lease = 8;
		List<Lease> leases = List.of(lease(), lease(), lease());
		Thread.sleep(2100);
		this.vault.paths.clear();
		assertThat(leases).allMatch(Lease::renew);
		assertThat(leases).extracting(Lease::timeLeft).allMatch((left) -> left.toSeconds() < 8);
		assertThat(this.vault.count("renew-self")).isOne();
		assertThat(this.vault.count("sys/leases/renew")).isEqualTo(3);
	}

	@Test
	void tokenNearItsMaximumAgeIsSucceededByALoginAndStillRevokesItsLease() throws InterruptedException {
		useAppRole();
		this.vault.lease = 8;
		this.vault.maxLease = 8;
		Lease old = lease();
		Thread.sleep(2100);
		assertThat(old.renew()).isFalse();
		lease();
		assertThat(this.vault.count("login")).isEqualTo(2);
		assertThat(this.vault.leases.liveUsers()).containsExactly("user1", "user2");
		old.revoke();
		assertThat(this.vault.leases.liveUsers()).containsExactly("user2");
	}

	@Test
	void forbiddenTokenRenewalLeadsToALoginAndOneNotice(CapturedOutput output) throws InterruptedException {
		useAppRole();
		this.vault.lease = 8;
		this.vault.forbidden.add("auth/token/renew-self");
		List<Lease> leases = List.of(lease(), lease());
		Thread.sleep(2100);
		assertThat(leases).noneMatch(Lease::renew);
		lease();
		assertThat(this.vault.count("login")).isEqualTo(2);
		assertThat(output).containsOnlyOnce("grant update on auth/token/renew-self");
	}

	@Test
	void givenTokenIsRenewedButNeverRevoked() throws InterruptedException {
		this.vault.leases.tokens.put("hush-token", new Life(8, 600, true));
		List<Lease> leases = List.of(lease(), lease());
		Thread.sleep(2100);
		this.vault.paths.clear();
		assertThat(leases).allMatch(Lease::renew);
		this.store.close();
		assertThat(this.vault.count("renew-self")).isOne();
		assertThat(this.vault.count("revoke")).isZero();
	}

	@Test
	void tokenThatCannotBeReplacedCausesNoReplacement(CapturedOutput output) {
		this.vault.leases.tokens.put("hush-token", new Life(60, 60, false));
		this.vault.leases.renewable = false;
		Lease lease = lease();
		assertThat(List.of(lease.renew(), lease.renew())).containsOnly(true);
		assertThat(lease.timeLeft()).isLessThan(Duration.ofSeconds(60));
		assertThat(output).containsOnlyOnce("token is near its end");
	}

	@Test
	void tokenInItsLastSecondIssuesNothingUnlessSomeoneExtendsIt() {
		this.vault.gate = (exchange) -> exchange.getRequestURI().getPath().endsWith("lookup-self")
				? FakeVault.data("{\"ttl\":1,\"renewable\":false}") : null;
		lease();
		assertThatExceptionOfType(SourceException.class).isThrownBy(this::lease).withMessageContaining("expired");
		assertThat(this.vault.leases.issued).hasValue(1);
		this.vault.gate = (exchange) -> null;
		assertThat(lease().timeLeft()).isGreaterThan(Duration.ofMinutes(50));
	}

	@Test
	void tokenThatOutlastsTheLeaseIsNoReasonToReplaceIt(CapturedOutput output) {
		this.vault.leases.tokens.put("hush-token", new Life(86_400, 86_400, false));
		assertThat(lease().renew()).isTrue();
		assertThat(output).doesNotContain("near its end");
	}

	@Test
	void endingTokenIsSucceededOnceItsFileHoldsAnother(@TempDir Path directory) throws IOException {
		Path file = Files.writeString(directory.resolve("token"), "hush-token");
		this.settings.remove("token");
		this.settings.put("token-file", file.toString());
		this.vault.leases.tokens.put("hush-token", new Life(60, 60, false));
		Lease lease = lease();
		assertThat(lease.renew()).isTrue();
		this.vault.tokens.add("hush-next");
		Files.writeString(file, "hush-next");
		assertThat(lease.renew()).isFalse();
		assertThat(lease().timeLeft()).isGreaterThan(Duration.ofMinutes(50));
	}

	@Test
	void supplierIsAskedOnceForTheSuccessorOfAnEndingToken() {
		AtomicInteger asked = new AtomicInteger();
		this.settings.remove("token");
		this.supplier = () -> Secret.of((asked.incrementAndGet() == 1) ? "hush-token" : "hush-next");
		this.vault.tokens.add("hush-next");
		this.vault.leases.tokens.put("hush-token", new Life(60, 60, false));
		assertThat(List.of(lease(), lease())).noneMatch(Lease::renew);
		assertThat(lease().timeLeft()).isGreaterThan(Duration.ofMinutes(50));
		assertThat(asked).hasValue(2);
	}

	@Test
	void renewalTellsTheLifeOfATokenThatMayNotLookItselfUp() {
		this.vault.leases.tokens.put("hush-token", new Life(60, 600, true));
		this.vault.forbidden.add("auth/token/lookup-self");
		assertThat(lease().timeLeft()).isLessThan(Duration.ofSeconds(60));
	}

	@Test
	void tokenOfUnknownLifeStillHasItsLeaseRenewed() {
		this.vault.forbidden.addAll(List.of("auth/token/lookup-self", "auth/token/renew-self"));
		assertThat(lease().renew()).isTrue();
		assertThat(this.notices).singleElement().asString().contains("Grant read on auth/token/lookup-self");
	}

	@Test
	void revokedLoginTokenBringsNoAdviceAboutThePolicy(CapturedOutput output) {
		useAppRole();
		Lease lease = lease();
		revokeTokens();
		lease.revoke();
		this.store.close();
		assertThat(output).doesNotContain("Grant update");
	}

	@Test
	void readThatFindsAGivenTokenRevokedEndsItsLeases() {
		this.vault.leases.tokens.put("hush-token", new Life(600, 600, true));
		Lease lease = lease();
		revokeTokens();
		assertThatExceptionOfType(SourceException.class).isThrownBy(() -> read("secret/shop"));
		assertThat(lease.timeLeft()).isLessThanOrEqualTo(Duration.ZERO);
	}

	@Test
	void tokenThatMayNotLookItselfUpIsEndedByARevocationButNotByAMissingRule() {
		useAppRole();
		this.vault.forbidden.addAll(List.of("auth/token/lookup-self", "secret/data/other"));
		Lease first = lease();
		assertThatExceptionOfType(SourceException.class).isThrownBy(() -> read("secret/other"));
		assertThat(first.timeLeft()).isPositive();
		Lease second = lease();
		revokeTokens();
		read("secret/shop");
		assertThat(second.timeLeft()).isLessThanOrEqualTo(Duration.ZERO);
	}

	private void revokeTokens() {
		this.vault.leases.tokens.replaceAll((token, life) -> new Life(0, 0, false));
	}

}
