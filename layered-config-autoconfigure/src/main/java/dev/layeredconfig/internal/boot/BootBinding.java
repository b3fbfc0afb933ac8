package dev.layeredconfig.internal.boot;

import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;

import dev.layeredconfig.internal.check.BoundRecord;
import dev.layeredconfig.internal.convert.BinderCustomizations;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.schema.KeyPath;
import dev.layeredconfig.internal.schema.Schema;
import dev.layeredconfig.internal.stack.Source;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.BeanUtils;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.SpringBootVersion;
import org.springframework.boot.context.properties.BoundConfigurationProperties;
import org.springframework.boot.context.properties.ConfigurationPropertiesBindHandlerAdvisor;
import org.springframework.boot.context.properties.ConfigurationPropertiesBinding;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.convert.ApplicationConversionService;
import org.springframework.boot.env.OriginTrackedMapPropertySource;
import org.springframework.boot.origin.OriginTrackedValue;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.support.PropertySourcesPlaceholderConfigurer;
import org.springframework.core.convert.ConversionService;
import org.springframework.core.env.PropertySource;
import org.springframework.util.ClassUtils;
import org.springframework.util.CollectionUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.validation.Validator;

/**
 * What Boot's own properties binder uses and leaves behind. Two parts of that are not
 * public. If a later Boot lacks one, we warn once and do without it.
 */
public record BootBinding(ConfigurableApplicationContext context, EnvironmentSources sources) {

	/** The class that finds the conversion services of Boot's binder. */
	public static final String DEDUCER = "org.springframework.boot.context.properties.ConversionServiceDeducer";

	/** Tells whether we can bind with exactly the conversions that Boot would. */
	public boolean isComplete() {
		return deducer() != null;
	}

	private @Nullable Deducer deducer() {
		try {
			Class<?> type = ClassUtils.forName(DEDUCER, this.context.getClassLoader());
			return new Deducer(type.getDeclaredConstructor(ApplicationContext.class),
					type.getDeclaredMethod("getConversionServices"));
		}
		catch (ReflectiveOperationException ex) {
			warn("records without our annotations are left to Boot");
			return null;
		}
	}

	public BinderCustomizations customizations() {
		String validator = EnableConfigurationProperties.VALIDATOR_BEAN_NAME;
		return new BinderCustomizations(conversions(), this.context.getBeanFactory()::copyRegisteredEditorsTo,
				this.context.getBeanProvider(ConfigurationPropertiesBindHandlerAdvisor.class).orderedStream().toList(),
				this.context.containsBean(validator) ? this.context.getBean(validator, Validator.class) : null,
				this.context);
	}

	@SuppressWarnings("unchecked")
	private @Nullable List<ConversionService> conversions() {
		Deducer deducer = deducer();
		if (deducer == null) {
			ApplicationConversionService service = new ApplicationConversionService();
			ApplicationConversionService.addBeans(service, this.context.getBeanFactory(),
					ConfigurationPropertiesBinding.VALUE);
			return List.of(service);
		}
		List<ConversionService> services = (List<ConversionService>) call(deducer.services(),
				BeanUtils.instantiateClass(deducer.constructor(), this.context));
		return CollectionUtils.isEmpty(services) ? null : services;
	}

	/**
	 * Adds a placeholder configurer's own files to the stack, since Boot binds from them
	 * too.
	 */
	public void addConfigurerProperties() {
		ConfigurableListableBeanFactory beans = this.context.getBeanFactory();
		String[] names = beans.getBeanNamesForType(PropertySourcesPlaceholderConfigurer.class, false, false);
		if (names.length == 1
				&& beans.getSingleton(names[0]) instanceof PropertySourcesPlaceholderConfigurer configurer) {
			List<PropertySource<?>> applied = configurer.getAppliedPropertySources()
				.stream()
				.filter((source) -> !(source.getSource() instanceof Map<?, ?> map && map.isEmpty()))
				.toList();
			int environment = applied.indexOf(PropertySource
				.named(PropertySourcesPlaceholderConfigurer.ENVIRONMENT_PROPERTIES_PROPERTY_SOURCE_NAME));
			List<String> visible = BootSourceNames.namesIn(this.context.getEnvironment());
			Predicate<PropertySource<?>> hidden = (source) -> !visible.contains(source.getName());
			this.sources.setHidden(
					applied.subList(0, (environment >= 0) ? environment : applied.size())
						.stream()
						.filter(hidden)
						.toList(),
					applied.stream()
						.skip((environment >= 0) ? environment + 1 : applied.size())
						.filter(hidden)
						.toList());
		}
	}

	/**
	 * Returns the values that have been bound to a record's keys so far, with their
	 * placeholders expanded.
	 */
	public Map<Key, String> inputsOf(Schema record) {
		BoundConfigurationProperties bound = BoundConfigurationProperties.get(this.context);
		Map<Key, String> inputs = new HashMap<>();
		if (bound != null) {
			new HashMap<>(bound.getAll()).forEach((name, property) -> {
				if (record.prefix().name().isAncestorOf(name) && KeyPath.follow(record, Key.of(name)).known()) {
					inputs.put(Key.of(name), (property.getValue() instanceof String text)
							? this.context.getEnvironment().resolvePlaceholders(text) : property.getValue().toString());
				}
			});
		}
		return inputs;
	}

	/** Gives {@code /actuator/configprops} a record's inputs and their origins. */
	public void noteInputs(BoundRecord record) {
		BoundConfigurationProperties inputs = BoundConfigurationProperties.get(this.context);
		Method add = ReflectionUtils.findMethod(BoundConfigurationProperties.class, "add", ConfigurationProperty.class);
		if (add == null) {
			warn("/actuator/configprops shows no inputs for records");
		}
		else if (inputs != null) {
			record.leaves()
				.stream()
				.map(BootBinding::asInput)
				.filter(Objects::nonNull)
				.forEach((input) -> call(add, inputs, input));
		}
	}

	/**
	 * The endpoint finds an input only under the component's own key, and in a property
	 * source.
	 */
	private static @Nullable ConfigurationProperty asInput(BoundRecord.Leaf leaf) {
		ConfigurationProperty read = leaf.property();
		String source = leaf.resolved().value().source().name();
		if (read == null || source.equals(Source.DEFAULT)) {
			return null;
		}
		if (read.getSource() != null && read.getName().equals(leaf.key().name())) {
			return read;
		}
		ConfigurationPropertySource renamed = ConfigurationPropertySource.from(new OriginTrackedMapPropertySource(
				source, Map.of(leaf.key().toString(), OriginTrackedValue.of(read.getValue(), read.getOrigin()))));
		return (renamed != null) ? renamed.getConfigurationProperty(leaf.key().name()) : null;
	}

	private static @Nullable Object call(Method method, Object target, Object... arguments) {
		ReflectionUtils.makeAccessible(method);
		return ReflectionUtils.invokeMethod(method, target, arguments);
	}

	private void warn(String consequence) {
		this.sources.services()
			.notices()
			.warnOnce("This version of layered-config does not know Spring Boot " + SpringBootVersion.getVersion()
					+ ", so " + consequence + "; upgrade layered-config");
	}
	private record Deducer(Constructor<?> constructor, Method services) {
	}

}
