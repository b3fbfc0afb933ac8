package dev.layeredconfig.actuate;

import java.time.Instant;
import java.util.List;

import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.application.ApplicationConfig;
import dev.layeredconfig.internal.reload.ReloadStatus;

import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;

/**
 * Tells how reloading has gone, and is always up. An instance that refused a change still
 * serves valid values, and a bad change reaches the whole fleet at once.
 */
final class ReloadHealthIndicator implements HealthIndicator {

	private final ApplicationConfig config;

	ReloadHealthIndicator(ApplicationConfig config) {
		this.config = config;
	}

	@Override
	public Health health() {
		ReloadStatus status = this.config.status();
		Health.Builder health = Health.up().withDetail("loaded", status.loaded().toString());
		if (status.attempted() != null) {
			health.withDetail("lastReload", status.attempted().toString());
		}
		// A problem's message may quote a value, and health details have no rule for
		// those.
		return health.withDetail("rejected", !status.problems().isEmpty())
			.withDetail("problems",
					status.problems().stream().map((problem) -> problem.key() + ": " + problem.kind()).toList())
			.withDetail("stale", Staleness.of(status, this.config.settings(), Instant.now()))
			.withDetail("restartPending", List.copyOf(this.config.needsRestart()))
			.withDetail("followerFailures", this.config.followerFailures().stream().map(Problem::key).toList())
			.withDetail("leases", LeaseStatus.of(this.config))
			.build();
	}

}
