package dev.layeredconfig.actuate;

import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.TimeUnit;
import java.util.function.ToDoubleFunction;

import dev.layeredconfig.internal.application.ApplicationConfig;
import dev.layeredconfig.internal.reload.ReloadStatus;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.FunctionTimer;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.TimeGauge;
import io.micrometer.core.instrument.binder.MeterBinder;

/** Meters that read the reload status when scraped, and so cost nothing in between. */
final class ReloadMeterBinder implements MeterBinder {

	private static final String PREFIX = "layered.config.";

	private final ApplicationConfig config;

	ReloadMeterBinder(ApplicationConfig config) {
		this.config = config;
	}

	@Override
	public void bindTo(MeterRegistry registry) {
		count(registry, "applied", ReloadStatus::applied);
		count(registry, "rejected", ReloadStatus::rejected);
		FunctionTimer
			.builder(PREFIX + "reload.duration", this.config,
					(live) -> live.status().applied() + live.status().rejected(),
					(live) -> live.status().time().toNanos(), TimeUnit.NANOSECONDS)
			.description("Time spent reloading")
			.register(registry);
		TimeGauge
			.builder(PREFIX + "age", this.config, TimeUnit.MILLISECONDS,
					(live) -> Duration.between(live.status().loaded(), Instant.now()).toMillis())
			.description("Time since the sources were last read and accepted")
			.register(registry);
		gauge(registry, "problems", "Problems of the last reload", (live) -> live.status().problems().size());
		gauge(registry, "stale", "1 if the sources may hold other values than those in use",
				(live) -> Staleness.of(live.status(), live.settings(), Instant.now()) ? 1 : 0);
		gauge(registry, "restart.pending", "Changed keys that wait for a restart",
				(live) -> live.needsRestart().size());
		gauge(registry, "followers.failed", "Followers that have not applied the values in effect",
				(live) -> live.followerFailures().size());
		TimeGauge
			.builder(PREFIX + "lease.remaining", this.config, TimeUnit.MILLISECONDS,
					(live) -> live.services()
						.leases()
						.inUse()
						.stream()
						.mapToDouble((lease) -> lease.timeLeft().toMillis())
						.min()
						.orElse(Double.NaN))
			.description("Time until the first lease in use ends, unless it is renewed")
			.register(registry);
		gauge(registry, "revision", "Changes since the start, by reload or override",
				(live) -> live.current().revision());
	}

	private void count(MeterRegistry registry, String outcome, ToDoubleFunction<ReloadStatus> count) {
		FunctionCounter.builder(PREFIX + "reloads", this.config, (live) -> count.applyAsDouble(live.status()))
			.tag("outcome", outcome)
			.description("Reloads since the start")
			.register(registry);
	}

	private void gauge(MeterRegistry registry, String name, String description,
			ToDoubleFunction<ApplicationConfig> value) {
		Gauge.builder(PREFIX + name, this.config, value).description(description).register(registry);
	}

}
