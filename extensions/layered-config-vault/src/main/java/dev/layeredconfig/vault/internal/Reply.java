package dev.layeredconfig.vault.internal;

import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.json.JsonFactory;

/**
 * What Vault answered. Where the body is not JSON, every part of it is absent.
 */
final class Reply {

	static final JsonFactory JSON = new JsonFactory();

	private final int status;

	private final byte[] body;

	private final long requestedAt;

	Reply(int status, byte[] body, long requestedAt) {
		this.requestedAt = requestedAt;
		this.status = status;
		this.body = body;
	}

	int status() {
		return this.status;
	}

	/** Gives the {@link System#nanoTime()} at which the request was sent. */
	long requestedAt() {
		return this.requestedAt;
	}

	Reply successful() {
		if (this.status != 200) {
			throw available().refusal();
		}
		return this;
	}

	/** Fails unless a request that has no result was carried out. */
	void accepted() {
		if (this.status / 100 != 2) {
			throw available().refusal();
		}
	}

	/** Fails if the request is worth repeating. */
	Reply available() {
		if (this.status == 429) {
			throw new SourceException(Kind.THROTTLED,
					"throttled by Vault; raise its rate limit quota, or layered-config.timeout");
		}
		// 412 is a replica that has not caught up yet.
		if (this.status >= 500 || this.status == 412) {
			throw new SourceException(Kind.UNREACHABLE, says("errors", "sealed") ? "Vault is sealed; unseal it"
					: "Vault is unavailable (HTTP " + this.status + ")");
		}
		return this;
	}

	private SourceException refusal() {
		if (this.status == 401) {
			return new SourceException(Kind.DENIED,
					"denied (HTTP 401); check that the gateway before Vault passes this path");
		}
		return new SourceException(Kind.MALFORMED, "Vault refuses the request (HTTP " + this.status
				+ "); check the path and layered-config.vault.address");
	}

	/** Tells whether a renewal came too late, which Vault may report as its own fault. */
	boolean isPastMaximumAge() {
		return says("errors", "past the max TTL");
	}

	boolean says(String list, String words) {
		return texts(list).stream().anyMatch((text) -> text.contains(words));
	}

	boolean isEmptyList(String field) {
		return Boolean.TRUE.equals(at(
				(parser) -> parser.currentToken() == JsonToken.START_ARRAY && parser.nextToken() == JsonToken.END_ARRAY,
				field));
	}

	boolean isTrue(String... path) {
		return "true".equals(text(path));
	}

	@Nullable Duration seconds(String... path) {
		String text = text(path);
		return (text != null && text.matches("\\d{1,9}")) ? Duration.ofSeconds(Long.parseLong(text)) : null;
	}

	@Nullable String text(String... path) {
		return at((parser) -> (parser.currentToken().isScalarValue() && parser.currentToken() != JsonToken.VALUE_NULL)
				? parser.getString() : null, path);
	}

	List<String> texts(String... path) {
		List<String> texts = at((parser) -> {
			List<String> found = new ArrayList<>();
			boolean list = parser.currentToken() == JsonToken.START_ARRAY;
			while (list && parser.nextToken() == JsonToken.VALUE_STRING) {
				found.add(parser.getString());
			}
			return found;
		}, path);
		return (texts != null) ? texts : List.of();
	}

	/**
	 * Gives an object as it was sent, so that no number is respelled.
	 */
	byte @Nullable [] object(String... path) {
		return at((parser) -> {
			long start = parser.currentTokenLocation().getByteOffset();
			if (parser.currentToken() != JsonToken.START_OBJECT || start < 0) {
				return null;
			}
			parser.skipChildren();
			return Arrays.copyOfRange(this.body, (int) start, (int) parser.currentLocation().getByteOffset());
		}, path);
	}

	byte @Nullable [] objectWithout(String field, String... path) {
		return at((parser) -> {
			ByteArrayOutputStream bytes = new ByteArrayOutputStream();
			try (JsonGenerator json = JSON.createGenerator(ObjectWriteContext.empty(), bytes)) {
				json.writeStartObject();
				for (String name = parser.nextName(); name != null; name = parser.nextName()) {
					parser.nextToken();
					if (name.equals(field)) {
						parser.skipChildren();
					}
					else {
						json.writeName(name).copyCurrentStructure(parser);
					}
				}
				json.writeEndObject();
			}
			return bytes.toByteArray();
		}, path);
	}

	private <T> @Nullable T at(Function<JsonParser, @Nullable T> reader, String... path) {
		try (JsonParser parser = JSON.createParser(ObjectReadContext.empty(), this.body)) {
			parser.nextToken();
			for (String field : path) {
				if (!enter(parser, field)) {
					return null;
				}
			}
			return reader.apply(parser);
		}
		catch (JacksonException ex) {
			return null;
		}
	}

	private static boolean enter(JsonParser parser, String field) {
		if (parser.currentToken() != JsonToken.START_OBJECT) {
			return false;
		}
		for (String name = parser.nextName(); name != null; name = parser.nextName()) {
			parser.nextToken();
			if (name.equals(field)) {
				return true;
			}
			parser.skipChildren();
		}
		return false;
	}

}
