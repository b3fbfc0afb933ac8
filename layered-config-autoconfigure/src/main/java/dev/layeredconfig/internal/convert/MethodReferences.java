package dev.layeredconfig.internal.convert;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.List;

import org.jspecify.annotations.Nullable;

import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Makes a functional interface of {@code Class#method}.
 */
final class MethodReferences {

	private MethodReferences() {
	}

	static Object resolve(String text, ResolvableType type) {
		List<Method> abstracts = Arrays.stream(type.toClass().getMethods())
			.filter((method) -> Modifier.isAbstract(method.getModifiers()) && !ReflectionUtils.isObjectMethod(method))
			.toList();
		if (!type.toClass().isInterface() || abstracts.size() != 1) {
			throw new RefusedValueException("has @MethodReference, but its type is not a functional interface");
		}
		int hash = text.indexOf('#');
		if (hash < 1) {
			throw new RefusedValueException("must be written com.example.Class#method");
		}
		List<Method> fitting = Arrays.stream(load(text.substring(0, hash)).getMethods())
			.filter((method) -> method.getName().equals(text.substring(hash + 1))
					&& Modifier.isStatic(method.getModifiers()) && fits(method, abstracts.get(0), type))
			.toList();
		if (fitting.size() != 1) {
			throw new RefusedValueException(
					"must name exactly one public static method that fits " + type + ", but names " + fitting.size());
		}
		ReflectionUtils.makeAccessible(fitting.get(0));
		return Proxy.newProxyInstance(ClassUtils.getDefaultClassLoader(), new Class<?>[] { type.toClass() },
				new Call(fitting.get(0), text));
	}

	private static Class<?> load(String name) {
		try {
			return ClassUtils.forName(name, null);
		}
		catch (ClassNotFoundException | LinkageError ex) {
			throw new RefusedValueException("names a class that is not on the class path");
		}
	}

	private static boolean fits(Method method, Method wanted, ResolvableType type) {
		ResolvableType owner = type.as(wanted.getDeclaringClass());
		if (method.getParameterCount() != wanted.getParameterCount()) {
			return false;
		}
		for (int i = 0; i < method.getParameterCount(); i++) {
			Class<?> given = ResolvableType.forType(wanted.getGenericParameterTypes()[i], owner).toClass();
			if (!ClassUtils.isAssignable(method.getParameterTypes()[i], given)) {
				return false;
			}
		}
		return wanted.getReturnType() == void.class || (method.getReturnType() != void.class && ClassUtils.isAssignable(
				ResolvableType.forType(wanted.getGenericReturnType(), owner).toClass(), method.getReturnType()));
	}

	private record Call(Method target, String text) implements InvocationHandler {
		@Override
		public @Nullable Object invoke(Object proxy, Method method, Object[] arguments) throws Throwable {
			if (ReflectionUtils.isEqualsMethod(method)) {
				Object other = arguments[0];
				return other != null && Proxy.isProxyClass(other.getClass())
						&& equals(Proxy.getInvocationHandler(other));
			}
			if (ReflectionUtils.isObjectMethod(method)) {
				return method.invoke(this.text);
			}
			try {
				return method.isDefault() ? InvocationHandler.invokeDefault(proxy, method, arguments)
						: this.target.invoke(null, arguments);
			}
			catch (InvocationTargetException ex) {
				throw ex.getTargetException();
			}
		}

	}

}
