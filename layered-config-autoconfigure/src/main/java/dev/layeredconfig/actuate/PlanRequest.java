package dev.layeredconfig.actuate;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.io.JsonStringEncoder;
import tools.jackson.core.json.JsonFactory;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.actuate.endpoint.web.PathMappedEndpoints;
import org.springframework.http.MediaType;

/**
 * Lets a request for a plan give {@code overrides} as a JSON object. Boot reads the body
 * of every operation as a map of strings, so the object is put into a string first.
 */
record PlanRequest(ObjectProvider<PathMappedEndpoints> endpoints) {

	/** Tells the actuator's handlers from an application's own controllers. */
	static final String BOOT_PACKAGE = "org.springframework.boot";

	private static final String BYTE_ORDER_MARK = "\uFEFF";

	/** Tells whether a path, with any base path before it, asks for a plan. */
	boolean isAt(String path) {
		return path.endsWith("/plan")
				&& this.endpoints.stream().anyMatch((each) -> path.endsWith(each.getPath(LayersEndpoint.ID) + "/plan"));
	}

	/** Returns any other body unchanged, for Boot to read or refuse. */
	static byte[] withOverridesAsText(byte[] body, @Nullable MediaType type) {
		Charset charset = (type != null && type.getCharset() != null) ? type.getCharset() : StandardCharsets.UTF_8;
		try {
			// Unlike new String(...), this does not replace bytes that it cannot read.
			String text = charset.newDecoder().decode(ByteBuffer.wrap(body)).toString();
			String changed = withOverridesAsText(text.startsWith(BYTE_ORDER_MARK) ? text.substring(1) : text);
			return (changed != null) ? changed.getBytes(charset) : body;
		}
		catch (CharacterCodingException | JacksonException ex) {
			return body;
		}
	}

	private static @Nullable String withOverridesAsText(String text) {
		try (JsonParser json = new JsonFactory().createParser(ObjectReadContext.empty(), text.toCharArray())) {
			json.nextToken();
			for (String name = json.nextName(); name != null; name = json.nextName()) {
				JsonToken value = json.nextToken();
				int start = (int) json.currentTokenLocation().getCharOffset();
				json.skipChildren();
				if (name.equals("overrides") && value.isStructStart()) {
					int end = (int) json.currentLocation().getCharOffset();
					StringBuilder changed = new StringBuilder(text.substring(0, start)).append('"');
					JsonStringEncoder.getInstance().quoteAsString(text.substring(start, end), changed);
					return changed + "\"" + text.substring(end);
				}
			}
			return null;
		}
	}

}
