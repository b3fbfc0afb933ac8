package dev.layeredconfig.internal.stack;

import java.util.function.Function;

import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.internal.format.Literals;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.env.PropertySourceInfo;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.EnumerablePropertySource;

/**
 * The first source in the {@code Environment}. It lists no names, because Boot would
 * cache them across threads, and answers only for a thread's scopes and during a swap.
 */
public final class Front extends EnumerablePropertySource<Object> implements PropertySourceInfo {

	static final String NAME = "layered-config";

	private volatile @Nullable LayeredConfig owner;

	private volatile Function<String, @Nullable Object> scopes = (name) -> null;

	private volatile @Nullable Stack incoming;

	Front() {
		super(NAME);
	}

	/** Gives the configuration that an environment has been given, if any. */
	public static @Nullable LayeredConfig owner(ConfigurableEnvironment environment) {
		return (environment.getPropertySources().get(NAME) instanceof Front front) ? front.owner : null;
	}

	public void serve(LayeredConfig config, Function<String, @Nullable Object> scoped) {
		this.owner = config;
		this.scopes = scoped;
	}

	/** Answers from a whole new stack while its sources are put in one by one. */
	void cover(@Nullable Stack stack) {
		this.incoming = stack;
	}

	@Override
	public @Nullable Object getProperty(String name) {
		Object scoped = this.scopes.apply(name);
		Stack stack = this.incoming;
		Value value = (scoped == null && stack != null) ? stack.lookUp(name) : null;
		if (value != null) {
			return (value.level().source() instanceof Rewritten) ? value.level().source().getProperty(value.key())
					: value.raw();
		}
		return (scoped != null) ? scoped : Literals.answer(name);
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
