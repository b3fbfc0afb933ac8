package dev.layeredconfig.internal.beans;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

import dev.layeredconfig.internal.application.ApplicationConfig;
import dev.layeredconfig.internal.audit.AuditFinding;
import dev.layeredconfig.internal.audit.AuditFindings;
import dev.layeredconfig.internal.audit.Auditor;
import dev.layeredconfig.internal.boot.BootSourceNames;
import dev.layeredconfig.internal.boot.EnvironmentSources;
import dev.layeredconfig.internal.boot.PlainSources;
import dev.layeredconfig.internal.pipeline.Generation;
import dev.layeredconfig.internal.pipeline.KeyChecks;
import dev.layeredconfig.internal.schema.Descriptions;
import dev.layeredconfig.internal.schema.PropertiesTypes;
import dev.layeredconfig.internal.settings.Settings;
import dev.layeredconfig.internal.stack.Stack;
import org.apache.commons.logging.Log;

import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.boot.context.event.ApplicationStartedEvent;
import org.springframework.context.ApplicationEvent;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.context.event.SmartApplicationListener;

/**
 * Logs what has no effect, once the application is ready and after each change. The work
 * is done on a thread of its own, and no failure of it reaches the application.
 */
final class AuditApplicationListener implements SmartApplicationListener {

	private static final String REFRESHED = "org.springframework.cloud.context.environment.EnvironmentChangeEvent";

	/** How long an application that ends at once waits for its warnings. */
	private static final Duration LAST_WAIT = Duration.ofSeconds(2);

	/** Lets a burst of reloads share one run. */
	private static final Duration PAUSE = Duration.ofMillis(500);

	private final CountDownLatch closing = new CountDownLatch(1);

	private final ConfigurableApplicationContext context;

	private final ApplicationConfig config;

	private final ContextBeans beans;

	private final ThreadPoolExecutor thread;

	/** What has been logged, without origins, since an edit moves the lines below it. */
	private final Set<List<String>> logged = ConcurrentHashMap.newKeySet();

	private final AtomicBoolean begun = new AtomicBoolean();

	private volatile boolean started;

	private volatile boolean closed;

	AuditApplicationListener(ConfigurableApplicationContext context, ApplicationConfig config, ContextBeans beans) {
		this.context = context;
		this.config = config;
		this.beans = beans;
		// One waiting run sees every change before it, so further ones are dropped.
		this.thread = new ThreadPoolExecutor(0, 1, 0, TimeUnit.SECONDS, new ArrayBlockingQueue<>(1),
				(task) -> config.services().daemon("layered-config-audit", task),
				new ThreadPoolExecutor.DiscardPolicy());
	}

	@Override
	public boolean supportsEventType(Class<? extends ApplicationEvent> type) {
		return type == ApplicationStartedEvent.class || type == ApplicationReadyEvent.class
				|| type == ContextClosedEvent.class || type.getName().equals(REFRESHED);
	}

	@Override
	public void onApplicationEvent(ApplicationEvent event) {
		if (event instanceof ApplicationStartedEvent start) {
			this.started |= start.getApplicationContext() == this.context
					&& !BootSourceNames.isBootstrap(this.context.getEnvironment());
		}
		else if (event instanceof ApplicationReadyEvent ready) {
			if (ready.getApplicationContext() == this.context) {
				begin();
			}
		}
		else if (event instanceof ContextClosedEvent) {
			if (event.getSource() == this.context) {
				// A runner may end the application before it is ready.
				begin();
				close();
			}
		}
		else if (this.begun.get()) {
			this.thread.execute(this::runAfterChange);
		}
	}

	private void begin() {
		if (this.started && this.config.settings().checkKeys() != Settings.KeyCheck.OFF
				&& this.begun.compareAndSet(false, true)) {
			this.config.onChange((keys) -> this.thread.execute(this::runAfterChange));
			this.thread.execute(this::run);
		}
	}

	/** The thread is not interrupted, which could close a jar that others are reading. */
	private void close() {
		this.closing.countDown();
		this.thread.shutdown();
		try {
			this.thread.awaitTermination(LAST_WAIT.toMillis(), TimeUnit.MILLISECONDS);
		}
		catch (InterruptedException ex) {
			Thread.currentThread().interrupt();
		}
		this.closed = true;
	}

	private void runAfterChange() {
		try {
			this.closing.await(PAUSE.toMillis(), TimeUnit.MILLISECONDS);
			run();
		}
		catch (InterruptedException ex) {
			Thread.currentThread().interrupt();
		}
	}

	private void run() {
		Log log = this.config.services().notices().log();
		try {
			List<AuditFinding> news = audit().warnings()
				.stream()
				.filter((finding) -> this.logged.add(List.of(finding.key(), finding.message())))
				.toList();
			if (!news.isEmpty() && !this.closed) {
				log.warn(AuditFindings.text("configuration warning", news)
						+ "\nTo silence a key, list its prefix in layered-config.ignore-keys.");
			}
		}
		catch (RuntimeException | LinkageError | StackOverflowError ex) {
			// The message could quote a value.
			log.debug("The check of the keys has ended early with " + ex.getClass().getName());
		}
	}

	private AuditFindings audit() {
		Generation generation = this.config.current().peek();
		if (generation != null) {
			return KeyChecks.audit(generation, List.of(), this.config.current().warnings(), false, () -> this.closed);
		}
		PropertiesTypes types = new PropertiesTypes(new Descriptions(this.config.services().classLoader()))
			.and(this.beans.records(), this.beans.classes());
		Stack stack = PlainSources.of((EnvironmentSources) this.config.base(), types);
		return this.beans.auditor()
			.audit(new Auditor.Subject(stack, types, Settings.DEFAULTS, List.of()), false, () -> this.closed);
	}

}
