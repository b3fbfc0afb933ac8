package dev.layeredconfig.aws.internal;

import java.util.List;
import java.util.Objects;

import dev.layeredconfig.spi.LoadContext;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.protocols.jsoncore.JsonNode;
import software.amazon.awssdk.protocols.jsoncore.JsonWriter;

/**
 * The calls as JSON over {@link SignedClient}. The SDK's ssm jar would add 6 MB for these
 * three.
 */
final class SignedParameterCalls implements ParameterCalls {

	private final SignedService service = new SignedService(JsonApi.PARAMETER_STORE,
			AwsSettings.Endpoints::parameterStore);

	@Override
	public Reply getParameter(String id, LoadContext context) {
		JsonWriter json = request(true).writeFieldName("Name").writeValue(id);
		return this.service.call("GetParameter", id, json, context,
				(reply) -> new Reply(List.of(item(reply.field("Parameter").orElseThrow())), List.of(), null));
	}

	@Override
	public Reply getParameters(List<String> ids, boolean decrypt, LoadContext context) {
		JsonWriter json = request(decrypt).writeFieldName("Names").writeStartArray();
		ids.forEach(json::writeValue);
		return this.service.call("GetParameters", ids.get(0), json.writeEndArray(), context,
				(reply) -> new Reply(items(reply),
						JsonFields.list(reply, "InvalidParameters").stream().map(JsonNode::asString).toList(), null));
	}

	@Override
	public Reply getParametersByPath(String path, @Nullable String token, LoadContext context) {
		JsonWriter json = request(true).writeFieldName("Path")
			.writeValue(path)
			.writeFieldName("Recursive")
			.writeValue(true);
		JsonFields.writeIfSet(json, "NextToken", token);
		return this.service.call("GetParametersByPath", path, json, context, (page) -> {
			if (page.field("Parameters").or(() -> page.field("NextToken")).isEmpty()) {
				throw Failures.notAListing();
			}
			return new Reply(items(page), List.of(), JsonFields.text(page, "NextToken"));
		});
	}

	private static JsonWriter request(boolean decrypt) {
		return JsonWriter.create().writeStartObject().writeFieldName("WithDecryption").writeValue(decrypt);
	}

	private static List<Item> items(JsonNode reply) {
		return JsonFields.list(reply, "Parameters").stream().map(SignedParameterCalls::item).toList();
	}

	private static Item item(JsonNode parameter) {
		String seconds = Objects.requireNonNullElse(JsonFields.text(parameter, "LastModifiedDate"), "0");
		return new Item(Objects.requireNonNull(JsonFields.text(parameter, "Name")), JsonFields.text(parameter, "ARN"),
				JsonFields.text(parameter, "Selector"),
				Item.found(Objects.requireNonNull(JsonFields.text(parameter, "Value")),
						JsonFields.text(parameter, "Version"), Math.round(Double.parseDouble(seconds) * 1000)));
	}

	@Override
	public void close() {
		this.service.close();
	}

}
