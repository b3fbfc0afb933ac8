package dev.layeredconfig.spi;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.function.Supplier;

import org.jspecify.annotations.Nullable;

/**
 * What an extension may use during one load. Safe to share between threads, but not to
 * keep for a later load. Not for users to implement.
 */
public interface LoadContext {

	/**
	 * Binds the settings under {@code layered-config.<name>}, from trusted sources only.
	 * Placeholders and references in them are resolved, which may wait for another layer
	 * or store, so call this only when needed and never while holding a lock. Settings
	 * can differ from one load to the next.
	 * @param <T> the settings type
	 * @param name such as {@code vault}
	 * @param type a record
	 * @return the settings, with defaults where nothing is set
	 */
	<T> T settings(String name, Class<T> type);

	/**
	 * Gives the process's environment variables, as the {@code Environment} has them.
	 * @return the variables by name
	 */
	Map<String, String> variables();

	/**
	 * Gives the proxies that the JVM's properties and the {@link #variables} name. A
	 * variable that cannot be used is ignored, with a {@link #notice}.
	 * @return a selector for a store's HTTP client
	 */
	default Proxies proxies() {
		return new Proxies(variables(), this::notice);
	}

	/**
	 * Gives what the application put in Boot's {@code BootstrapRegistry}, such as its own
	 * SDK client. The application closes it.
	 * @param <T> the registered type
	 * @param type the registered type
	 * @return null if nothing is registered
	 */
	<T> @Nullable T registered(Class<T> type);

	/**
	 * Reads a file within the size limit, and has it watched.
	 * @param target a path, or a {@code file:} or {@code classpath:} resource
	 * @return its bytes
	 * @throws SourceException if it is missing or cannot be read
	 */
	byte[] read(String target);

	/**
	 * Has a file or directory watched, if watching is on. It need not exist.
	 * @param path the path
	 */
	void watch(Path path);

	/**
	 * Gives the class loader that holds the application's resources.
	 * @return the class loader
	 */
	ClassLoader classLoader();

	Limits limits();

	/**
	 * Gives the time left of {@code layered-config.timeout}. When it runs out, the
	 * calling thread is interrupted and its result ignored.
	 * @return at least a millisecond
	 */
	Duration remaining();

	/**
	 * Makes one remote call, and repeats it with jittered back-off while it throws a
	 * {@link SourceException} of a transient kind and time remains.
	 * {@link SecretStore#fetch} is retried without this.
	 * @param <T> the call's result
	 * @param call the call
	 * @return its result
	 */
	<T> T retry(Supplier<T> call);

	/**
	 * Tells whether this is an offline check, which reads no store and no key.
	 * @return true if offline
	 */
	boolean offline();

	/**
	 * Logs a line, once per application and after logging has started.
	 * @param message text that holds no secret
	 */
	void notice(String message);

	/**
	 * Says that a secret expires. Call it from {@link SecretStore#fetch} as soon as the
	 * store has issued the secret, so that it is revoked even if the load is abandoned.
	 * @param name the secret, as it was asked for
	 * @param lease how to renew and revoke it; its first renewal is planned from the time
	 * that it has left now
	 */
	default void lease(SecretName name, Lease lease) {
		throw new UnsupportedOperationException("Only a store's fetch can take a lease");
	}

}
