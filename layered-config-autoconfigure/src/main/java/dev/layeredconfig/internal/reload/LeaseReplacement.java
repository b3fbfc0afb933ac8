package dev.layeredconfig.internal.reload;

import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;

import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.live.CurrentGeneration;
import dev.layeredconfig.internal.pipeline.Generation;
import dev.layeredconfig.internal.reference.HeldLease;
import dev.layeredconfig.internal.stack.Resolved;
import dev.layeredconfig.spi.SourceException;

/**
 * Replaces an application's leases, and tells when it has finished with the old ones.
 *
 * @param reloadViews reloads the views, which may have leases of their own
 */
public record LeaseReplacement(CurrentGeneration current, Reloads reloads, Followers followers,
		Supplier<List<Problem>> reloadViews) implements HeldLease.User {

	@Override
	public void replaceDueLeases() {
		boolean ofAView = this.current.get().inputs().load().leases().due().isEmpty();
		List<Problem> problems = ofAView ? this.reloadViews.get() : this.reloads.replaceLeases();
		// The store's own token may have been replaced in a file since the last reload.
		boolean denied = !ofAView && problems.stream().anyMatch((problem) -> problem.kind() == Problem.Kind.DENIED);
		if (!problems.isEmpty() && !(denied && this.reloads.reload(false).applied())) {
			throw new SourceException(problems.get(0).kind(), problems.get(0).key() + ": " + problems.get(0).message());
		}
	}

	/**
	 * A secret that waits for a restart is still in use, so its lease runs to its end.
	 */
	@Override
	public boolean isDoneWith(HeldLease lease) {
		Generation generation = this.current.get();
		return this.followers.areDrained() && generation.needsRestart()
			.stream()
			.map((key) -> generation.afterRestart().stack().effective(Key.of(key)))
			.filter(Objects::nonNull)
			.flatMap(Resolved::values)
			.noneMatch((value) -> lease.isOriginOf(value.origin()));
	}

}
