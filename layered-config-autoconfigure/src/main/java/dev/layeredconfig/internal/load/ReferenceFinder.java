package dev.layeredconfig.internal.load;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;

import dev.layeredconfig.internal.format.Literals;
import dev.layeredconfig.internal.reference.Extensions;
import dev.layeredconfig.internal.reference.ReferenceScanner;
import dev.layeredconfig.internal.stack.Source;
import dev.layeredconfig.internal.stack.SourceInfo;
import dev.layeredconfig.internal.stack.SourceInfo.Role;
import dev.layeredconfig.internal.stack.Stack;

/**
 * Finds the references in a stack's values, and replaces each by a placeholder for an id.
 *
 * @param found takes the references, by id
 */
record ReferenceFinder(LoadSession session, Stack stack, Map<String, PendingReference> found) {

	/** Returns a source's values that hold references, rewritten, by key. */
	Map<String, String> rewrite(Source source) {
		Map<String, String> rewritten = new HashMap<>();
		source.templates().forEach((key, text) -> {
			String replaced = rewrite(respell(text), source.info(), 0);
			if (!replaced.equals(text)) {
				rewritten.put(key, replaced);
			}
		});
		return rewritten;
	}

	/** Spring would read Spring Cloud GCP's older {@code sm://db} as the text "//db". */
	private String respell(String text) {
		if (!text.contains("${sm://") || !this.session.services.extensions().serves("gcp-sm")) {
			return text;
		}
		return Pattern.compile("(?<!\\\\)\\$\\{sm://(?=([^}]*))")
			.matcher(text)
			.replaceAll((old) -> isAnswered("sm://" + old.group(1)) ? "$0" : "\\${sm@");
	}

	private String rewrite(String text, SourceInfo holder, int depth) {
		return ReferenceScanner.replace(text,
				(inner) -> (depth < this.session.limits().depth() && isOurs(inner, holder))
						? "${" + idOf(rewrite(inner, holder, depth + 1), holder.role() == Role.REMOTE) + "}" : null);
	}

	private boolean isOurs(String inner, SourceInfo holder) {
		String scheme = Objects.requireNonNull(ReferenceScanner.scheme(inner, 0));
		Extensions extensions = this.session.services.extensions();
		if (extensions.claims(scheme)) {
			return extensions.serves(scheme) || !isAnswered(inner);
		}
		// An unknown scheme is likely a slip, but shells export things like ${name@Q}.
		return this.session.configured && !holder.variables() && !isAnswered(inner);
	}

	/** Tells whether another library's source answers a placeholder. */
	private boolean isAnswered(String inner) {
		return this.stack.sources()
			.stream()
			.anyMatch((source) -> source.get(inner) != null || source.get(inner.split(":", 2)[0]) != null);
	}

	/** The id follows from the text, so that it means the same in every generation. */
	private String idOf(String written, boolean remote) {
		String id = Literals.PREFIX + (remote ? "remote-" : "reference-") + Integer.toHexString(written.hashCode());
		while (!this.found.computeIfAbsent(id, (absent) -> new PendingReference(written, remote)).written
			.equals(written)) {
			id += "x";
		}
		return id;
	}

}
