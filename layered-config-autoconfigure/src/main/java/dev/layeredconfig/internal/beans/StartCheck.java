package dev.layeredconfig.internal.beans;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.application.ApplicationConfig;
import dev.layeredconfig.internal.boot.BootBinding;
import dev.layeredconfig.internal.boot.OptIn;
import dev.layeredconfig.internal.command.Command;
import dev.layeredconfig.internal.schema.Schema;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.BeansException;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.context.ApplicationContextException;
import org.springframework.util.ClassUtils;

/**
 * Checks all of a context's records together, at the right moment of its start, and makes
 * that the start's one report.
 */
final class StartCheck {

	private static final String TEST_PROPERTIES = "org.springframework.test.context.DynamicPropertyRegistrar";

	private final DefaultListableBeanFactory beans;

	private final ApplicationConfig config;

	private final ContextBeans found;

	private final BootBinding binding;

	private final OptIn optIn;

	private final @Nullable Command command;

	private final AtomicBoolean checkBegun = new AtomicBoolean();

	private @Nullable List<String> postProcessors;

	private volatile boolean started;

	private volatile @Nullable RuntimeException failure;

	StartCheck(DefaultListableBeanFactory beans, ApplicationConfig config, ContextBeans found, BootBinding binding,
			OptIn optIn) {
		this.beans = beans;
		this.config = config;
		this.found = found;
		this.binding = binding;
		this.optIn = optIn;
		this.command = config.services().bootstrap().getOrElse(Command.class, null);
		if (this.command != null || !found.withAnnotations().isEmpty()) {
			found.noteOptedIn();
		}
	}

	/** A source that is added during the start can still opt in. */
	boolean hasOptedIn() {
		if (!this.started && !this.found.hasOptedIn() && this.optIn.isPresent()) {
			this.found.noteOptedIn();
		}
		return this.found.hasOptedIn();
	}

	/**
	 * Checks before the first bean that follows the post-processors. Any earlier, the
	 * application's converters and validators would miss their processing.
	 */
	void checkIfDue() {
		if (this.checkBegun.get()) {
			return;
		}
		if (this.postProcessors == null) {
			this.postProcessors = List.of(this.beans.getBeanNamesForType(BeanPostProcessor.class, false, false));
		}
		if (this.postProcessors.stream().allMatch(this.beans::containsSingleton) && !awaitsTestProperties()) {
			check();
		}
	}

	private boolean awaitsTestProperties() {
		ClassLoader loader = this.beans.getBeanClassLoader();
		return !this.beans.isConfigurationFrozen() && this.command == null
				&& ClassUtils.isPresent(TEST_PROPERTIES, loader) && this.beans
					.getBeanNamesForType(ClassUtils.resolveClassName(TEST_PROPERTIES, loader), false, false).length > 0;
	}

	/** Checks all records together, once, and throws the one report from then on. */
	void check() {
		if (this.checkBegun.compareAndSet(false, true)) {
			try {
				this.binding.addConfigurerProperties();
				this.config.startup().beansAreReady();
				boolean optedIn = hasOptedIn();
				if (optedIn) {
					checkAll();
				}
				if (optedIn || this.found.records().stream().anyMatch(Schema::hasSecret)) {
					MaskingTypeConverter.install(this.beans, this.config);
				}
			}
			catch (RuntimeException ex) {
				this.failure = ex;
			}
		}
		rethrow();
	}

	void rethrow() {
		RuntimeException thrown = this.failure;
		if (thrown != null) {
			throw thrown;
		}
	}

	private void checkAll() {
		List<Problem> problems = this.config.startup().check(due(), this.command != null);
		if (this.command != null) {
			this.command.finish(this.config, problems);
		}
		if (!problems.isEmpty()) {
			// Wrapped, since Spring logs this message before the report is printed.
			throw new ApplicationContextException("The configuration is not valid",
					new InvalidConfigException(problems));
		}
	}

	/**
	 * Returns the records that must be valid at the start. Without settings, a plain lazy
	 * one may be broken and never used.
	 */
	List<Class<?>> due() {
		boolean all = this.command != null || (this.found.hasOptedIn() && this.optIn.hasSettings());
		List<Class<?>> due = new ArrayList<>();
		this.found.recordsByName().forEach((name, schema) -> {
			BeanDefinition definition = this.beans.containsBeanDefinition(name) ? this.beans.getBeanDefinition(name)
					: null;
			if (definition != null && (schema.annotated() || (this.binding.isComplete()
					&& (all || (definition.isSingleton() && !definition.isLazyInit()))))) {
				due.add(schema.type());
			}
		});
		return due;
	}

	/**
	 * Throws the one report in place of a failure of Spring's own, if the start is under
	 * way and the report covers that failure.
	 */
	void explain(Predicate<Problem> isTheFailure) {
		if (this.started || this.config.scopes().isChecking()) {
			return;
		}
		List<Problem> problems;
		try {
			if (this.command != null) {
				check();
			}
			this.binding.addConfigurerProperties();
			problems = this.config.startup().allProblems(due());
		}
		catch (BeansException | IllegalStateException ex) {
			// A converter or validator needs the very bean that is failing.
			return;
		}
		if (problems.stream().anyMatch(isTheFailure)) {
			throw new InvalidConfigException(problems);
		}
	}

	boolean hasStarted() {
		return this.started;
	}

	/** Ends the start. */
	void finish() {
		if (hasOptedIn()) {
			this.config.startup().wake();
		}
		this.started = true;
		this.config.finishStart();
	}

}
