package dev.layeredconfig.scenario;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;

import dev.layeredconfig.Problem;
import dev.layeredconfig.Secret;
import dev.layeredconfig.spi.Lease;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.SecretName;
import dev.layeredconfig.spi.SecretResult;
import dev.layeredconfig.spi.SecretStore;
import dev.layeredconfig.spi.SourceException;

import org.springframework.boot.bootstrap.BootstrapRegistry;

/** A store whose every fetch issues a new login, with a lease. */
final class LeasingStore implements SecretStore {

	final List<Grant> grants = new CopyOnWriteArrayList<>();

	volatile Duration life = Duration.ofHours(1);

	volatile boolean renewable = true;

	volatile boolean rotatesByItself;

	volatile boolean down;

	void serve(App app) {
		app.customizers.add((application) -> application
			.addBootstrapRegistryInitializer((registry) -> registry.register(SecretStore[].class,
					BootstrapRegistry.InstanceSupplier.of(new SecretStore[] { this, app.store }))));
	}

	List<String> unrevoked() {
		return this.grants.stream().filter((grant) -> !grant.revoked).map((grant) -> grant.user).toList();
	}

	@Override
	public String scheme() {
		return "leased";
	}

	@Override
	public synchronized Map<SecretName, SecretResult> fetch(List<SecretName> names, LoadContext context) {
		failIfDown();
		Grant grant = new Grant("user-" + (this.grants.size() + 1));
		this.grants.add(grant);
		context.lease(names.get(0), grant);
		return Map.of(names.get(0),
				new SecretResult.Found(
						Secret
							.of("{\"user\": \"%s\", \"password\": \"%s-password\"}".formatted(grant.user, grant.user)),
						null));
	}

	private void failIfDown() {
		if (this.down) {
			throw new SourceException(Problem.Kind.UNREACHABLE, "down");
		}
	}

	final class Grant implements Lease {

		final String user;

		final AtomicInteger renewals = new AtomicInteger();

		volatile boolean revoked;

		private final Duration life = LeasingStore.this.life;

		private volatile Instant end = Instant.now().plus(this.life);

		Grant(String user) {
			this.user = user;
		}

		@Override
		public Duration timeLeft() {
			return Duration.between(Instant.now(), this.end);
		}

		@Override
		public boolean renew() {
			failIfDown();
			this.renewals.incrementAndGet();
			if (LeasingStore.this.renewable) {
				this.end = Instant.now().plus(this.life);
			}
			return LeasingStore.this.renewable;
		}

		@Override
		public void revoke() {
			failIfDown();
			this.revoked = true;
		}

		@Override
		public boolean overlapsSuccessor() {
			return !LeasingStore.this.rotatesByItself;
		}

	}

}
