package dev.layeredconfig.internal.beans;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.stream.Stream;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.Live;
import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.application.ApplicationConfig;
import dev.layeredconfig.internal.boot.BootBinding;
import dev.layeredconfig.internal.boot.OptIn;
import dev.layeredconfig.internal.check.BoundRecord;
import dev.layeredconfig.internal.pipeline.Candidate;
import dev.layeredconfig.internal.schema.Schema;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.InstanceSupplier;
import org.springframework.boot.context.properties.ConfigurationPropertiesBindException;

/**
 * Supplies the beans of a context's records and annotated constructor-bound classes. Once
 * the application has opted in, they come from the pipeline, after all were checked
 * together. Until then Boot binds them.
 */
final class RecordBeans {

	private final DefaultListableBeanFactory beans;

	private final ApplicationConfig config;

	private final ContextBeans found;

	private final BootBinding binding;

	private final OptIn optIn;

	private final StartCheck start;

	RecordBeans(DefaultListableBeanFactory beans, ApplicationConfig config, ContextBeans found, BootBinding binding,
			OptIn optIn, StartCheck start) {
		this.beans = beans;
		this.config = config;
		this.found = found;
		this.binding = binding;
		this.optIn = optIn;
		this.start = start;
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

	private boolean isOurs(Schema schema) {
		return this.start.hasOptedIn() && (schema.annotated() || this.binding.isComplete());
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
		this.start.rethrow();
		BoundRecord record;
		try {
			// A post-processor may need a record before the others can be checked.
			this.binding.addConfigurerProperties();
			record = this.config.startup().require(type);
		}
		catch (InvalidConfigException ex) {
			this.start.check();
			throw ex;
		}
		if (record.instance() == null) {
			this.start.check();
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
		if (!alone.problems().isEmpty() && !this.start.hasStarted()) {
			// The start is about to fail, so report all other problems too.
			List<Problem> all = this.config.startup()
				.allProblems(Stream.concat(this.start.due().stream(), Stream.of(type)).toList());
			throw new InvalidConfigException(all.isEmpty() ? alone.problems() : all);
		}
		BoundRecord record = Objects.requireNonNull(alone.orThrow().record(type));
		record.warnings().forEach(this.config.services().notices()::warnOnce);
		this.binding.noteInputs(record);
		return Objects.requireNonNull(record.instance());
	}

}
