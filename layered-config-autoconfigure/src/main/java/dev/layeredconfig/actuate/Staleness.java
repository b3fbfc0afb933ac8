package dev.layeredconfig.actuate;

import java.time.Duration;
import java.time.Instant;

import dev.layeredconfig.internal.reload.ReloadStatus;
import dev.layeredconfig.internal.settings.Settings;

/** Judges whether the values in use may no longer be what the sources hold. */
final class Staleness {

	/** One poll may be late through jitter, and the next through a slow store. */
	private static final int MISSED_POLLS = 3;

	private Staleness() {
	}

	static boolean of(ReloadStatus status, Settings settings, Instant now) {
		Duration interval = settings.poll().interval();
		return !status.problems().isEmpty() || (interval != null && Duration.between(status.loaded(), now)
			.compareTo(interval.multipliedBy(MISSED_POLLS).plus(settings.timeout())) > 0);
	}

}
