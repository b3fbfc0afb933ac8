package dev.layeredconfig.vault.internal;

import java.io.ByteArrayOutputStream;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.StringJoiner;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.Secret;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.ObjectWriteContext;

/**
 * A call to Vault's API.
 *
 * @param path what follows {@code /v1/}, not encoded
 * @param query empty, or from the question mark on
 * @param body JSON to post; null to get
 * @param issuesSecret whether each repetition would leave another secret behind
 */
record Request(String path, String query, @Nullable Secret body, boolean issuesSecret) {

	static Request get(String path, String query) {
		return new Request(clean(path), query, null, false);
	}

	static Request issue(String path) {
		return new Request(clean(path), "", null, true);
	}

	static Request post(String path, Map<String, String> fields) {
		ByteArrayOutputStream body = new ByteArrayOutputStream();
		try (JsonGenerator json = Reply.JSON.createGenerator(ObjectWriteContext.empty(), body)) {
			json.writeStartObject();
			fields.forEach(json::writeStringProperty);
			json.writeEndObject();
		}
		return new Request(clean(path), "", Secret.of(body.toByteArray()), false);
	}

	/**
	 * Drops spare slashes, and refuses a path that would lead somewhere else.
	 */
	static String clean(String path) {
		StringJoiner clean = new StringJoiner("/");
		for (String segment : path.split("/")) {
			if (segment.equals(".") || segment.equals("..")) {
				throw new SourceException(Kind.MALFORMED, "a Vault path may not have . or .. as a segment");
			}
			if (!segment.isEmpty()) {
				clean.add(segment);
			}
		}
		return clean.toString();
	}

	String target() {
		return "/v1/" + URLEncoder.encode(this.path, StandardCharsets.UTF_8).replace("%2F", "/").replace("+", "%20")
				+ this.query;
	}

}
