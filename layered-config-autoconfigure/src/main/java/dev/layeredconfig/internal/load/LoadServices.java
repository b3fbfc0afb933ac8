package dev.layeredconfig.internal.load;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

import dev.layeredconfig.internal.logging.LogMasking;
import dev.layeredconfig.internal.reference.Extensions;
import dev.layeredconfig.internal.reference.Leases;
import dev.layeredconfig.internal.reference.ReferenceScanner;
import dev.layeredconfig.internal.reference.SecretFiles;
import dev.layeredconfig.internal.stack.Layer;
import dev.layeredconfig.spi.Limits;
import dev.layeredconfig.spi.SecretStore;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.bootstrap.BootstrapContext;

/** What all loads of one application share: extensions, threads, files and the log. */
public final class LoadServices implements AutoCloseable {

	private final ClassLoader classLoader;

	private final BootstrapContext bootstrap;

	private final Notices notices;

	private final boolean offline;

	private final SecretFiles files = new SecretFiles();

	private final Map<Object, String> randomValues = new ConcurrentHashMap<>();

	private final ExecutorService threads = new ThreadPoolExecutor(0, Integer.MAX_VALUE, 2, TimeUnit.SECONDS,
			new SynchronousQueue<>(), (task) -> daemon("layered-config-load", task));

	private final Leases leases;

	private final LogMasking masking;

	private @Nullable Extensions extensions;

	private @Nullable List<Layer> libraryDefaults;

	public LoadServices(ClassLoader classLoader, BootstrapContext bootstrap, Notices notices, boolean offline) {
		this.classLoader = classLoader;
		this.bootstrap = bootstrap;
		this.notices = notices;
		this.offline = offline;
		this.leases = new Leases((task) -> daemon("layered-config-leases", task), this.threads, notices.log());
		LogMasking ofStart = bootstrap.getOrElse(LogMasking.class, null);
		this.masking = (ofStart != null) ? ofStart : LogMasking.withoutStart(classLoader);
	}

	/**
	 * Makes a thread that sees the application's classes and does not keep the JVM alive.
	 */
	public Thread daemon(String name, Runnable task) {
		Thread thread = new Thread(task, name);
		thread.setDaemon(true);
		thread.setContextClassLoader(this.classLoader);
		return thread;
	}

	/**
	 * Tells whether the text between a placeholder's braces is a reference that only we
	 * could answer.
	 */
	public boolean isReference(String placeholder) {
		String scheme = ReferenceScanner.scheme(placeholder, 0);
		return scheme != null && extensions().claims(scheme);
	}

	public ClassLoader classLoader() {
		return this.classLoader;
	}

	public BootstrapContext bootstrap() {
		return this.bootstrap;
	}

	public Notices notices() {
		return this.notices;
	}

	public Leases leases() {
		return this.leases;
	}

	public LogMasking masking() {
		return this.masking;
	}

	boolean offline() {
		return this.offline;
	}

	SecretFiles files() {
		return this.files;
	}

	ExecutorService threads() {
		return this.threads;
	}

	Map<Object, String> randomValues() {
		return this.randomValues;
	}

	public synchronized Extensions extensions() {
		if (this.extensions == null) {
			SecretStore[] registered = this.bootstrap.getOrElse(SecretStore[].class, null);
			this.extensions = new Extensions(this.classLoader, (registered != null) ? List.of(registered) : List.of());
		}
		return this.extensions;
	}

	synchronized List<Layer> libraryDefaults(Limits limits) {
		if (this.libraryDefaults == null) {
			this.libraryDefaults = LibraryDefaults.read(this.classLoader, limits);
		}
		return this.libraryDefaults;
	}

	@Override
	public void close() {
		// A store's call to revoke a lease must not wait for this object's lock.
		this.leases.close();
		closeTheRest();
		this.masking.close();
	}

	private synchronized void closeTheRest() {
		if (!this.threads.isShutdown()) {
			this.threads.shutdownNow();
			if (this.extensions != null) {
				this.extensions.close();
			}
			this.files.close();
		}
	}

}
