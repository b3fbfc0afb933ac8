package dev.layeredconfig.internal.beans;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.application.ApplicationConfig;
import dev.layeredconfig.internal.reference.ReferenceScanner;
import dev.layeredconfig.internal.stack.ReferenceResult;
import dev.layeredconfig.internal.stack.Stack;
import dev.layeredconfig.spi.Entry;

import org.springframework.beans.factory.config.BeanExpressionResolver;
import org.springframework.beans.factory.config.PlaceholderConfigurerSupport;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.core.env.Environment;
import org.springframework.util.PlaceholderResolutionException;

/**
 * Guards {@code @Value}: a <code>#{...}</code> inside a secret is not evaluated, a
 * reference in the annotation itself is refused, and a missing key gives the one report.
 */
final class InjectedValues {

	private static final String OPENING = "#{";

	private InjectedValues() {
	}

	static void install(DefaultListableBeanFactory beans, Environment environment, ApplicationConfig config,
			ContextBeans found, StartCheck start) {
		// Spring adds its default resolver only where there is no other.
		boolean alone = !beans.hasEmbeddedValueResolver()
				&& beans.getBeanNamesForType(PlaceholderConfigurerSupport.class, true, false).length == 0;
		beans.addEmbeddedValueResolver((text) -> {
			refuseReferences(text, environment, config);
			found.noteInjected(text);
			if (!alone && text.contains("${") && !start.hasStarted() && !BeanFactoryInjector.isProbing()) {
				explainIfUnresolved(text, environment, found, start);
			}
			return alone ? environment.resolvePlaceholders(text) : text;
		});
		BeanExpressionResolver expressions = beans.getBeanExpressionResolver();
		if (expressions != null) {
			beans.setBeanExpressionResolver((text, context) -> expressions.evaluate(
					(text != null && text.contains(OPENING) && config.current().peek() != null)
							? escape(text, literalsWithExpressions(config.current().forThread().stack())) : text,
					context));
		}
	}

	/** Spring's own resolver comes next, and would name only this one key. */
	private static void explainIfUnresolved(String text, Environment environment, ContextBeans found,
			StartCheck start) {
		try {
			environment.resolveRequiredPlaceholders(text);
		}
		catch (PlaceholderResolutionException ex) {
			if (found.injectedValues()
				.stream()
				.anyMatch((value) -> value.text().equals(text) && value.injector().resolvesAsTheEnvironment(text))) {
				start.explain((problem) -> problem.key().equals(ex.getPlaceholder())
						|| problem.message().contains("${" + ex.getPlaceholder() + "}"));
			}
		}
	}

	private static void refuseReferences(String text, Environment environment, ApplicationConfig config) {
		ReferenceScanner.replace(text, (inner) -> {
			if (config.services().isReference(inner) && !environment.containsProperty(inner)
					&& !environment.containsProperty(inner.split(":", 2)[0])) {
				String reference = "${" + inner.split("\\|", 2)[0] + "}";
				throw new InvalidConfigException(List.of(new Problem(Problem.Kind.UNRESOLVED, reference, null,
						"references are read only from configuration, not from annotations; put 'my.key: " + reference
								+ "' in application.yml, and inject ${my.key}")));
			}
			return null;
		});
	}

	/**
	 * Returns the literal texts in which Spring would evaluate an expression, longest
	 * first.
	 */
	private static List<String> literalsWithExpressions(Stack stack) {
		return stack.sources()
			.stream()
			.flatMap((source) -> Stream.concat(source.contents().values().stream(),
					source.references().results().values().stream().map(ReferenceResult::entry)))
			.map((value) -> (value instanceof Entry entry && entry.isLiteral()) ? Objects.toString(entry.text(), "")
					: "")
			.filter((text) -> text.contains(OPENING))
			.distinct()
			.sorted(Comparator.comparingInt(String::length).reversed())
			.toList();
	}

	/**
	 * Quotes the openings inside literal values, and leaves real expressions as they are.
	 */
	private static String escape(String text, List<String> literals) {
		StringBuilder result = new StringBuilder();
		int i = 0;
		while (i < text.length()) {
			int at = i;
			String literal = literals.stream().filter((each) -> text.startsWith(each, at)).findFirst().orElse(null);
			i = (literal != null) ? at + literal.length()
					: text.startsWith(OPENING, at) ? endOfExpression(text, at) : at + 1;
			result.append((literal != null) ? literal.replace(OPENING, "#{'#{'}") : text.substring(at, i));
		}
		return result.toString();
	}

	private static int endOfExpression(String text, int start) {
		int depth = 0;
		for (int i = start + 1; i < text.length(); i++) {
			char c = text.charAt(i);
			if (c == '\'' || c == '"') {
				i = Math.max(text.indexOf(c, i + 1), i);
			}
			depth += (c == '{') ? 1 : (c == '}') ? -1 : 0;
			if (depth == 0) {
				return i + 1;
			}
		}
		return text.length();
	}

}
