package dev.layeredconfig.internal.load;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;

import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.format.Format;
import dev.layeredconfig.internal.key.Spelling;
import dev.layeredconfig.internal.stack.Source;
import dev.layeredconfig.internal.stack.SourceInfo.Role;
import dev.layeredconfig.internal.stack.Value;
import org.jspecify.annotations.Nullable;

import org.springframework.util.StringUtils;

/** Finds the keys that layers and remote imports may not set. */
final class UntrustedKeys {

	private UntrustedKeys() {
	}

	static List<Problem> in(List<Source> sources) {
		List<Problem> problems = new ArrayList<>();
		for (Source source : sources) {
			for (String name : source.role().isTrusted() ? Set.<String>of() : source.contents().keySet()) {
				String refusal = refusal(source, name);
				Value value = (refusal != null) ? source.get(name) : null;
				if (refusal != null && value != null) {
					problems.add(new Problem(Problem.Kind.UNTRUSTED, name, value.origin(), refusal));
				}
			}
		}
		return problems;
	}

	private static @Nullable String refusal(Source source, String name) {
		if (StringUtils.startsWithIgnoreCase(name, "layered") && source.keyOf(name).isSetting()) {
			return "the library's own settings cannot come from " + source.name()
					+ "; set this in a local application file, a LAYERED_CONFIG_ variable or an argument";
		}
		if (source.layer() == null || !StringUtils.startsWithIgnoreCase(name, "spring.")) {
			return null;
		}
		String letters = Spelling.squash(name);
		boolean imported = source.role() == Role.IMPORTED_LAYER;
		if (letters.startsWith("springprofiles") && source.role() != Role.LAYER && !imported) {
			return "profiles decide which files and stores are read, so they cannot come from " + source.name()
					+ "; set them in a variable, an argument or a local layer";
		}
		if (letters.matches("springprofiles\\d*") && isWrittenAsAKey(source.get(name))) {
			return "neither limits a document of " + source.name()
					+ " to a profile nor activates one, as spring.profiles.active does; " + Format.FILE_PER_PROFILE;
		}
		return (!imported && letters.matches("springconfig(import|location|additionallocation|name)\\d*"))
				? "Boot has read its files before any layer loads, so this has no effect in " + source.name()
						+ "; set it in an application file, a plain variable or an argument"
				: null;
	}

	/**
	 * A variable may serve a placeholder, and an empty key is a section that is commented
	 * out.
	 */
	private static boolean isWrittenAsAKey(@Nullable Value value) {
		return value != null && value.entry() != null && !value.entry().isVariable()
				&& !"".equals(value.entry().text());
	}

}
