package dev.layeredconfig.aws.internal;

import java.util.Base64;
import java.util.List;
import java.util.Objects;

import dev.layeredconfig.spi.LoadContext;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.protocols.jsoncore.JsonNode;
import software.amazon.awssdk.protocols.jsoncore.JsonWriter;

/**
 * The calls as JSON over {@link SignedClient}. Building the SDK's client would take
 * longer than all the calls of a start.
 */
final class SignedSecretCalls implements SecretCalls {

	private final SignedService service = new SignedService(JsonApi.SECRETS_MANAGER,
			AwsSettings.Endpoints::secretsManager);

	@Override
	public Item getSecretValue(String id, @Nullable String versionId, @Nullable String stage, LoadContext context) {
		JsonWriter json = JsonWriter.create().writeStartObject().writeFieldName("SecretId").writeValue(id);
		JsonFields.writeIfSet(json, "VersionId", versionId);
		JsonFields.writeIfSet(json, "VersionStage", stage);
		return this.service.call("GetSecretValue", id, json, context, SignedSecretCalls::item);
	}

	@Override
	public Batch batchGetSecretValue(List<String> ids, LoadContext context) {
		JsonWriter json = JsonWriter.create().writeStartObject().writeFieldName("SecretIdList").writeStartArray();
		ids.forEach(json::writeValue);
		return this.service.call("BatchGetSecretValue", ids.get(0), json.writeEndArray(), context,
				(reply) -> new Batch(
						JsonFields.list(reply, "SecretValues").stream().map(SignedSecretCalls::item).toList(),
						JsonFields.list(reply, "Errors").stream().map(SignedSecretCalls::refusal).toList()));
	}

	@Override
	public Listing listSecrets(String prefix, @Nullable String token, LoadContext context) {
		JsonWriter json = JsonWriter.create().writeStartObject().writeFieldName("MaxResults").writeValue(PAGE);
		JsonFields.writeIfSet(json, "NextToken", token);
		json.writeFieldName("Filters").writeStartArray().writeStartObject().writeFieldName("Key").writeValue("name");
		json.writeFieldName("Values").writeStartArray().writeValue(prefix).writeEndArray();
		return this.service.call("ListSecrets", prefix, json.writeEndObject().writeEndArray(), context, (page) -> {
			String next = JsonFields.text(page, "NextToken");
			if (next == null && page.field("SecretList").filter(JsonNode::isArray).isEmpty()) {
				throw Failures.notAListing();
			}
			return new Listing(JsonFields.list(page, "SecretList")
				.stream()
				.map((secret) -> Objects.requireNonNull(JsonFields.text(secret, "Name")))
				.toList(), next);
		});
	}

	private static Item item(JsonNode secret) {
		String base64 = JsonFields.text(secret, "SecretBinary");
		return new Item(JsonFields.text(secret, "Name"), JsonFields.text(secret, "ARN"),
				Item.result(JsonFields.text(secret, "SecretString"),
						(base64 != null) ? Base64.getDecoder().decode(base64) : null,
						JsonFields.text(secret, "VersionId")));
	}

	private static Refusal refusal(JsonNode error) {
		return new Refusal(JsonFields.text(error, "SecretId"), JsonFields.text(error, "ErrorCode"),
				JsonFields.text(error, "Message"));
	}

	@Override
	public void close() {
		this.service.close();
	}

}
