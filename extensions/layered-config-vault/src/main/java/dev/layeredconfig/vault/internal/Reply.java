package dev.layeredconfig.vault.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.json.JsonFactory;

/**
 * What Vault answered. Where the body is not JSON, every part of it is absent.
 */
final class Reply {

	static final JsonFactory JSON = new JsonFactory();

	private final int status;

	private final byte[] body;

	Reply(int status, byte[] body) {
		this.status = status;
		this.body = body;
	}

	int status() {
		return this.status;
	}

	Reply successful() {
		if (this.status == 200) {
			return this;
		}
		if (this.status == 429) {
			throw new SourceException(Kind.THROTTLED,
					"throttled by Vault; raise its rate limit quota, or layered-config.timeout");
		}
		// 412 is a replica that has not caught up yet.
		if (this.status >= 500 || this.status == 412) {
			throw new SourceException(Kind.UNREACHABLE, says("errors", "sealed") ? "Vault is sealed; unseal it"
					: "Vault is unavailable (HTTP " + this.status + ")");
		}
		throw new SourceException(Kind.MALFORMED, "Vault refuses the request (HTTP " + this.status
				+ "); check the path and layered-config.vault.address");
	}

	boolean says(String list, String words) {
		return texts(list).stream().anyMatch((text) -> text.contains(words));
	}

	boolean has(String field) {
		return at((parser) -> true, field) != null;
	}

	@Nullable String text(String... path) {
		return at((parser) -> (parser.currentToken().isScalarValue() && parser.currentToken() != JsonToken.VALUE_NULL)
				? parser.getString() : null, path);
	}

	List<String> texts(String... path) {
		List<String> texts = at((parser) -> {
			List<String> found = new ArrayList<>();
			while (parser.currentToken() != JsonToken.VALUE_NULL && parser.nextToken() == JsonToken.VALUE_STRING) {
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
