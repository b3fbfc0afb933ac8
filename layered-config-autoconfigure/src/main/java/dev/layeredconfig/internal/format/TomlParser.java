package dev.layeredconfig.internal.format;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.internal.format.TreeNode.Mapping;
import dev.layeredconfig.internal.format.TreeNode.Member;
import dev.layeredconfig.internal.format.TreeNode.Scalar;
import dev.layeredconfig.internal.format.TreeNode.Sequence;
import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.Limits;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.dataformat.toml.TomlFactory;

/**
 * Parses TOML 1.0. This is the only class that links to the optional TOML library.
 */
final class TomlParser {

	private static final int MOST_ZEROS = 40;

	/** The time that a conversion takes grows with the square of a number's length. */
	private static final int LONGEST_CONVERTED = 1000;

	private static final Pattern DECIMAL = Pattern
		.compile("[+-]?(0|[1-9][\\d_]*+)(\\.\\d[\\d_]*+)?([eE][+-]?\\d[\\d_]*+)?");

	private static final Pattern OTHER_BASE = Pattern
		.compile("0x\\p{XDigit}[\\p{XDigit}_]*+|0o[0-7][0-7_]*+|0b[01][01_]*+");

	private static final Pattern STRAY_UNDERSCORE = Pattern.compile("_(?!\\d)");

	private static final String TIME = "\\d\\d:\\d\\d:\\d\\d(\\.\\d++)?";

	private static final Pattern DATE_OR_TIME = Pattern
		.compile("\\d{4}-\\d\\d-\\d\\d([Tt ]" + TIME + "([Zz]|[+-]\\d\\d:\\d\\d)?)?|" + TIME);

	private final String name;

	private final Limits limits;

	private final Consumer<String> warnings;

	private final TomlScanner scanner;

	private long keyCharacters;

	private TomlParser(String name, Limits limits, Consumer<String> warnings, TomlScanner scanner) {
		this.name = name;
		this.limits = limits;
		this.warnings = warnings;
		this.scanner = scanner;
	}

	static List<Entry> parse(String name, String text, Limits limits, Consumer<String> warnings) {
		TomlScanner scanner = new TomlScanner(text, limits, TomlParser::spelling);
		try (JsonParser parser = new TomlFactory().createParser(ObjectReadContext.empty(),
				scanner.withQuotedValues())) {
			TreeNode root = JsonTreeParser.read(parser, limits, true, TomlParser::text);
			return TreeFlattener.entries(name,
					List.of(new TomlParser(name, limits, warnings, scanner).located(root, "", 1)), limits,
					TomlParser::refuseCollision);
		}
		catch (JacksonException | NumberFormatException ex) {
			int line = (ex instanceof JacksonException located) ? JsonTreeParser.line(located.getLocation()) : 1;
			throw SyntaxErrors.error(text, line, "is not valid TOML 1.0; look for a repeated key, text without quotes, "
					+ "a single backslash in double quotes, or a number with a leading zero or decimal comma");
		}
	}

	private static void refuseCollision(String collision) {
		throw new SourceException(Kind.CONFLICT, collision);
	}

	private static String text(JsonParser parser) {
		if (parser.currentToken().isNumeric()) {
			throw new NumberFormatException("The scanner quotes every valid number");
		}
		return parser.getString();
	}

	/** Gives each node the line of its key. */
	private TreeNode located(TreeNode node, String path, int outerLine) {
		int line = Objects.requireNonNullElse(this.scanner.lineOf(path), outerLine);
		if (isLeaf(node)) {
			this.keyCharacters += path.length();
			TreeFlattener.checkKeyCharacters(this.keyCharacters, this.limits);
		}
		if (node instanceof Mapping table) {
			List<Member> members = new ArrayList<>();
			for (Member member : table.members()) {
				members.add(new Member(member.key(),
						located(member.value(), path + TomlScanner.SEPARATOR + member.key(), line), false));
			}
			return new Mapping(keptApart(members, line), line);
		}
		if (node instanceof Sequence array) {
			List<TreeNode> items = new ArrayList<>();
			for (TreeNode item : array.items()) {
				items.add(located(item, path + TomlScanner.SEPARATOR + items.size(), line));
			}
			return new Sequence(items, line);
		}
		Scalar scalar = (Scalar) node;
		return new Scalar(scalar.text(), scalar.style(), line);
	}

	private static boolean isLeaf(TreeNode node) {
		return (node instanceof Mapping table) ? table.members().isEmpty()
				: !(node instanceof Sequence array) || array.items().isEmpty();
	}

	/**
	 * Brackets {@code "a.b"} if {@code a.b} stands beside it: TOML's two keys would be
	 * one in Spring Boot. Elsewhere the dots separate segments, as they do in YAML.
	 */
	private List<Member> keptApart(List<Member> members, int line) {
		if (members.stream().noneMatch(TomlParser::hasDots)) {
			return members;
		}
		Map<String, Long> uses = members.stream()
			.flatMap((member) -> flattened(member, line))
			.collect(Collectors.groupingBy(Entry::key, Collectors.counting()));
		List<Member> apart = new ArrayList<>();
		for (Member member : members) {
			Entry shared = hasDots(member)
					? flattened(member, line).filter((entry) -> uses.getOrDefault(entry.key(), 0L) > 1)
						.findFirst()
						.orElse(null)
					: null;
			if (shared != null) {
				this.warnings.accept(shared.origin() + " has a quoted key with dots that is also written without "
						+ "quotes, so it is read in brackets, as in [a.b]; remove one of the two if they mean the same");
			}
			apart.add((shared != null) ? new Member("[" + member.key() + "]", member.value(), false) : member);
		}
		return apart;
	}

	private static boolean hasDots(Member member) {
		return member.key().contains(".") && !member.key().contains("[");
	}

	private Stream<Entry> flattened(Member member, int line) {
		return TreeFlattener.entries(this.name, List.of(new Mapping(List.of(member), line)), this.limits).stream();
	}

	/** Spells a number or time as Java parses it; gives null for anything else. */
	private static @Nullable String spelling(String bare) {
		if (DECIMAL.matcher(bare).matches()) {
			return STRAY_UNDERSCORE.matcher(bare).find() ? null : decimal(bare.replace("_", ""));
		}
		if (OTHER_BASE.matcher(bare).matches()) {
			int radix = bare.startsWith("0x") ? 16 : bare.startsWith("0o") ? 8 : 2;
			return (bare.contains("__") || bare.endsWith("_") || bare.length() > LONGEST_CONVERTED) ? null
					: new BigInteger(bare.substring(2).replace("_", ""), radix).toString();
		}
		return switch (bare) {
			case "inf", "+inf" -> "Infinity";
			case "-inf" -> "-Infinity";
			case "nan", "+nan", "-nan" -> "NaN";
			default -> DATE_OR_TIME.matcher(bare).matches() ? bare.toUpperCase(Locale.ROOT).replace(' ', 'T') : null;
		};
	}

	private static String decimal(String written) {
		String sign = (written.startsWith("-") && !written.equals("-0")) ? "-" : "";
		String digits = (written.startsWith("-") || written.startsWith("+")) ? written.substring(1) : written;
		if (digits.length() > LONGEST_CONVERTED || !digits.toLowerCase(Locale.ROOT).contains("e")) {
			return sign + digits;
		}
		try {
			BigDecimal number = new BigDecimal(digits);
			return sign + ((Math.abs((long) number.scale()) <= MOST_ZEROS) ? number.toPlainString() : number);
		}
		catch (NumberFormatException exponentTooLarge) {
			return sign + digits;
		}
	}

}
