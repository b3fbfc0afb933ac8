package dev.layeredconfig.aws.internal;

import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;

import dev.layeredconfig.spi.LoadContext;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.protocols.jsoncore.JsonNode;
import software.amazon.awssdk.protocols.jsoncore.JsonWriter;

/**
 * The calls as JSON over {@link SignedClient}. Building the SDK's client would take
 * longer than all the calls of a start.
 */
final class SignedSecretCalls implements SecretCalls {

	private final Service<SignedClient> service = new Service<>(SignedClient.class,
			AwsSettings.Endpoints::secretsManager,
			(setup) -> new SignedClient(SignedClient.Api.SECRETS_MANAGER, setup));

	@Override
	public Item getSecretValue(String id, @Nullable String versionId, @Nullable String stage, LoadContext context) {
		JsonWriter json = JsonWriter.create().writeStartObject().writeFieldName("SecretId").writeValue(id);
		writeIfSet(json, "VersionId", versionId);
		writeIfSet(json, "VersionStage", stage);
		return call("GetSecretValue", id, json, context, SignedSecretCalls::item);
	}

	@Override
	public Batch batchGetSecretValue(List<String> ids, LoadContext context) {
		JsonWriter json = JsonWriter.create().writeStartObject().writeFieldName("SecretIdList").writeStartArray();
		ids.forEach(json::writeValue);
		return call("BatchGetSecretValue", ids.get(0), json.writeEndArray(), context,
				(reply) -> new Batch(
						SignedClient.list(reply, "SecretValues").stream().map(SignedSecretCalls::item).toList(),
						SignedClient.list(reply, "Errors").stream().map(SignedSecretCalls::refusal).toList()));
	}

	@Override
	public Listing listSecrets(String prefix, @Nullable String token, LoadContext context) {
		JsonWriter json = JsonWriter.create().writeStartObject().writeFieldName("MaxResults").writeValue(PAGE);
		writeIfSet(json, "NextToken", token);
		json.writeFieldName("Filters").writeStartArray().writeStartObject().writeFieldName("Key").writeValue("name");
		json.writeFieldName("Values").writeStartArray().writeValue(prefix).writeEndArray();
		return call("ListSecrets", prefix, json.writeEndObject().writeEndArray(), context, (page) -> {
			String next = SignedClient.text(page, "NextToken");
			if (next == null && page.field("SecretList").filter(JsonNode::isArray).isEmpty()) {
				throw Failures.notAListing();
			}
			return new Listing(SignedClient.list(page, "SecretList")
				.stream()
				.map((secret) -> Objects.requireNonNull(SignedClient.text(secret, "Name")))
				.toList(), next);
		});
	}

	private <T> T call(String operation, String name, JsonWriter openObject, LoadContext context,
			Function<JsonNode, T> reading) {
		byte[] request = openObject.writeEndObject().getBytes();
		return this.service.inRegion("secretsmanager:" + operation, name, null, context, (client, region) -> reading
			.apply(client.post(operation, request, Objects.requireNonNull(region), context)));
	}

	private static void writeIfSet(JsonWriter json, String field, @Nullable String value) {
		if (value != null) {
			json.writeFieldName(field).writeValue(value);
		}
	}

	private static Item item(JsonNode secret) {
		String base64 = SignedClient.text(secret, "SecretBinary");
		return new Item(SignedClient.text(secret, "Name"), SignedClient.text(secret, "ARN"),
				Item.result(SignedClient.text(secret, "SecretString"),
						(base64 != null) ? Base64.getDecoder().decode(base64) : null,
						SignedClient.text(secret, "VersionId")));
	}

	private static Refusal refusal(JsonNode error) {
		return new Refusal(SignedClient.text(error, "SecretId"), SignedClient.text(error, "ErrorCode"),
				SignedClient.text(error, "Message"));
	}

	@Override
	public void close() {
		this.service.close();
	}

}
