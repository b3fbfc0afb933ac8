package dev.layeredconfig.autoconfigure;

import java.util.List;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.live.LiveConfig;
import dev.layeredconfig.internal.reference.Spans;
import dev.layeredconfig.internal.stack.Secrecy;

import org.springframework.beans.factory.config.BeanExpressionResolver;
import org.springframework.beans.factory.config.PlaceholderConfigurerSupport;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.core.env.Environment;

/** Keeps {@code @Value} from evaluating, printing or silently missing a secret. */
final class InjectedValues {

	private static final String OPENING = "#{";

	private InjectedValues() {
	}

	static void install(DefaultListableBeanFactory beans, Environment environment, LiveConfig config) {
		// Spring adds its default resolver only where there is no other.
		boolean alone = !beans.hasEmbeddedValueResolver()
				&& beans.getBeanNamesForType(PlaceholderConfigurerSupport.class, true, false).length == 0;
		beans.addEmbeddedValueResolver((text) -> {
			refuseReferences(text, environment, config);
			return alone ? environment.resolvePlaceholders(text) : text;
		});
		BeanExpressionResolver expressions = beans.getBeanExpressionResolver();
		if (expressions != null) {
			beans
				.setBeanExpressionResolver(
						(text, context) -> expressions.evaluate(
								(text != null && text.contains(OPENING))
										? escape(text, Secrecy.literalsWithExpressions(config.stack())) : text,
								context));
		}
	}

	private static void refuseReferences(String text, Environment environment, LiveConfig config) {
		Spans.replace(text, (inner) -> {
			if (config.pipeline().claims(inner) && !environment.containsProperty(inner)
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
