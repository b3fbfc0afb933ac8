package dev.layeredconfig.internal.source;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.internal.thread.DaemonThreads;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

/**
 * Runs remote calls side by side, and gives their answers as they come. It belongs to one
 * thread. Closing it interrupts the calls that still run.
 *
 * @param <K> what a call is known by
 * @param <V> a call's result
 */
public final class OverlappingCalls<K, V> implements AutoCloseable {

	private final BlockingQueue<Answer<K, V>> answers = new LinkedBlockingQueue<>();

	private final List<K> unanswered = new ArrayList<>();

	private final List<Thread> threads = new ArrayList<>();

	public void start(K key, Supplier<V> call) {
		this.unanswered.add(key);
		this.threads.add(DaemonThreads.start("call", () -> this.answers.add(new Answer<>(key, run(call)))));
	}

	private Supplier<V> run(Supplier<V> call) {
		try {
			V result = call.get();
			return () -> result;
		}
		catch (RuntimeException | Error ex) {
			return () -> {
				throw ex;
			};
		}
	}

	/** Gives the next answer, or null if none comes in time. */
	public @Nullable Answer<K, V> next(long millis) {
		try {
			Answer<K, V> answer = this.answers.poll(millis, TimeUnit.MILLISECONDS);
			if (answer != null) {
				this.unanswered.remove(answer.key());
			}
			return answer;
		}
		catch (InterruptedException ex) {
			Thread.currentThread().interrupt();
			throw new SourceException(Kind.UNREACHABLE, "loading was interrupted");
		}
	}

	public List<K> unanswered() {
		return List.copyOf(this.unanswered);
	}

	@Override
	public void close() {
		this.threads.forEach(Thread::interrupt);
	}

	/**
	 * How a call ended.
	 *
	 * @param result returns or throws what the call did
	 */
	public record Answer<K, V>(K key, Supplier<V> result) {
	}

}
