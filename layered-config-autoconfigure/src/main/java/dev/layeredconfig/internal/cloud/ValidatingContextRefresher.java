package dev.layeredconfig.internal.cloud;

import java.util.Set;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.Reload;

import org.springframework.cloud.autoconfigure.RefreshAutoConfiguration;
import org.springframework.cloud.context.refresh.ConfigDataContextRefresher;
import org.springframework.cloud.context.scope.refresh.RefreshScope;
import org.springframework.context.ConfigurableApplicationContext;

/**
 * Serves {@code /actuator/refresh} and the bus. Spring Cloud's own refresher would change
 * the environment before anything is validated.
 */
public final class ValidatingContextRefresher extends ConfigDataContextRefresher {

	private final RefreshFollower follower;

	public ValidatingContextRefresher(ConfigurableApplicationContext context, RefreshFollower follower) {
		super(context, context.getBeanProvider(RefreshScope.class).getIfUnique(RefreshScope::new),
				new RefreshAutoConfiguration.RefreshProperties());
		this.follower = follower;
	}

	/** Unsynchronized, so that calls at the same time share one reload. */
	@Override
	@SuppressWarnings("UnsynchronizedOverridesSynchronized")
	public Set<String> refresh() {
		Reload reload = this.follower.refresh();
		if (!reload.applied()) {
			if (calledByTheBus()) {
				return Set.of();
			}
			throw new InvalidConfigException(reload.problems());
		}
		return reload.changedKeys();
	}

	/**
	 * An exception would keep the sender's event from the other instances, and have a
	 * receiver's delivered again. The report is in the log either way.
	 */
	private static boolean calledByTheBus() {
		return StackWalker.getInstance()
			.walk((frames) -> frames
				.anyMatch((frame) -> frame.getClassName().startsWith("org.springframework.cloud.bus.")));
	}

	@Override
	public Set<String> refreshEnvironment() {
		return refresh();
	}

	@Override
	protected void updateEnvironment() {
		refresh();
	}

}
