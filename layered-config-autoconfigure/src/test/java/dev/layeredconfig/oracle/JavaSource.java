package dev.layeredconfig.oracle;

import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.layeredconfig.oracle.Shape.Data;
import dev.layeredconfig.oracle.Shape.Kind;
import dev.layeredconfig.oracle.Shape.MapOf;
import dev.layeredconfig.oracle.Shape.Member;
import dev.layeredconfig.oracle.Shape.OptionalOf;
import dev.layeredconfig.oracle.Shape.Root;
import dev.layeredconfig.oracle.Shape.Sequence;
import dev.layeredconfig.oracle.Shape.TypeVariable;

import org.springframework.util.StringUtils;

/** Writes generated types as a configuration class that nests and enables them. */
final class JavaSource {

	static final String PACKAGE = "generated";

	private static final Pattern DASHED_LETTER = Pattern.compile("-(.)");

	private JavaSource() {
	}

	static String of(String className, List<Root> roots) {
		return """
				package %s;

				import java.math.BigDecimal;
				import java.net.URI;
				import java.time.Duration;
				import java.util.*;
				import org.springframework.boot.context.properties.*;
				import org.springframework.boot.context.properties.bind.*;
				import org.springframework.util.unit.DataSize;

				@EnableConfigurationProperties({ %s })
				public class %s {
				public enum Colour { RED, GREEN, DARK_BLUE }
				%s}
				""".formatted(PACKAGE, join(roots, ", ", (root) -> className + "." + root.type().name() + ".class"),
				className, join(roots, "", (root) -> "\n@ConfigurationProperties(\"" + root.prefix() + "\")\n"
						+ declarations(root.type()).collect(Collectors.joining())));
	}

	static String camelCase(String dashed) {
		return DASHED_LETTER.matcher(dashed).replaceAll((match) -> match.group(1).toUpperCase(Locale.ROOT));
	}

	private static Stream<String> declarations(Shape shape) {
		if (shape instanceof Data data) {
			return Stream.concat(Stream.of(declaration(data)),
					data.members().stream().map(Member::shape).flatMap(JavaSource::declarations));
		}
		if (shape instanceof Sequence sequence) {
			return declarations(sequence.element());
		}
		if (shape instanceof MapOf map) {
			return declarations(map.value());
		}
		if (shape instanceof OptionalOf optional) {
			return declarations(optional.content());
		}
		return (shape instanceof TypeVariable variable) ? declarations(variable.argument()) : Stream.empty();
	}

	private static String declaration(Data data) {
		String name = data.name() + (data.typeArguments().isEmpty() ? "" : "<T>");
		List<Member> members = data.members();
		String parameters = join(members, ", ",
				(member) -> nameAnnotation(member) + defaultValue(member) + typed(member));
		return switch (data.kind()) {
			case RECORD -> "public record %s(%s) {}\n".formatted(name, parameters);
			case CONSTRUCTOR_BOUND -> "public static class %s {\n  %s\n  public %s(%s) { %s }\n}\n".formatted(name,
					join(members, " ", (member) -> "private final " + typed(member) + ";"), data.name(), parameters,
					join(members, " ", (member) -> "this.%1$s = %1$s;".formatted(identifier(member))));
			case JAVA_BEAN ->
				"public static class %s {\n%s}\n".formatted(name, join(members, "", JavaSource::property));
		};
	}

	/** As in Boot's own types, a nested bean or map that is initialized has no setter. */
	private static String property(Member member) {
		String initializer = member.defaulted() ? initializer(member.shape()) : "";
		boolean setter = initializer.isEmpty() || !(member.shape() instanceof Data || member.shape() instanceof MapOf);
		String text = "  %1$sprivate %2$s %3$s%5$s; public %2$s get%4$s() { return %3$s; }"
				+ (setter ? " public void set%4$s(%2$s v) { %3$s = v; }\n" : "\n");
		return text.formatted(nameAnnotation(member), member.shape().java(), identifier(member),
				StringUtils.capitalize(identifier(member)), initializer);
	}

	private static String initializer(Shape shape) {
		if (shape instanceof Scalar scalar) {
			return " = " + scalar.initializer;
		}
		if (shape instanceof Sequence sequence && !sequence.pattern().endsWith("[]")) {
			return sequence.pattern().startsWith("Set") ? " = new LinkedHashSet<>()" : " = new ArrayList<>()";
		}
		if (shape instanceof Data data && data.kind() == Kind.JAVA_BEAN) {
			return " = new " + data.java() + "()";
		}
		if (shape instanceof MapOf) {
			return " = new LinkedHashMap<>()";
		}
		return (shape instanceof OptionalOf) ? " = Optional.empty()" : "";
	}

	private static String defaultValue(Member member) {
		Shape shape = member.shape();
		if (!member.defaulted() || shape instanceof TypeVariable) {
			return "";
		}
		if (shape instanceof Scalar scalar) {
			return "@DefaultValue(\"%s\") ".formatted(scalar.texts.get(0));
		}
		if (shape instanceof Sequence sequence && sequence.element() instanceof Scalar scalar) {
			return "@DefaultValue({ \"%s\", \"%s\" }) ".formatted(scalar.texts.get(1), scalar.texts.get(0));
		}
		return "@DefaultValue ";
	}

	private static String nameAnnotation(Member member) {
		return member.renamed() ? "@Name(\"" + member.key() + "\") " : "";
	}

	private static String typed(Member member) {
		return member.shape().java() + " " + identifier(member);
	}

	private static String identifier(Member member) {
		return camelCase(member.renamed() ? "renamed-" + member.key() : member.key());
	}

	private static <T> String join(List<T> items, String separator, Function<T, String> text) {
		return items.stream().map(text).collect(Collectors.joining(separator));
	}

}
