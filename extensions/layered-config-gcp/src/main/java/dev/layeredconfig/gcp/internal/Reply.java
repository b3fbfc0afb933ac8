package dev.layeredconfig.gcp.internal;

import java.util.Base64;
import java.util.List;
import java.util.regex.Pattern;
import java.util.zip.CRC32C;

import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.spi.SourceException;

/**
 * A Google API's answer. Of an error only codes are passed on, never its text.
 */
final class Reply {

	private static final Pattern VERSION_STATE = Pattern
		.compile("(?i)Secret ?Version \\S+ is in (DISABLED|DESTROYED) state");

	private static final Pattern ANOTHER_RESOURCE = Pattern.compile("(?i)project|location|key|kms");

	private final int status;

	private final JsonElement json;

	Reply(int status, String body) {
		this(status, parse(body));
	}

	private Reply(int status, JsonElement json) {
		this.status = status;
		this.json = json;
	}

	private static JsonElement parse(String body) {
		try {
			return JsonParser.parseString(body);
		}
		catch (JsonParseException ex) {
			return JsonNull.INSTANCE;
		}
	}

	Reply at(String field) {
		JsonElement value = this.json.isJsonObject() ? this.json.getAsJsonObject().get(field) : null;
		return new Reply(this.status, (value != null) ? value : JsonNull.INSTANCE);
	}

	String text(String field) {
		JsonElement value = at(field).json;
		return value.isJsonPrimitive() ? value.getAsString() : "";
	}

	List<Reply> list(String field) {
		JsonElement value = at(field).json;
		return value.isJsonArray()
				? value.getAsJsonArray().asList().stream().map((item) -> new Reply(this.status, item)).toList()
				: List.of();
	}

	/**
	 * Decodes a base64 field, and verifies the checksum that comes beside it.
	 */
	byte[] bytes(String field) {
		if (!this.json.isJsonObject()) {
			throw malformed();
		}
		try {
			byte[] bytes = Base64.getDecoder().decode(text(field));
			String expected = text(field + "Crc32c");
			if (!expected.isEmpty() && !expected.equals(checksum(bytes))) {
				throw new SourceException(Kind.TAMPERED,
						"the value does not match its CRC32C checksum; it was damaged on the way");
			}
			return bytes;
		}
		catch (IllegalArgumentException ex) {
			throw malformed();
		}
	}

	static String checksum(byte[] bytes) {
		CRC32C crc = new CRC32C();
		crc.update(bytes);
		return Long.toString(crc.getValue());
	}

	/**
	 * Gives this reply if it is a success. A rejected token is dropped, so that the next
	 * load gets a new one.
	 */
	Reply orThrow(String resource, String permission, Login login) {
		if (this.status == 200 && this.json.isJsonObject()) {
			return this;
		}
		if (this.status == 401) {
			login.forget();
			throw new SourceException(Kind.DENIED, "Google did not accept the token; check the credentials");
		}
		String code = at("error").text("status");
		if (this.status == 403) {
			throw new SourceException(Kind.DENIED, denial(resource, permission));
		}
		// A bare 404 comes from a wrong address, and must not pass for a missing secret.
		if (code.equals("NOT_FOUND")) {
			throw notFound(resource);
		}
		if (code.equals("FAILED_PRECONDITION")) {
			throw unusable(resource);
		}
		if (code.equals("INVALID_ARGUMENT")) {
			throw new SourceException(Kind.MALFORMED, "Google rejected the request for " + resource + " as invalid");
		}
		if (this.status == 429) {
			throw new SourceException(Kind.THROTTLED, "throttled by Google; check the project's quota");
		}
		throw (this.status >= 500 || this.status == 408)
				? new SourceException(Kind.UNREACHABLE, "Google answered HTTP " + this.status) : malformed();
	}

	/** A missing project, location or encryption key is no missing secret. */
	private SourceException notFound(String resource) {
		String text = at("error").text("message");
		boolean blamesAnother = !text.startsWith("Secret ")
				&& ANOTHER_RESOURCE.matcher(text.replaceAll("projects/\\S*secrets/\\S*", "")).find();
		if (isKey(resource) || (resource.contains("/secrets/") && !blamesAnother)) {
			return new SourceException(Kind.NOT_FOUND, resource + " was not found");
		}
		return new SourceException(Kind.INVALID, "Google does not know the project, location or encryption key of "
				+ resource + "; check that they exist");
	}

	/** Only the message tells a disabled version from a fault of the customer's key. */
	private SourceException unusable(String resource) {
		String text = at("error").text("message");
		if (isKey(resource) || VERSION_STATE.matcher(text).lookingAt()) {
			return new SourceException(Kind.DISABLED, resource + " is " + (text.contains("DESTROY")
					? "destroyed; use another version" : "disabled; enable it, or use another version"));
		}
		return new SourceException(Kind.DENIED, "Google cannot serve " + resource
				+ " (FAILED_PRECONDITION); if it has a "
				+ "customer-managed key, enable that and grant Secret Manager's service agent roles/cloudkms.cryptoKeyEncrypterDecrypter");
	}

	private static boolean isKey(String resource) {
		return resource.contains("/cryptoKeys/");
	}

	private String denial(String resource, String permission) {
		String reason = at("error").list("details")
			.stream()
			.map((detail) -> detail.text("reason"))
			.filter((text) -> text.matches("[A-Z_]{1,63}"))
			.findFirst()
			.orElse("");
		return "denied; " + switch (reason) {
			case "", "IAM_PERMISSION_DENIED" ->
				"grant " + permission + " on " + resource + ", and check that it exists";
			case "SERVICE_DISABLED" -> "enable the API in the project, or set layered-config.gcp.quota-project";
			case "ACCESS_TOKEN_SCOPE_INSUFFICIENT" -> "give the machine or credentials the cloud-platform access scope";
			case "USER_PROJECT_DENIED" ->
				"grant serviceusage.services.use on the quota project, or change layered-config.gcp.quota-project";
			case "SECURITY_POLICY_VIOLATED" ->
				"VPC Service Controls block the request: call from inside the perimeter, or add an ingress rule";
			case "BILLING_DISABLED" -> "enable billing for the project";
			case "CONSUMER_INVALID" ->
				"the project of " + resource + ", or the quota project, does not exist or was deleted";
			case "CONSUMER_SUSPENDED" -> "the project is suspended: see the notice in the Google Cloud console";
			default -> "Google gives the reason " + reason + " for " + resource;
		};
	}

	SourceException malformed() {
		return new SourceException(Kind.MALFORMED,
				"the reply (HTTP " + this.status + ") is not the service's; check the endpoint and location");
	}

}
