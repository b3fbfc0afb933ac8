package dev.layeredconfig.aws.internal;

import java.util.List;

import dev.layeredconfig.spi.LoadContext;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.services.ssm.SsmClient;
import software.amazon.awssdk.services.ssm.model.GetParametersByPathResponse;
import software.amazon.awssdk.services.ssm.model.GetParametersResponse;
import software.amazon.awssdk.services.ssm.model.Parameter;

/**
 * The calls through an application's own client. No other class needs the SDK's ssm jar.
 */
final class SdkParameterCalls implements ParameterCalls {

	private final Service<SsmClient> service = new Service<>(SsmClient.class, SsmClient::builder,
			AwsSettings.Endpoints::parameterStore);

	static boolean isRegistered(LoadContext context) {
		return context.registered(SsmClient.class) != null;
	}

	@Override
	public Reply getParameter(String id, LoadContext context) {
		Parameter parameter = this.service.call("ssm:GetParameter", id, context,
				(client, overrides) -> client
					.getParameter((request) -> request.name(id).withDecryption(true).overrideConfiguration(overrides))
					.parameter());
		return new Reply(items(List.of(parameter)), List.of(), null);
	}

	@Override
	public Reply getParameters(List<String> ids, boolean decrypt, LoadContext context) {
		GetParametersResponse reply = this.service.call("ssm:GetParameters", ids.get(0), context,
				(client, overrides) -> client.getParameters(
						(request) -> request.names(ids).withDecryption(decrypt).overrideConfiguration(overrides)));
		return new Reply(items(reply.parameters()), reply.invalidParameters(), null);
	}

	@Override
	public Reply getParametersByPath(String path, @Nullable String token, LoadContext context) {
		GetParametersByPathResponse page = this.service.call("ssm:GetParametersByPath", path, context,
				(client, overrides) -> client.getParametersByPath((request) -> request.path(path)
					.recursive(true)
					.withDecryption(true)
					.nextToken(token)
					.overrideConfiguration(overrides)));
		if (!page.hasParameters() && page.nextToken() == null) {
			throw Failures.notAListing();
		}
		return new Reply(items(page.parameters()), List.of(), page.nextToken());
	}

	private static List<Item> items(List<Parameter> parameters) {
		return parameters.stream()
			.map((each) -> new Item(each.name(), each.arn(), each.selector(),
					Item.found(each.value(), each.version(),
							(each.lastModifiedDate() != null) ? each.lastModifiedDate().toEpochMilli() : 0)))
			.toList();
	}

	@Override
	public void close() {
		this.service.close();
	}

}
