package dev.layeredconfig.internal.reload;

import java.time.Duration;
import java.time.Instant;
import java.util.List;

import dev.layeredconfig.Problem;
import dev.layeredconfig.Reload;
import org.jspecify.annotations.Nullable;

/**
 * How reloading has gone.
 *
 * @param loaded when the sources were last read and accepted, at start-up or since
 * @param attempted when a reload last ended; null if there has been none
 * @param problems why that reload was rejected; empty if it was not
 * @param applied how many reloads were accepted
 * @param rejected how many were not
 * @param time how long they all took
 */
public record ReloadStatus(Instant loaded, @Nullable Instant attempted, List<Problem> problems, long applied,
		long rejected, Duration time) {

	ReloadStatus after(Reload reload, Duration took) {
		Instant now = Instant.now();
		return new ReloadStatus(reload.applied() ? now : this.loaded, now, reload.problems(),
				this.applied + (reload.applied() ? 1 : 0), this.rejected + (reload.applied() ? 0 : 1),
				this.time.plus(took));
	}

}
