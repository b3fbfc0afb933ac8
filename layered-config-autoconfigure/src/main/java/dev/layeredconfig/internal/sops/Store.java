package dev.layeredconfig.internal.sops;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.internal.format.IniTree;
import dev.layeredconfig.internal.format.JsonTree;
import dev.layeredconfig.internal.format.Node.Mapping;
import dev.layeredconfig.internal.format.Node.Member;
import dev.layeredconfig.internal.format.Node.Scalar;
import dev.layeredconfig.internal.format.Node.Style;
import dev.layeredconfig.internal.format.Syntax;
import dev.layeredconfig.internal.format.Text;
import dev.layeredconfig.internal.format.YamlTree;
import dev.layeredconfig.spi.Limits;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

/**
 * The layouts of a SOPS file, which sops calls stores.
 */
enum Store {

	YAML, JSON, DOTENV, INI, BINARY;

	private static final Pattern MAC_LINE = Pattern.compile("\nsops_mac=[^ \t\r\n]*+([ \t]{0,200}+)(\r?)");

	/** Chooses by the option, else by the name's last known extension. */
	static Store of(String fileName, @Nullable String format) {
		if (format != null) {
			Store store = format.equalsIgnoreCase("binary") ? BINARY : named(format);
			if (store == null) {
				throw new SourceException(Kind.MALFORMED,
						"format=" + format + " is unknown; use yaml, json, dotenv, ini or binary");
			}
			return store;
		}
		String[] parts = fileName.split("\\.", -1);
		for (int i = parts.length - 1; i > 0; i--) {
			Store store = named(parts[i]);
			if (store != null) {
				return store;
			}
		}
		return BINARY;
	}

	private static @Nullable Store named(String name) {
		return switch (name.toLowerCase(Locale.ROOT)) {
			case "yaml", "yml" -> YAML;
			case "json" -> JSON;
			case "env", "dotenv" -> DOTENV;
			case "ini" -> INI;
			default -> null;
		};
	}

	/** Gives the name that the sops program has for this store. */
	String label() {
		return name().toLowerCase(Locale.ROOT);
	}

	String text(byte[] bytes) {
		String text = Text.document(bytes);
		if (this != DOTENV) {
			return text;
		}
		// White space that ends a clear value is data, unless sops' own lines have it
		// too.
		String exact = Text.decode(bytes);
		Matcher mac = MAC_LINE.matcher(exact);
		if (!mac.find()) {
			return text;
		}
		return (mac.group(2).isEmpty() && mac.end() < exact.length() ? exact : text).replace(mac.group(1) + "\n", "\n");
	}

	List<Mapping> documents(String text, Limits limits) {
		return switch (this) {
			case YAML -> YamlTree.parseRegular(text, limits);
			case JSON, BINARY ->
				(JsonTree.parse(text, limits, true) instanceof Mapping root) ? List.of(root) : List.of();
			case DOTENV -> List.of(dotenv(text, limits));
			case INI -> List.of(IniTree.parse(text, IniTree.Dialect.SOPS, limits));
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
				throw Syntax.error(number, "is not NAME=value or a comment; restore the file as sops wrote it");
			}
			Scalar value = new Scalar(line.substring(equals + 1).replace("\\n", "\n"), Style.TEXT, number);
			members.add(new Member(line.substring(0, equals), value, false));
			limits.checkKeys(members.size());
		}
		return new Mapping(members, 1);
	}

}
