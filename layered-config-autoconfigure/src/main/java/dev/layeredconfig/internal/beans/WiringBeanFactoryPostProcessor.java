package dev.layeredconfig.internal.beans;

import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.Subscription;
import dev.layeredconfig.internal.application.ApplicationConfig;
import dev.layeredconfig.internal.boot.BootBinding;
import dev.layeredconfig.internal.boot.EnvironmentSources;
import dev.layeredconfig.internal.boot.OptIn;
import dev.layeredconfig.internal.command.Command;

import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationListener;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.event.ContextRefreshedEvent;
import org.springframework.context.event.SimpleApplicationEventMulticaster;
import org.springframework.context.support.AbstractApplicationContext;
import org.springframework.util.ClassUtils;

/** Connects one context's beans to its configuration. */
public final class WiringBeanFactoryPostProcessor implements BeanFactoryPostProcessor {

	/** The name of the {@link LayeredConfig} bean. */
	public static final String CONFIG_BEAN = "layeredConfig";

	private static final String BEAN = "layeredConfigWiring";

	private final ConfigurableApplicationContext context;

	private final ApplicationConfig config;

	private final EnvironmentSources sources;

	public WiringBeanFactoryPostProcessor(ConfigurableApplicationContext context, ApplicationConfig config) {
		this.context = context;
		this.config = config;
		this.sources = (EnvironmentSources) config.base();
		config.services().notices().loggingStarted();
		this.sources.files().settleOn(context.getEnvironment());
	}

	@Override
	public void postProcessBeanFactory(ConfigurableListableBeanFactory given) {
		if (!(given instanceof DefaultListableBeanFactory beans) || beans.containsSingleton(BEAN)) {
			return;
		}
		BootBinding binding = new BootBinding(this.context, this.sources);
		ContextBeans found = new ContextBeans(this.context, beans, binding, this.config.startup().beans());
		OptIn optIn = new OptIn(this.context.getEnvironment(), this.config.services());
		StartCheck start = new StartCheck(beans, this.config, found, binding, optIn);
		this.config.startup().use(found);
		new RecordBeans(beans, this.config, found, binding, optIn, start).install();
		if (!beans.containsLocalBean(CONFIG_BEAN)) {
			beans.registerSingleton(CONFIG_BEAN, this.config);
		}
		String multicaster = AbstractApplicationContext.APPLICATION_EVENT_MULTICASTER_BEAN_NAME;
		if (this.config.services().bootstrap().isRegistered(Command.class) && !beans.containsLocalBean(multicaster)) {
			// Creating this bean starts the check. Otherwise the web server's would, and
			// take the command's exit for a failure.
			beans.registerBeanDefinition(multicaster, new RootBeanDefinition(SimpleApplicationEventMulticaster.class));
		}
		beans.registerSingleton(BEAN, (SmartInitializingSingleton) start::check);
		beans.registerSingleton(BEAN + "Masking", new MaskingBindHandlerAdvisor(this.config, start));
		beans.registerSingleton(BEAN + "Annotations", new AnnotatedBeanBindHandlerAdvisor(this.config, found, binding));
		beans.setApplicationStartup(new BeanCreationApplicationStartup(beans, this.config.scopes(), start::checkIfDue));
		InjectedValues.install(beans, this.context.getEnvironment(), this.config, found, start);
		Subscription propagation = ClassUtils.isPresent("io.micrometer.context.ContextRegistry",
				getClass().getClassLoader()) ? ScopeThreadLocalAccessor.register(this.config.scopes()) : () -> {
				};
		// A context that shares its parent's environment must leave the configuration
		// running.
		boolean shared = this.context.getParent() != null
				&& this.context.getParent().getEnvironment() == this.context.getEnvironment();
		beans.registerDisposableBean(BEAN, () -> {
			if (!shared) {
				propagation.close();
				this.config.shutDown();
			}
		});
		this.context.addApplicationListener(new StartedApplicationListener(this.context, start));
		if (!shared) {
			this.context.addApplicationListener(new AuditApplicationListener(this.context, this.config, found));
		}
	}

	/** Not a record, whose first {@code hashCode} would cost a start some 15 ms. */
	private static final class StartedApplicationListener implements ApplicationListener<ContextRefreshedEvent> {

		private final ApplicationContext context;

		private final StartCheck start;

		StartedApplicationListener(ApplicationContext context, StartCheck start) {
			this.context = context;
			this.start = start;
		}

		@Override
		public void onApplicationEvent(ContextRefreshedEvent event) {
			if (event.getApplicationContext() == this.context) {
				this.start.finish();
			}
		}

	}

}
