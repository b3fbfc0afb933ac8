package dev.layeredconfig.internal.boot;

import java.util.function.Predicate;

import dev.layeredconfig.Subscription;
import dev.layeredconfig.internal.application.ApplicationConfig;
import dev.layeredconfig.internal.format.Literals;
import dev.layeredconfig.internal.stack.Stack;
import dev.layeredconfig.internal.stack.Value;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.env.PropertySourceInfo;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.PropertySource;

/**
 * The first source in the {@code Environment}. It answers for the calling thread's
 * scopes, and leads from an environment to its configuration. It lists no names, because
 * Boot would cache them across threads.
 */
public final class ScopePropertySource extends EnumerablePropertySource<Object> implements PropertySourceInfo {

	static final String NAME = "layered-config";

	/**
	 * A property, so that the configuration is found even if a library has wrapped this
	 * source.
	 */
	private static final String OWNER = Literals.PREFIX + "owner";

	private volatile @Nullable Owner owner;

	private volatile @Nullable Stack incoming;

	ScopePropertySource() {
		super(NAME);
	}

	/**
	 * Returns the configuration that an environment has been given, if any. One that it
	 * only inherited by a merge does not count.
	 */
	public static @Nullable ApplicationConfig configOf(ConfigurableEnvironment environment) {
		PropertySource<?> source = environment.getPropertySources().get(NAME);
		return (source != null && source.getProperty(OWNER) instanceof Owner owner && owner.isFor().test(environment))
				? owner.config() : null;
	}

	void serve(ApplicationConfig config, Predicate<ConfigurableEnvironment> isFor) {
		this.owner = new Owner(config, isFor);
	}

	/** Answers from a whole new stack while its sources are put in one by one. */
	Subscription answerFrom(Stack stack) {
		this.incoming = stack;
		return () -> this.incoming = null;
	}

	@Override
	public @Nullable Object getProperty(String name) {
		Owner known = this.owner;
		if (name.equals(OWNER)) {
			return known;
		}
		Object scoped = (known != null) ? known.config().current().property(name) : null;
		Stack stack = this.incoming;
		Value value = (scoped == null && stack != null) ? stack.lookUp(name) : null;
		return (scoped != null) ? scoped : (value != null) ? value.served() : Literals.answer(name);
	}

	@Override
	public boolean containsProperty(String name) {
		return getProperty(name) != null;
	}

	@Override
	public String[] getPropertyNames() {
		return new String[0];
	}

	@Override
	public boolean isImmutable() {
		return true;
	}

	private record Owner(ApplicationConfig config, Predicate<ConfigurableEnvironment> isFor) {
	}

}
