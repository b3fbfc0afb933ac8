package dev.layeredconfig.autoconfigure;

import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.Objects;

import dev.layeredconfig.internal.bind.Bound;
import dev.layeredconfig.internal.bind.Tools;
import dev.layeredconfig.internal.live.LiveConfig;
import dev.layeredconfig.internal.stack.Level;
import dev.layeredconfig.internal.stack.Names;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.BeanUtils;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.AbstractBeanFactory;
import org.springframework.boot.SpringBootVersion;
import org.springframework.boot.context.properties.BoundConfigurationProperties;
import org.springframework.boot.context.properties.ConfigurationPropertiesBindHandlerAdvisor;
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
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.PropertySource;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * What Boot's own properties binder uses and leaves behind. Two parts of that are not
 * public; calling them keeps our bind equal to Boot's on every version that CI runs.
 */
final class BootBinding {

	static final String DEDUCER = "org.springframework.boot.context.properties.ConversionServiceDeducer";

	private BootBinding() {
	}

	static Tools tools(ConfigurableApplicationContext context, LiveConfig config) {
		AbstractBeanFactory beans = (AbstractBeanFactory) context.getBeanFactory();
		addConfigurerProperties(context, config);
		List<ConversionService> conversions = conversions(context);
		boolean customized = !beans.getCustomEditors().isEmpty() || beans.getPropertyEditorRegistrars().size() > 1
				|| (conversions.size() > 1 || conversions.stream()
					.anyMatch((service) -> service.getClass() != ApplicationConversionService.class));
		List<ConfigurationPropertiesBindHandlerAdvisor> advisors = context
			.getBeanProvider(ConfigurationPropertiesBindHandlerAdvisor.class)
			.orderedStream()
			.filter((advisor) -> !(advisor instanceof SecretFailures))
			.toList();
		String validator = EnableConfigurationProperties.VALIDATOR_BEAN_NAME;
		return new Tools(conversions.isEmpty() ? null : conversions, beans::copyRegisteredEditorsTo, customized,
				advisors, context.containsBean(validator)
						? context.getBean(validator, org.springframework.validation.Validator.class) : null,
				context);
	}

	@SuppressWarnings("unchecked")
	private static List<ConversionService> conversions(ApplicationContext context) {
		try {
			Class<?> type = ClassUtils.forName(DEDUCER, BoundConfigurationProperties.class.getClassLoader());
			Object deducer = BeanUtils.instantiateClass(type.getDeclaredConstructor(ApplicationContext.class), context);
			return Objects.requireNonNullElse(
					(List<ConversionService>) call(type.getDeclaredMethod("getConversionServices"), deducer),
					List.of());
		}
		catch (ReflectiveOperationException ex) {
			throw unsupported(ex);
		}
	}

	/** Boot binds from a placeholder configurer's own files too. */
	private static void addConfigurerProperties(ConfigurableApplicationContext context, LiveConfig config) {
		ConfigurableListableBeanFactory beans = context.getBeanFactory();
		String[] names = beans.getBeanNamesForType(PropertySourcesPlaceholderConfigurer.class, false, false);
		if (names.length == 1
				&& beans.getSingleton(names[0]) instanceof PropertySourcesPlaceholderConfigurer configurer) {
			List<PropertySource<?>> applied = configurer.getAppliedPropertySources().stream().toList();
			for (PropertySource<?> source : applied) {
				if (source instanceof MapPropertySource map && !map.getSource().isEmpty()) {
					config.pipeline().sources().addHidden(source, source == applied.get(0));
				}
			}
		}
	}

	/** Gives {@code /actuator/configprops} a record's inputs and their origins. */
	static void noteInputs(ApplicationContext context, Bound bound) {
		BoundConfigurationProperties inputs = BoundConfigurationProperties.get(context);
		try {
			Method add = BoundConfigurationProperties.class.getDeclaredMethod("add", ConfigurationProperty.class);
			bound.leaves().forEach((key, leaf) -> {
				ConfigurationProperty read = leaf.property();
				if (inputs != null && read != null && !leaf.resolved().value().level().name().equals(Level.DEFAULT)) {
					ConfigurationProperty input = (read.getSource() != null && read.getName().equals(Names.of(key)))
							? read : asIfAt(key, read, leaf.resolved().value().level().name());
					if (input != null) {
						call(add, inputs, input);
					}
				}
			});
		}
		catch (NoSuchMethodException ex) {
			throw unsupported(ex);
		}
	}

	/**
	 * The endpoint finds an input only under the component's key, in a property source.
	 */
	private static @Nullable ConfigurationProperty asIfAt(String key, ConfigurationProperty read, String layer) {
		ConfigurationPropertySource source = ConfigurationPropertySource.from(new OriginTrackedMapPropertySource(layer,
				Map.of(key, OriginTrackedValue.of(read.getValue(), read.getOrigin()))));
		return (source != null) ? source.getConfigurationProperty(Names.of(key)) : null;
	}

	private static @Nullable Object call(Method method, Object target, Object... arguments) {
		ReflectionUtils.makeAccessible(method);
		return ReflectionUtils.invokeMethod(method, target, arguments);
	}

	private static IllegalStateException unsupported(Exception cause) {
		return new IllegalStateException("Spring Boot " + SpringBootVersion.getVersion()
				+ " is not supported by this version of layered-config; upgrade layered-config", cause);
	}

}
