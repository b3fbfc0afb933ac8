package dev.layeredconfig;

import java.util.concurrent.Callable;

/**
 * Overrides that hold on one thread until closed. Not for users to implement. <pre>{@code
 * try (ConfigScope scope = config.override(Map.of("shop.name", "Outlet"))) {
 *     executor.execute(scope.wrap(this::sendInvoices));
 * }
 * }</pre>
 */
public interface ConfigScope extends AutoCloseable {

	/**
	 * Makes a task run in this scope, on any thread, even after the scope is closed.
	 * @param task the task
	 * @return a task that leaves its thread as it found it
	 */
	Runnable wrap(Runnable task);

	/**
	 * Makes a task run in this scope, on any thread, even after the scope is closed.
	 * @param <V> the task's result
	 * @param task the task
	 * @return a task that leaves its thread as it found it
	 */
	<V> Callable<V> wrap(Callable<V> task);

	/**
	 * Puts this scope in place of the calling thread's scopes, on any thread, even after
	 * the scope is closed. It is for code that is called before and after a task, and so
	 * cannot wrap it. <pre>{@code
	 * try (Subscription entered = scope.enter()) {
	 *     sendInvoices();
	 * }
	 * }</pre>
	 * @return a handle that leaves the thread as it was found. Close it on the same
	 * thread; closing twice does nothing
	 */
	Subscription enter();

	/**
	 * Ends this scope and any still open inside it. Closing twice does nothing.
	 * @throws IllegalStateException on a thread other than the one that opened it
	 */
	@Override
	void close();

}
