package dev.layeredconfig.internal.boot;

import dev.layeredconfig.Subscription;
import dev.layeredconfig.internal.application.ApplicationConfig;
import dev.layeredconfig.internal.format.Literals;
import dev.layeredconfig.internal.stack.Stack;
import dev.layeredconfig.internal.stack.Value;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.env.PropertySourceInfo;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.EnumerablePropertySource;

/**
 * The first source in the {@code Environment}. It answers for the calling thread's
 * scopes, and leads from an environment to its configuration. It lists no names, because
 * Boot would cache them across threads.
 */
public final class ScopePropertySource extends EnumerablePropertySource<Object> implements PropertySourceInfo {

	private static final String NAME = "layered-config";

	private volatile @Nullable ApplicationConfig owner;

	private volatile @Nullable Stack incoming;

	ScopePropertySource() {
		super(NAME);
	}

	/** Returns the configuration that an environment has been given, if any. */
	public static @Nullable ApplicationConfig configOf(ConfigurableEnvironment environment) {
		return (environment.getPropertySources().get(NAME) instanceof ScopePropertySource first) ? first.owner : null;
	}

	void serve(ApplicationConfig config) {
		this.owner = config;
	}

	/** Answers from a whole new stack while its sources are put in one by one. */
	Subscription answerFrom(Stack stack) {
		this.incoming = stack;
		return () -> this.incoming = null;
	}

	@Override
	public @Nullable Object getProperty(String name) {
		ApplicationConfig config = this.owner;
		Object scoped = (config != null) ? config.scopes().property(name) : null;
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

}
