package dev.layeredconfig.internal.reference;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;

import dev.layeredconfig.Problem;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.SecretName;
import dev.layeredconfig.spi.SecretResult;
import dev.layeredconfig.spi.SecretStore;
import dev.layeredconfig.spi.SourceException;

/**
 * Asks one store for each secret once per load: in batches, concurrently, with retries.
 */
final class Fetcher {

	static final int MOST_IN_FLIGHT = 64;

	private final SecretStore store;

	private final Deadline deadline;

	private final Leases.OfLoad leases;

	private final Semaphore inFlight = new Semaphore(MOST_IN_FLIGHT);

	private final Map<SecretName, CompletableFuture<SecretResult>> results = new ConcurrentHashMap<>();

	/** Says more than "no answer" if time runs out between two attempts. */
	private final Map<SecretName, SecretResult.Failed> lastFailures = new ConcurrentHashMap<>();

	Fetcher(SecretStore store, Deadline deadline, Leases.OfLoad leases) {
		this.store = store;
		this.deadline = deadline;
		this.leases = leases;
	}

	void inherit(Fetcher earlier, List<SecretName> except) {
		earlier.results.forEach((name, result) -> {
			if (result.isDone() && !except.contains(name)) {
				this.results.put(name, result);
			}
		});
	}

	void request(Collection<SecretName> names, LoadContext context) {
		List<SecretName> fresh = names.stream()
			.filter((name) -> this.results.putIfAbsent(name, new CompletableFuture<>()) == null)
			.filter((name) -> !completeFromLease(name))
			.toList();
		try {
			start(fresh.isEmpty() ? List.of() : this.store.batches(fresh), context);
		}
		catch (Throwable ex) {
			failed(fresh, ex).forEach(this::complete);
		}
	}

	private boolean completeFromLease(SecretName name) {
		SecretResult.Found leased = this.leases.reuse(this.store.scheme(), name);
		return leased != null && Objects.requireNonNull(this.results.get(name)).complete(leased);
	}

	/** Waits for a secret that was requested. */
	SecretResult.Found await(SecretName name) {
		SecretResult result;
		try {
			result = this.deadline.await(Objects.requireNonNull(this.results.get(name)), this::pending, true);
		}
		catch (SourceException ex) {
			result = this.lastFailures.getOrDefault(name, new SecretResult.Failed(ex.kind(), ex.getMessage()));
		}
		if (result instanceof SecretResult.Failed failed) {
			throw new SourceException(failed.kind(), failed.message());
		}
		return (SecretResult.Found) result;
	}

	private String pending() {
		long count = this.results.values().stream().filter((result) -> !result.isDone()).count();
		return count + " of " + this.results.size() + " secrets from " + this.store.scheme();
	}

	private void start(List<List<SecretName>> batches, LoadContext context) {
		Queue<List<SecretName>> queue = new ConcurrentLinkedQueue<>(batches);
		for (int i = 0; i < Math.min(batches.size(), MOST_IN_FLIGHT); i++) {
			this.deadline.start(() -> {
				for (List<SecretName> batch = queue.poll(); batch != null; batch = queue.poll()) {
					fetch(batch, context);
				}
				return true;
			});
		}
	}

	private void fetch(List<SecretName> batch, LoadContext context) throws InterruptedException {
		List<SecretName> left = batch;
		AtomicInteger connectFailures = new AtomicInteger();
		for (int attempt = 0; !left.isEmpty(); attempt++) {
			Map<SecretName, SecretResult> answers = call(left, context, connectFailures);
			List<List<SecretName>> alone = new ArrayList<>();
			Map<SecretName, SecretResult.Failed> again = new LinkedHashMap<>();
			for (SecretName name : left) {
				SecretResult answer = answers.get(name);
				if (answer == null && left.size() > 1) {
					alone.add(List.of(name));
				}
				else if (answer instanceof SecretResult.Failed failed && Failures.isTransient(failed.kind())) {
					again.put(name, failed);
				}
				else {
					complete(name,
							(answer != null) ? answer : new SecretResult.Failed(Problem.Kind.NOT_FOUND, "not found"));
				}
			}
			start(alone, context);
			// An attempt that the deadline cut short must not hide the throttling before
			// it.
			again.forEach(this.lastFailures::putIfAbsent);
			if (!again.isEmpty() && !this.deadline.backOff(again.values().iterator().next().kind(), attempt,
					connectFailures.get() > attempt)) {
				again.forEach((name, last) -> complete(name, (this.deadline.remaining().toMillis() > 50) ? last
						: this.lastFailures.getOrDefault(name, last)));
				return;
			}
			left = List.copyOf(again.keySet());
		}
	}

	private Map<SecretName, SecretResult> call(List<SecretName> names, LoadContext context,
			AtomicInteger connectFailures) throws InterruptedException {
		this.inFlight.acquire();
		try {
			return Objects.requireNonNull(this.store.fetch(names, context));
		}
		catch (Throwable ex) {
			// Kotlin and Lombok throw checked exceptions undeclared. Whatever escaped
			// here would leave the load waiting until its deadline.
			if (ex instanceof InterruptedException) {
				Thread.currentThread().interrupt();
			}
			if (Failures.of(ex).isConnectFailure()) {
				connectFailures.incrementAndGet();
			}
			return failed(names, ex);
		}
		finally {
			this.inFlight.release();
		}
	}

	private static Map<SecretName, SecretResult> failed(List<SecretName> names, Throwable thrown) {
		SourceException failure = Failures.of(thrown);
		return names.stream()
			.collect(Collectors.toMap((name) -> name,
					(name) -> new SecretResult.Failed(failure.kind(), failure.getMessage())));
	}

	private void complete(SecretName name, SecretResult result) {
		this.leases.fetched(this.store.scheme(), name, result);
		Objects.requireNonNull(this.results.get(name)).complete(result);
	}

}
