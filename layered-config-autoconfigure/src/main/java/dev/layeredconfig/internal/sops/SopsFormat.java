package dev.layeredconfig.internal.sops;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.internal.format.IniTreeParser;
import dev.layeredconfig.internal.format.JsonTreeParser;
import dev.layeredconfig.internal.format.SyntaxErrors;
import dev.layeredconfig.internal.format.Text;
import dev.layeredconfig.internal.format.TreeNode.Mapping;
import dev.layeredconfig.internal.format.TreeNode.Member;
import dev.layeredconfig.internal.format.TreeNode.Scalar;
import dev.layeredconfig.internal.format.TreeNode.Style;
import dev.layeredconfig.internal.format.YamlTreeParser;
import dev.layeredconfig.spi.Limits;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

/**
 * The formats of a SOPS file, each with its parser. The sops program calls them stores.
 */
public enum SopsFormat {

	YAML, JSON, DOTENV, INI, BINARY;

	private static final Pattern MAC_LINE = Pattern.compile("\nsops_mac=[^ \t\r\n]*+([ \t]{0,200}+)(\r?)");

	/** Uses the {@code format} option, or else the file name's last known extension. */
	public static SopsFormat of(String fileName, @Nullable String option) {
		if (option != null) {
			SopsFormat format = option.equalsIgnoreCase("binary") ? BINARY : named(option);
			if (format == null) {
				throw new SourceException(Kind.MALFORMED,
						"format=" + option + " is unknown; use yaml, json, dotenv, ini or binary");
			}
			return format;
		}
		String[] parts = fileName.split("\\.", -1);
		for (int i = parts.length - 1; i > 0; i--) {
			SopsFormat format = named(parts[i]);
			if (format != null) {
				return format;
			}
		}
		return BINARY;
	}

	private static @Nullable SopsFormat named(String name) {
		return switch (name.toLowerCase(Locale.ROOT)) {
			case "yaml", "yml" -> YAML;
			case "json" -> JSON;
			case "env", "dotenv" -> DOTENV;
			case "ini" -> INI;
			default -> null;
		};
	}

	/** Returns the name that the sops program uses for this format. */
	public String label() {
		return name().toLowerCase(Locale.ROOT);
	}

	/** Tells whether a top-level key belongs to the metadata. */
	public boolean isMetadata(String key) {
		return (this == DOTENV) ? key.startsWith("sops_") : key.equals("sops");
	}

	String text(byte[] bytes) {
		String text = Text.document(bytes);
		if (this != DOTENV) {
			return text;
		}
		// Trailing white space is data, unless it was added to the sops_mac line too.
		String exact = Text.decode(bytes);
		Matcher mac = MAC_LINE.matcher(exact);
		if (!mac.find()) {
			return text;
		}
		return (mac.group(2).isEmpty() && mac.end() < exact.length() ? exact : text).replace(mac.group(1) + "\n", "\n");
	}

	public List<Mapping> documents(String text, Limits limits) {
		return switch (this) {
			case YAML -> YamlTreeParser.parseWithFastPath(text, limits);
			case JSON, BINARY ->
				(JsonTreeParser.parse(text, limits, true) instanceof Mapping root) ? List.of(root) : List.of();
			case DOTENV -> List.of(dotenv(text, limits));
			case INI -> List.of(IniTreeParser.parse(text, IniTreeParser.Dialect.SOPS, limits));
		};
	}

	private static Mapping dotenv(String text, Limits limits) {
		List<Member> members = new ArrayList<>();
		int end;
		for (int start = 0, number = 1; start < text.length(); start = end + 1, number++) {
			end = text.indexOf('\n', start);
			end = (end < 0) ? text.length() : end;
			String line = text.substring(start, end);
			if (line.isBlank() || line.startsWith("#")) {
				continue;
			}
			int equals = line.indexOf('=');
			if (equals < 0) {
				throw SyntaxErrors.error(text, number,
						"is not NAME=value or a comment; restore the file as sops wrote it");
			}
			Scalar value = new Scalar(line.substring(equals + 1).replace("\\n", "\n"), Style.TEXT, number);
			members.add(new Member(line.substring(0, equals), value, false));
			limits.checkKeys(members.size());
		}
		return new Mapping(members, 1);
	}

}
