package dev.layeredconfig.internal.beans;

import dev.layeredconfig.ConfigScope;
import dev.layeredconfig.Subscription;
import dev.layeredconfig.internal.live.ThreadScopes;
import io.micrometer.context.ContextRegistry;
import io.micrometer.context.ThreadLocalAccessor;
import org.jspecify.annotations.Nullable;

import org.springframework.util.ObjectUtils;

/** Lets Micrometer's context propagation carry scopes to other threads. */
record ScopeThreadLocalAccessor(ThreadScopes scopes) implements ThreadLocalAccessor<ConfigScope> {

	static Subscription register(ThreadScopes scopes) {
		ContextRegistry.getInstance().registerThreadLocalAccessor(new ScopeThreadLocalAccessor(scopes));
		return () -> ContextRegistry.getInstance().removeThreadLocalAccessor(key(scopes));
	}

	/** The registry is one per JVM, and each configuration has scopes of its own. */
	private static String key(ThreadScopes scopes) {
		return "layered-config.scope." + ObjectUtils.getIdentityHexString(scopes);
	}

	@Override
	public Object key() {
		return key(this.scopes);
	}

	@Override
	public @Nullable ConfigScope getValue() {
		return this.scopes.capture();
	}

	@Override
	public void setValue(ConfigScope scope) {
		this.scopes.resume(scope);
	}

	@Override
	public void setValue() {
		this.scopes.resume(null);
	}

}
