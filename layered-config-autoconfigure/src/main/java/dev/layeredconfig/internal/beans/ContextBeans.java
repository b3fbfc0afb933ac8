package dev.layeredconfig.internal.beans;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.audit.Auditor;
import dev.layeredconfig.internal.boot.BootBinding;
import dev.layeredconfig.internal.check.InjectedValue;
import dev.layeredconfig.internal.convert.BinderCustomizations;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.pipeline.ApplicationBeans;
import dev.layeredconfig.internal.pipeline.Consumers;
import dev.layeredconfig.internal.schema.Schema;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.BeansException;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;
import org.springframework.boot.autoconfigure.ssl.SslBundleRegistrar;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.ClassUtils;
import org.springframework.util.function.SingletonSupplier;

/** What one context's bean definitions say, and which of its records are in use. */
final class ContextBeans implements ApplicationBeans {

	private static final Pattern PLACEHOLDER = Pattern.compile("\\$\\{([^:${}]+)");

	private static final String WEB_SERVER_CONTEXT = "org.springframework.boot.web.server.context.WebServerApplicationContext";

	private final ConfigurableApplicationContext context;

	private final DefaultListableBeanFactory beans;

	private final BootBinding binding;

	/**
	 * The beans of a parent context that has the same environment, and so the same
	 * configuration.
	 */
	private final ApplicationBeans outer;

	private final PropertiesDefinitions definitions;

	private final ValueAnnotations values;

	private final SingletonSupplier<Consumers> consumers;

	private final Map<String, Schema> records = new LinkedHashMap<>();

	private final Map<Schema, String> namesOfClasses = Collections.synchronizedMap(new IdentityHashMap<>());

	private final List<Schema> annotated;

	private final Set<Class<?>> inUse = Collections.synchronizedSet(new LinkedHashSet<>());

	private final Map<Class<?>, ExistingBean> instances = new ConcurrentHashMap<>();

	private final Set<String> injected = ConcurrentHashMap.newKeySet();

	private final Auditor auditor;

	private volatile BinderCustomizations customizations = BinderCustomizations.NONE;

	private volatile boolean optedIn;

	ContextBeans(ConfigurableApplicationContext context, DefaultListableBeanFactory beans, BootBinding binding,
			ApplicationBeans outer) {
		this.context = context;
		this.beans = beans;
		this.binding = binding;
		this.outer = outer;
		this.auditor = new Auditor(binding.sources().services().classLoader(), () -> ContextCode.of(beans),
				binding.sources()::profiles);
		this.definitions = new PropertiesDefinitions(beans, binding.sources().services().notices());
		this.values = new ValueAnnotations(beans, context.getEnvironment());
		this.consumers = SingletonSupplier.of(() -> new ContextConsumers(context, beans, this, this::beanNameOf,
				outer.consumers(), binding.sources().services().classLoader()));
		Map<String, Schema> ours = this.definitions.ours();
		ours.forEach((name, schema) -> {
			if (isHeldByGenerations(name, schema, ours.values())) {
				this.records.put(name, schema);
			}
		});
		this.annotated = ours.values().stream().filter(Schema::annotated).toList();
	}

	/** A generation finds an object by its class, and makes it without Spring. */
	private boolean isHeldByGenerations(String name, Schema schema, Collection<Schema> all) {
		if (schema.creation() == Schema.Creation.BOUND_CONSTRUCTOR) {
			return schema.hasOurConversions()
					&& this.beans.getBeanDefinition(name) instanceof AbstractBeanDefinition definition
					&& definition.getInstanceSupplier() != null;
		}
		return schema.annotated() && schema.creation() == Schema.Creation.NO_ARGUMENTS
				&& all.stream().filter((other) -> other.type() == schema.type()).count() == 1;
	}

	/** Returns the properties types that have an annotation of ours. */
	List<Schema> withAnnotations() {
		return this.annotated;
	}

	/** Returns the types that every generation holds, by the names of their beans. */
	Map<String, Schema> recordsByName() {
		return this.records;
	}

	@Override
	public List<Schema> records() {
		return List.copyOf(this.records.values());
	}

	@Override
	public List<Schema> classes() {
		List<Schema> schemas = new ArrayList<>(this.outer.classes());
		this.definitions.all().forEach((name, schema) -> {
			if (!this.records.containsKey(name)) {
				this.namesOfClasses.put(schema, name);
				schemas.add(schema);
			}
		});
		return schemas;
	}

	@Override
	public boolean isCreatedAtStart(Schema type) {
		String name = this.namesOfClasses.get(type);
		return name != null && isCreatedAtStart(name);
	}

	/** A bean that exists already has been bound, or is a test's mock. */
	@Override
	public boolean isCreatedAtStart(String bean) {
		BeanDefinition definition = this.beans.containsBeanDefinition(bean) ? this.beans.getMergedBeanDefinition(bean)
				: null;
		return definition != null && !definition.isLazyInit() && !this.beans.containsSingleton(bean)
				&& (definition.isSingleton() || "refresh".equals(definition.getScope()));
	}

	@Override
	public List<InjectedValue> injectedValues() {
		return this.values.all();
	}

	@Override
	public boolean startsWebServer() {
		return ClassUtils.getAllInterfacesAsSet(this.context)
			.stream()
			.flatMap((type) -> Stream.concat(Stream.of(type), Arrays.stream(type.getInterfaces())))
			.anyMatch((type) -> type.getName().equals(WEB_SERVER_CONTEXT));
	}

	/**
	 * Boot has one registrar of its own, and its registry is a bean that may be added to.
	 */
	@Override
	public boolean addsSslBundles() {
		return this.beans.getBeanNamesForType(SslBundleRegistrar.class, true, false).length != 1
				|| !Arrays.equals(this.beans.getBeanNamesForType(SslBundles.class, true, false),
						new String[] { "sslBundleRegistry" });
	}

	@Override
	public List<Problem> earlierProblems() {
		return this.binding.sources().earlyValues().problems();
	}

	@Override
	public boolean isSprings(Schema type) {
		Schema.BeanMethod method = type.beanMethod();
		String declarer = ((method != null) ? method.method().getDeclaringClass() : type.type()).getName();
		return declarer.startsWith("org.springframework.")
				&& !(AutoConfigurationPackages.has(this.beans) && AutoConfigurationPackages.get(this.beans)
					.stream()
					.anyMatch((own) -> declarer.startsWith(own + ".")));
	}

	@Override
	public Consumers consumers() {
		return this.consumers.obtain();
	}

	private @Nullable String beanNameOf(Schema type) {
		return this.records.entrySet()
			.stream()
			.filter((each) -> each.getValue() == type)
			.map(Map.Entry::getKey)
			.findFirst()
			.orElse(this.namesOfClasses.get(type));
	}

	void noteOptedIn() {
		this.optedIn = true;
	}

	@Override
	public boolean hasOptedIn() {
		return this.optedIn;
	}

	/**
	 * A closed context can create no bean, so its converters are those that were last
	 * seen.
	 */
	@Override
	public BinderCustomizations customizations() {
		if (this.context.isActive()) {
			this.customizations = this.binding.customizations();
		}
		return (this.outer == NONE) ? this.customizations
				: this.customizations.alsoConvertingAs(this.outer.customizations());
	}

	/**
	 * Records that a record is in use.
	 * @param instance its singleton bean, if that was made outside any generation
	 */
	void noteUse(Schema record, @Nullable Object instance) {
		this.inUse.add(record.type());
		if (instance != null) {
			this.instances.put(record.type(), new ExistingBean(instance, this.binding.inputsOf(record)));
		}
	}

	@Override
	public List<Class<?>> recordsInUse() {
		return Stream
			.concat(this.outer.recordsInUse().stream(),
					(this.context.isActive() || this.outer == NONE) ? List.copyOf(this.inUse).stream() : Stream.empty())
			.toList();
	}

	@Override
	public void createBean(Class<?> type) {
		this.outer.createBean(type);
		this.records.forEach((name, schema) -> {
			try {
				if (schema.type() == type && schema.creation() == Schema.Creation.BOUND_CONSTRUCTOR
						&& this.context.isActive() && this.beans.isSingleton(name)
						&& !this.beans.isCurrentlyInCreation(name)) {
					this.beans.getBean(name);
				}
			}
			catch (BeansException ex) {
				LogFactory.getLog(ContextBeans.class).trace("The pipeline will report why " + name + " does not bind");
			}
		});
	}

	@Override
	public @Nullable ExistingBean existingBean(Class<?> type) {
		return this.instances.containsKey(type) ? this.instances.get(type) : this.outer.existingBean(type);
	}

	@Override
	public Auditor auditor() {
		return this.auditor;
	}

	/** Records the keys that the text of a {@code @Value} asks for. */
	void noteInjected(String text) {
		if (text.contains("${")) {
			PLACEHOLDER.matcher(text).results().forEach((match) -> this.injected.add(match.group(1)));
		}
	}

	@Override
	public boolean injects(Key key) {
		return this.outer.injects(key) || this.injected.stream().map(Key::of).anyMatch(key::equals);
	}

}
