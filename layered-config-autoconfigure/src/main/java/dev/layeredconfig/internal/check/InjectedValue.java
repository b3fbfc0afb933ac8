package dev.layeredconfig.internal.check;

import org.jspecify.annotations.Nullable;

import org.springframework.core.convert.TypeDescriptor;

/**
 * A field or parameter with {@code @Value}.
 *
 * @param text the annotation's text
 * @param place the class and member, for the report
 * @param bean the name of the bean that it belongs to
 */
public record InjectedValue(String text, TypeDescriptor type, String place, String bean, Injector injector) {

	/** How the application's bean factory treats such texts. */
	public interface Injector {

		/**
		 * Tells whether the bean factory gets a text's placeholders from the
		 * {@code Environment} alone, and refuses one that is not set.
		 */
		boolean resolvesAsTheEnvironment(String text);

		/**
		 * Evaluates the expressions in a resolved text, or throws why it cannot.
		 * @return null if they could call the application's code
		 */
		@Nullable Object evaluate(String text);

		/** Converts a result, or throws why it cannot. */
		void convert(Object value, TypeDescriptor type);

	}

}
