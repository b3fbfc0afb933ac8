package dev.layeredconfig.aws.internal;

import java.net.URI;
import java.util.Objects;
import java.util.function.Function;

import dev.layeredconfig.spi.LoadContext;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.protocols.jsoncore.JsonNode;
import software.amazon.awssdk.protocols.jsoncore.JsonWriter;
import software.amazon.awssdk.utils.SdkAutoCloseable;

/** A {@link Service} that is called through a {@link SignedClient}. */
final class SignedService implements SdkAutoCloseable {

	private final JsonApi api;

	private final Service<SignedClient> service;

	SignedService(JsonApi api, Function<AwsSettings.Endpoints, @Nullable URI> endpoint) {
		this.api = api;
		this.service = new Service<>(SignedClient.class, endpoint, (setup) -> new SignedClient(api, setup));
	}

	/**
	 * Makes one request.
	 * @param name what is asked for; an ARN gives the region
	 * @param request an object that has its fields, and is still open
	 */
	<T> T call(String operation, String name, JsonWriter request, LoadContext context, Function<JsonNode, T> reading) {
		byte[] body = request.writeEndObject().getBytes();
		return this.service.inRegion(this.api.id + ":" + operation, name, null, context, (client, region) -> reading
			.apply(client.post(operation, body, Objects.requireNonNull(region), context)));
	}

	@Override
	public void close() {
		this.service.close();
	}

}
