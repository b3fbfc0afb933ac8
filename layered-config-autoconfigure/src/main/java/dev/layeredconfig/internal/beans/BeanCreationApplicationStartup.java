package dev.layeredconfig.internal.beans;

import java.util.Set;
import java.util.function.Supplier;

import dev.layeredconfig.Subscription;
import dev.layeredconfig.internal.live.ThreadScopes;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.metrics.ApplicationStartup;
import org.springframework.core.metrics.StartupStep;

/**
 * Runs the check before the first bean, and hides a thread's scopes while it creates a
 * shared bean. Start-up steps are the only hook around the whole of every creation: a
 * post-processor misses the constructor arguments of a refresh-scoped bean's second
 * instance.
 */
final class BeanCreationApplicationStartup implements ApplicationStartup {

	private static final Set<String> UNSHARED = Set.of(BeanDefinition.SCOPE_PROTOTYPE, "request");

	private final ConfigurableListableBeanFactory beans;

	private final ApplicationStartup delegate;

	private final ThreadScopes scopes;

	private final Runnable beforeCreation;

	BeanCreationApplicationStartup(ConfigurableListableBeanFactory beans, ThreadScopes scopes,
			Runnable beforeCreation) {
		this.beans = beans;
		this.delegate = beans.getApplicationStartup();
		this.scopes = scopes;
		this.beforeCreation = beforeCreation;
	}

	@Override
	public StartupStep start(String name) {
		if (!name.equals("spring.beans.instantiate")) {
			return this.delegate.start(name);
		}
		this.beforeCreation.run();
		StartupStep step = this.delegate.start(name);
		return (this.scopes.isActive()) ? new ScopeHidingStartupStep(step) : step;
	}

	private boolean isShared(String name) {
		String bean = BeanFactoryUtils.transformedBeanName(name);
		return !this.beans.containsBeanDefinition(bean)
				|| !UNSHARED.contains(String.valueOf(this.beans.getMergedBeanDefinition(bean).getScope()));
	}

	/** Hides the thread's scopes from a bean that other threads will use. */
	private final class ScopeHidingStartupStep implements StartupStep {

		private final StartupStep step;

		private @Nullable Subscription hidden;

		ScopeHidingStartupStep(StartupStep step) {
			this.step = step;
		}

		@Override
		public StartupStep tag(String key, String value) {
			this.step.tag(key, value);
			if (key.equals("beanName") && this.hidden == null && isShared(value)) {
				this.hidden = BeanCreationApplicationStartup.this.scopes.suspend();
			}
			return this;
		}

		@Override
		public StartupStep tag(String key, Supplier<String> value) {
			this.step.tag(key, value);
			return this;
		}

		@Override
		public void end() {
			if (this.hidden != null) {
				this.hidden.close();
			}
			this.step.end();
		}

		@Override
		public String getName() {
			return this.step.getName();
		}

		@Override
		public long getId() {
			return this.step.getId();
		}

		@Override
		public @Nullable Long getParentId() {
			return this.step.getParentId();
		}

		@Override
		public StartupStep.Tags getTags() {
			return this.step.getTags();
		}

	}

}
