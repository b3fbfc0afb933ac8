package dev.layeredconfig.aws.internal;

import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;

import dev.layeredconfig.spi.LoadContext;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.protocols.jsoncore.JsonNode;
import software.amazon.awssdk.protocols.jsoncore.JsonWriter;

/**
 * The calls as JSON over {@link SignedClient}. The SDK's ssm jar would add 6 MB for these
 * three.
 */
final class SignedParameterCalls implements ParameterCalls {

	private final Service<SignedClient> service = new Service<>(SignedClient.class,
			AwsSettings.Endpoints::parameterStore,
			(setup) -> new SignedClient(SignedClient.Api.PARAMETER_STORE, setup));

	@Override
	public Reply getParameter(String id, LoadContext context) {
		return call("GetParameter", id, true, context, (json) -> json.writeFieldName("Name").writeValue(id));
	}

	@Override
	public Reply getParameters(List<String> ids, boolean decrypt, LoadContext context) {
		return call("GetParameters", ids.get(0), decrypt, context, (json) -> {
			json.writeFieldName("Names").writeStartArray();
			ids.forEach(json::writeValue);
			json.writeEndArray();
		});
	}

	@Override
	public Reply getParametersByPath(String path, @Nullable String token, LoadContext context) {
		return call("GetParametersByPath", path, true, context, (json) -> {
			json.writeFieldName("Path").writeValue(path).writeFieldName("Recursive").writeValue(true);
			if (token != null) {
				json.writeFieldName("NextToken").writeValue(token);
			}
		});
	}

	private Reply call(String operation, String name, boolean decrypt, LoadContext context,
			Consumer<JsonWriter> fields) {
		JsonWriter json = JsonWriter.create().writeStartObject().writeFieldName("WithDecryption").writeValue(decrypt);
		fields.accept(json);
		byte[] request = json.writeEndObject().getBytes();
		return this.service.inRegion("ssm:" + operation, name, null, context, (client, region) -> {
			JsonNode reply = client.post(operation, request, Objects.requireNonNull(region), context);
			if (operation.equals("GetParametersByPath")
					&& reply.field("Parameters").or(() -> reply.field("NextToken")).isEmpty()) {
				throw Failures.notAListing();
			}
			List<JsonNode> parameters = operation.equals("GetParameter")
					? List.of(reply.field("Parameter").orElseThrow()) : SignedClient.list(reply, "Parameters");
			return new Reply(parameters.stream().map(SignedParameterCalls::item).toList(),
					SignedClient.list(reply, "InvalidParameters").stream().map(JsonNode::asString).toList(),
					SignedClient.text(reply, "NextToken"));
		});
	}

	private static Item item(JsonNode parameter) {
		String seconds = Objects.requireNonNullElse(SignedClient.text(parameter, "LastModifiedDate"), "0");
		return new Item(Objects.requireNonNull(SignedClient.text(parameter, "Name")),
				SignedClient.text(parameter, "ARN"), SignedClient.text(parameter, "Selector"),
				Item.found(Objects.requireNonNull(SignedClient.text(parameter, "Value")),
						SignedClient.text(parameter, "Version"), Math.round(Double.parseDouble(seconds) * 1000)));
	}

	@Override
	public void close() {
		this.service.close();
	}

}
