package dev.layeredconfig.internal.beans;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;

import dev.layeredconfig.internal.check.InjectedValue;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.config.BeanExpressionContext;
import org.springframework.beans.factory.config.BeanExpressionResolver;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.convert.TypeDescriptor;
import org.springframework.core.env.Environment;
import org.springframework.expression.Expression;
import org.springframework.expression.ParseException;
import org.springframework.expression.common.CompositeStringExpression;
import org.springframework.expression.common.TemplateParserContext;
import org.springframework.expression.spel.SpelNode;
import org.springframework.expression.spel.ast.Literal;
import org.springframework.expression.spel.ast.Operator;
import org.springframework.expression.spel.ast.PropertyOrFieldReference;
import org.springframework.expression.spel.standard.SpelExpression;
import org.springframework.expression.spel.standard.SpelExpressionParser;

/** Tries a {@code @Value} with a bean factory's own resolvers and converters. */
record BeanFactoryInjector(DefaultListableBeanFactory beans,
		Environment environment) implements InjectedValue.Injector {

	private static final ThreadLocal<@Nullable Boolean> PROBING = new ThreadLocal<>();

	/** Tells whether the text that is being resolved on this thread is only a trial. */
	static boolean isProbing() {
		return PROBING.get() != null;
	}

	@Override
	public boolean resolvesAsTheEnvironment(String text) {
		PROBING.set(true);
		try {
			return Objects.equals(attempt(() -> this.beans.resolveEmbeddedValue(text)),
					attempt(() -> this.environment.resolveRequiredPlaceholders(text)))
					&& attempt(() -> this.beans.resolveEmbeddedValue("${layered-config.never-set}")) == null;
		}
		finally {
			PROBING.remove();
		}
	}

	private static @Nullable String attempt(Supplier<@Nullable String> resolution) {
		try {
			return resolution.get();
		}
		catch (IllegalArgumentException ex) {
			return null;
		}
	}

	@Override
	public @Nullable Object evaluate(String text) {
		BeanExpressionResolver resolver = this.beans.getBeanExpressionResolver();
		return (resolver != null && runsNoCode(text))
				? resolver.evaluate(text, new BeanExpressionContext(this.beans, null)) : null;
	}

	private boolean runsNoCode(String text) {
		try {
			Expression whole = new SpelExpressionParser().parseExpression(text, new TemplateParserContext());
			return Arrays
				.stream((whole instanceof CompositeStringExpression composite) ? composite.getExpressions()
						: new Expression[] { whole })
				.allMatch((part) -> !(part instanceof SpelExpression spel) || runsNoCode(spel.getAST()));
		}
		catch (ParseException ex) {
			return true;
		}
	}

	/** A bare word is what a wrong number becomes. It fails unless it names a bean. */
	private boolean runsNoCode(SpelNode node) {
		return node instanceof Literal
				|| (node instanceof PropertyOrFieldReference word && !this.beans.containsBean(word.getName()))
				|| (node instanceof Operator
						&& IntStream.range(0, node.getChildCount()).allMatch((i) -> runsNoCode(node.getChild(i))));
	}

	@Override
	public void convert(Object value, TypeDescriptor type) {
		// A bean of this name replaces the conversions just before the singletons are
		// made.
		if (this.beans.isConfigurationFrozen()
				|| !this.beans.containsBean(ConfigurableApplicationContext.CONVERSION_SERVICE_BEAN_NAME)) {
			this.beans.getTypeConverter().convertIfNecessary(value, type.getType(), type);
		}
	}

}
