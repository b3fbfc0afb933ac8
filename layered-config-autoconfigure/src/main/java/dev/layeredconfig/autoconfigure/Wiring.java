package dev.layeredconfig.autoconfigure;

import dev.layeredconfig.Subscription;
import dev.layeredconfig.internal.live.LiveConfig;

import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.ApplicationListener;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.event.ContextRefreshedEvent;
import org.springframework.context.event.SimpleApplicationEventMulticaster;
import org.springframework.context.support.AbstractApplicationContext;
import org.springframework.util.ClassUtils;

/** Connects one context's beans to its configuration. */
final class Wiring implements BeanFactoryPostProcessor {

	static final String BEAN = "layeredConfigWiring";

	private final ConfigurableApplicationContext context;

	private final LiveConfig config;

	Wiring(ConfigurableApplicationContext context, LiveConfig config) {
		this.context = context;
		this.config = config;
		config.pipeline().notices().loggingStarted();
		config.pipeline().sources().follow(context.getEnvironment());
	}

	@Override
	public void postProcessBeanFactory(ConfigurableListableBeanFactory given) {
		if (!(given instanceof DefaultListableBeanFactory beans) || beans.containsSingleton(BEAN)) {
			return;
		}
		RecordBeans records = new RecordBeans(this.context, beans, this.config);
		records.takeOver();
		if (!beans.containsLocalBean(LayeredConfigAutoConfiguration.BEAN)) {
			beans.registerSingleton(LayeredConfigAutoConfiguration.BEAN, this.config);
		}
		String multicaster = AbstractApplicationContext.APPLICATION_EVENT_MULTICASTER_BEAN_NAME;
		if (this.config.pipeline().bootstrap().isRegistered(Command.class) && !beans.containsLocalBean(multicaster)) {
			// Its creation starts the check before a web server's, which would take the
			// end for a failure.
			beans.registerBeanDefinition(multicaster, new RootBeanDefinition(SimpleApplicationEventMulticaster.class));
		}
		beans.registerSingleton(BEAN, (SmartInitializingSingleton) records::check);
		beans.registerSingleton(BEAN + "Masking", new SecretFailures(this.config));
		beans.setApplicationStartup(new BeanCreations(beans, this.config.scopes(), records::checkIfDue));
		InjectedValues.install(beans, this.context.getEnvironment(), this.config);
		Subscription propagation = ClassUtils.isPresent("io.micrometer.context.ContextRegistry",
				getClass().getClassLoader()) ? ScopePropagation.register(this.config.scopes()) : () -> {
				};
		// A context that shares its parent's environment must leave that running.
		boolean shared = this.context.getParent() != null
				&& this.context.getParent().getEnvironment() == this.context.getEnvironment();
		beans.registerDisposableBean(BEAN, () -> {
			if (!shared) {
				propagation.close();
				this.config.shutDown();
			}
		});
		this.context.addApplicationListener(new Started());
	}

	private final class Started implements ApplicationListener<ContextRefreshedEvent> {

		@Override
		public void onApplicationEvent(ContextRefreshedEvent event) {
			if (event.getApplicationContext() == Wiring.this.context) {
				Wiring.this.config.startup().finish();
			}
		}

	}

}
