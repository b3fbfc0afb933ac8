package dev.layeredconfig.internal.beans;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.Live;
import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.application.ApplicationConfig;
import dev.layeredconfig.internal.boot.BootBinding;
import dev.layeredconfig.internal.boot.OptIn;
import dev.layeredconfig.internal.check.BoundRecord;
import dev.layeredconfig.internal.command.Command;
import dev.layeredconfig.internal.pipeline.Candidate;
import dev.layeredconfig.internal.schema.Schema;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.BeansException;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.InstanceSupplier;
import org.springframework.boot.context.properties.ConfigurationPropertiesBindException;
import org.springframework.context.ApplicationContextException;
import org.springframework.util.ClassUtils;

/**
 * Supplies the beans of a context's records and annotated constructor-bound classes. Once
 * the application has opted in, they come from the pipeline, after all were checked
 * together. Until then Boot binds them.
 */
final class RecordBeans {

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

	RecordBeans(DefaultListableBeanFactory beans, ApplicationConfig config, ContextBeans found, BootBinding binding,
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

	/** Takes over each record's instance supplier, and offers its {@link Live}. */
	void install() {
		this.found.recordsByName().forEach((name, schema) -> {
			if (schema.creation() != Schema.Creation.BOUND_CONSTRUCTOR) {
				return;
			}
			AbstractBeanDefinition definition = (AbstractBeanDefinition) this.beans.getBeanDefinition(name);
			Supplier<?> boots = Objects.requireNonNull(definition.getInstanceSupplier());
			definition.setInstanceSupplier((InstanceSupplier<Object>) (bean) -> {
				// Boot would miss a scope's map entries, which the Environment cannot
				// list.
				if (isOurs(schema) || (!definition.isSingleton() && this.config.scopes().capture() != null)) {
					return fromPipeline(schema.type(), definition.isSingleton());
				}
				return outsideGenerations(schema, definition.isSingleton(),
						() -> (boots instanceof InstanceSupplier<?> generated) ? generated.get(bean) : boots.get());
			});
		});
		Map<Class<?>, Supplier<Live<?>>> lives = new LinkedHashMap<>();
		this.found.records().forEach((schema) -> lives.put(schema.type(), () -> live(schema)));
		LiveAutowireCandidateResolver.offer(this.beans, lives, this::liveOfClass);
	}

	/** A source that is added during the start can still opt in. */
	private boolean hasOptedIn() {
		if (!this.started && !this.found.hasOptedIn() && this.optIn.isPresent()) {
			this.found.noteOptedIn();
		}
		return this.found.hasOptedIn();
	}

	private boolean isOurs(Schema schema) {
		return hasOptedIn() && (schema.annotated() || this.binding.isComplete());
	}

	private Live<?> live(Schema schema) {
		if (isOurs(schema)) {
			fromPipeline(schema.type(), true);
			return this.config.live(schema.type());
		}
		this.found.noteUse(schema, null);
		return this.config.lazyLive(schema.type());
	}

	/** Returns null unless the type is that of a properties bean. */
	private @Nullable Live<?> liveOfClass(Class<?> type) {
		if (this.found.classes().stream().noneMatch((schema) -> schema.type() == type)) {
			return null;
		}
		this.binding.addConfigurerProperties();
		return this.config.live(type);
	}

	private Object fromPipeline(Class<?> type, boolean singleton) {
		rethrow();
		BoundRecord record;
		try {
			// A post-processor may need a record before the others can be checked.
			this.binding.addConfigurerProperties();
			record = this.config.startup().require(type);
		}
		catch (InvalidConfigException ex) {
			check();
			throw ex;
		}
		if (record.instance() == null) {
			check();
		}
		this.binding.noteInputs(record);
		return singleton
				? Objects.requireNonNull(record.instance(), () -> type.getName() + " needs a value that was not read")
				: this.config.get(type);
	}

	/**
	 * Lets Boot bind a record. If that fails we bind it, for the one report and for the
	 * types that only we convert. We also bind a singleton with a secret, which must
	 * arrive unaltered, or with a random value, which a reload must not draw again.
	 */
	private Object outsideGenerations(Schema schema, boolean singleton, Callable<?> boots) throws Exception {
		boolean ours = singleton && (schema.hasSecret() || this.optIn.mayBeRandom(schema.prefix()));
		Object bean;
		try {
			bean = (ours && this.binding.isComplete()) ? bindSeparately(schema.type()) : boots.call();
		}
		catch (ConfigurationPropertiesBindException ex) {
			if (!this.binding.isComplete()) {
				throw ex;
			}
			bean = bindSeparately(schema.type());
		}
		this.found.noteUse(schema, singleton ? bean : null);
		return Objects.requireNonNull(bean);
	}

	private Object bindSeparately(Class<?> type) {
		this.binding.addConfigurerProperties();
		Candidate alone = this.config.startup().bindSeparately(List.of(type));
		if (!alone.problems().isEmpty() && !this.started) {
			// The start is about to fail, so report all other problems too.
			List<Problem> all = this.config.startup()
				.allProblems(Stream.concat(due().stream(), Stream.of(type)).toList());
			throw new InvalidConfigException(all.isEmpty() ? alone.problems() : all);
		}
		BoundRecord record = Objects.requireNonNull(alone.orThrow().record(type));
		record.warnings().forEach(this.config.services().notices()::warnOnce);
		this.binding.noteInputs(record);
		return Objects.requireNonNull(record.instance());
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

	private void rethrow() {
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
	private List<Class<?>> due() {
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
