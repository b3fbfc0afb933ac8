package dev.layeredconfig.aws.internal;

import java.util.List;

import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.protocols.jsoncore.JsonNode;
import software.amazon.awssdk.protocols.jsoncore.JsonWriter;

/** Reads and writes the fields of JSON objects, any of which may be absent. */
final class JsonFields {

	private JsonFields() {
	}

	static @Nullable String text(JsonNode object, String name) {
		return object.field(name).map(JsonNode::text).orElse(null);
	}

	static List<JsonNode> list(JsonNode object, String name) {
		return object.field(name).filter(JsonNode::isArray).map(JsonNode::asArray).orElse(List.of());
	}

	static void writeIfSet(JsonWriter json, String name, @Nullable String value) {
		if (value != null) {
			json.writeFieldName(name).writeValue(value);
		}
	}

}
