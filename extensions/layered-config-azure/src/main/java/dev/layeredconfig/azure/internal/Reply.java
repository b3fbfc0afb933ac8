package dev.layeredconfig.azure.internal;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;

import com.azure.json.JsonProviders;
import com.azure.json.JsonReader;
import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

/**
 * A vault's answer, or a part of it. Of an error only codes are passed on, never its
 * text.
 */
record Reply(int status, @Nullable Object json) {

	static Reply parse(int status, byte[] body) {
		try (JsonReader reader = JsonProviders.createReader(body)) {
			reader.nextToken();
			return new Reply(status, reader.readUntyped());
		}
		catch (IOException | RuntimeException ex) {
			return new Reply(status, null);
		}
	}

	Reply at(String field) {
		return new Reply(this.status, (this.json instanceof Map<?, ?> fields) ? fields.get(field) : null);
	}

	boolean is(Object value) {
		return value.equals(this.json);
	}

	Optional<String> optionalText() {
		return (this.json instanceof String text) ? Optional.of(text) : Optional.empty();
	}

	String text() {
		return optionalText().orElseThrow(this::malformed);
	}

	List<Reply> items() {
		if (this.json instanceof List<?> items) {
			return items.stream().map((item) -> new Reply(this.status, item)).toList();
		}
		throw malformed();
	}

	/**
	 * Gives this reply if it is a success.
	 */
	Reply orThrow(String resource, String permission) {
		if (this.status == 200) {
			return this;
		}
		checkAvailable();
		// Only what is said of the very thing asked for can make it absent or disabled.
		String subject = resource.contains("/secrets/") ? "Secret" : resource.contains("/keys/") ? "Key" : null;
		Reply code = at("error").at("code");
		Reply inner = at("error").at("innererror").at("code");
		// A bare 404 comes from a wrong address, and must not pass for a missing secret.
		if (subject != null && code.is(subject + "NotFound")) {
			throw new SourceException(Kind.NOT_FOUND, resource + " was not found");
		}
		if (subject != null && inner.is(subject + "Disabled")) {
			throw new SourceException(Kind.DISABLED, resource + " is disabled; enable it, or use another version");
		}
		if (inner.is("ForbiddenByFirewall") || inner.is("ForbiddenByConnection")) {
			throw new SourceException(Kind.DENIED,
					"denied by the vault's network rules; allow this address, or use its private endpoint");
		}
		if (code.is("BadParameter")) {
			throw new SourceException(Kind.MALFORMED, "the vault rejected the request for " + resource + " as invalid");
		}
		throw switch (this.status) {
			case 401 -> new SourceException(Kind.DENIED,
					"the vault did not accept the token; set layered-config.azure.tenant-id to the vault's tenant");
			case 403 -> new SourceException(Kind.DENIED, "denied; grant " + permission + " on " + resource);
			default -> malformed();
		};
	}

	/** Throws if the vault is busy or down. */
	void checkAvailable() {
		if (this.status == 429) {
			throw new SourceException(Kind.THROTTLED, "throttled by Key Vault; start fewer instances at once");
		}
		if (this.status >= 500 || this.status == 408) {
			throw new SourceException(Kind.UNREACHABLE, "the vault answered HTTP " + this.status);
		}
	}

	SourceException malformed() {
		return new SourceException(Kind.MALFORMED,
				"the reply (HTTP " + this.status + ") is not Key Vault's; check the vault's address");
	}

	@Override
	public String toString() {
		return "HTTP " + this.status;
	}

}
