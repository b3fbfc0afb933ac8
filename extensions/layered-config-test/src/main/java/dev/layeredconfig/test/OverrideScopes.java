package dev.layeredconfig.test;

import java.lang.reflect.Method;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;

import dev.layeredconfig.ConfigScope;
import dev.layeredconfig.LayeredConfig;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.DynamicTestInvocationContext;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.InvocationInterceptor;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;

import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.test.context.junit.jupiter.SpringExtension;

/**
 * Opens a scope around each call into a test. Before and after callbacks would miss a
 * test that JUnit runs on another thread, as it does for timeouts and dynamic tests.
 */
final class OverrideScopes implements InvocationInterceptor {

	@Override
	public void interceptBeforeEachMethod(Invocation<@Nullable Void> invocation,
			ReflectiveInvocationContext<Method> method, ExtensionContext context) throws Throwable {
		proceed(invocation, context);
	}

	@Override
	public void interceptTestMethod(Invocation<@Nullable Void> invocation, ReflectiveInvocationContext<Method> method,
			ExtensionContext context) throws Throwable {
		proceed(invocation, context);
	}

	@Override
	public void interceptTestTemplateMethod(Invocation<@Nullable Void> invocation,
			ReflectiveInvocationContext<Method> method, ExtensionContext context) throws Throwable {
		proceed(invocation, context);
	}

	@Override
	public <T extends @Nullable Object> T interceptTestFactoryMethod(Invocation<T> invocation,
			ReflectiveInvocationContext<Method> method, ExtensionContext context) throws Throwable {
		return proceed(invocation, context);
	}

	@Override
	public void interceptDynamicTest(Invocation<@Nullable Void> invocation, DynamicTestInvocationContext test,
			ExtensionContext context) throws Throwable {
		ExtensionContext factory = context;
		while (factory.getTestMethod().isEmpty()) {
			factory = factory.getParent().orElseThrow();
		}
		proceed(invocation, factory);
	}

	@Override
	public void interceptAfterEachMethod(Invocation<@Nullable Void> invocation,
			ReflectiveInvocationContext<Method> method, ExtensionContext context) throws Throwable {
		proceed(invocation, context);
	}

	private static <T extends @Nullable Object> T proceed(Invocation<T> invocation, ExtensionContext context)
			throws Throwable {
		Map<String, String> values = new LinkedHashMap<>();
		declared(context).forEach((override) -> values.putAll(Pairs.of(ConfigOverride.class, override.value())));
		// By the environment, since a slice has no LayeredConfig bean of its own accord.
		LayeredConfig config = LayeredConfig.of(SpringExtension.getApplicationContext(context).getEnvironment());
		try (ConfigScope scope = config.override(values)) {
			return invocation.proceed();
		}
	}

	/** Gives the annotations that apply, the farthest first. */
	private static Deque<ConfigOverride> declared(ExtensionContext context) {
		Deque<ConfigOverride> found = new ArrayDeque<>();
		for (ExtensionContext each = context; each != null; each = each.getParent().orElse(null)) {
			each.getElement()
				.ifPresent((element) -> MergedAnnotations.from(element, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY)
					.stream(ConfigOverride.class)
					.forEach((annotation) -> found.addFirst(annotation.synthesize())));
		}
		return found;
	}

}
