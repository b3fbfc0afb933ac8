package example.rotation;

import java.util.Queue;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;

import static org.assertj.core.api.Assertions.assertThat;

/** Threads that repeat a request without pause. Closing it fails if any request did. */
final class Traffic implements AutoCloseable {

	private final Set<Object> answers = ConcurrentHashMap.newKeySet();

	private final Queue<Exception> failures = new ConcurrentLinkedQueue<>();

	private final ExecutorService threads = Executors.newCachedThreadPool();

	Traffic(int threads, Callable<?> request) {
		for (int i = 0; i < threads; i++) {
			this.threads.execute(() -> repeat(request));
		}
	}

	private void repeat(Callable<?> request) {
		try {
			while (!this.threads.isShutdown()) {
				this.answers.add(request.call());
			}
		}
		catch (Exception ex) {
			this.failures.add(ex);
		}
	}

	/** Waits until a request gives this answer anew. */
	void awaitAnswer(Object answer) {
		this.answers.remove(answer);
		awaitAnswers((all) -> all.contains(answer));
	}

	/** Waits until the requests have given this many more different answers. */
	void awaitNewAnswers(int count) {
		int before = this.answers.size();
		awaitAnswers((all) -> all.size() >= before + count);
	}

	private void awaitAnswers(Predicate<Set<Object>> condition) {
		Scenario.eventually().until(() -> condition.test(this.answers) || !this.failures.isEmpty());
		assertThat(this.failures).isEmpty();
	}

	@Override
	public void close() throws InterruptedException {
		this.threads.shutdown();
		assertThat(this.threads.awaitTermination(2, TimeUnit.MINUTES)).as("every request has ended").isTrue();
		assertThat(this.failures).isEmpty();
	}

}
