package dev.layeredconfig.internal.reload;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.live.CurrentGeneration;
import dev.layeredconfig.internal.pipeline.Generation;
import dev.layeredconfig.internal.reference.HeldLease;
import dev.layeredconfig.internal.reference.Leases;
import dev.layeredconfig.internal.stack.Resolved;
import dev.layeredconfig.spi.SourceException;

/**
 * Replaces an application's leases, and tells when it has finished with the old ones.
 *
 * @param views gives the reloads of the views that are still in use
 */
public record LeaseReplacement(CurrentGeneration current, Reloads reloads, Followers followers, Leases leases,
		Supplier<List<Reloads>> views) implements HeldLease.User {

	@Override
	public void replaceDueLeases() {
		List<Reloads> all = Stream.concat(Stream.of(this.reloads), this.views.get().stream()).toList();
		this.leases.releaseDueExceptOf(all.stream().map(Reloads::leases).toList());
		List<Problem> problems = all.stream().flatMap((each) -> each.replaceLeases().stream()).toList();
		if (!problems.isEmpty()) {
			throw new SourceException(problems.get(0).kind(), problems.get(0).key() + ": " + problems.get(0).message());
		}
	}

	/**
	 * A secret that waits for a restart is still in use, so its lease runs to its end.
	 */
	@Override
	public boolean isDoneWith(HeldLease lease) {
		Generation generation = this.current.get();
		Stream<Resolved> held = generation.held()
			.needsRestart()
			.stream()
			.map(Key::of)
			.flatMap((key) -> Stream.of(generation.inEffect(), generation.afterRestart())
				.flatMap((each) -> Stream.ofNullable(each.stack().effective(key))));
		return this.followers.areDrained() && Stream.concat(generation.pending().valuesInUse(), held)
			.noneMatch((inUse) -> inUse.values().anyMatch((value) -> lease.isOriginOf(value.origin()))
					|| (inUse.secret() && lease.contains(String.valueOf(inUse.text()))));
	}

}
