package dev.layeredconfig.aws.internal;

import java.util.List;

import dev.layeredconfig.spi.LoadContext;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.core.SdkBytes;
import software.amazon.awssdk.services.secretsmanager.SecretsManagerClient;
import software.amazon.awssdk.services.secretsmanager.model.BatchGetSecretValueResponse;
import software.amazon.awssdk.services.secretsmanager.model.Filter;
import software.amazon.awssdk.services.secretsmanager.model.GetSecretValueResponse;
import software.amazon.awssdk.services.secretsmanager.model.ListSecretsResponse;
import software.amazon.awssdk.services.secretsmanager.model.SecretListEntry;

/**
 * The calls through the SDK's client, for an application that has its own or has
 * interceptors.
 */
final class SdkSecretCalls implements SecretCalls {

	private final Service<SecretsManagerClient> service = new Service<>(SecretsManagerClient.class,
			SecretsManagerClient::builder, AwsSettings.Endpoints::secretsManager);

	@Override
	public Item getSecretValue(String id, @Nullable String versionId, @Nullable String stage, LoadContext context) {
		GetSecretValueResponse reply = this.service.call("secretsmanager:GetSecretValue", id, context,
				(client, overrides) -> client.getSecretValue((request) -> request.secretId(id)
					.versionId(versionId)
					.versionStage(stage)
					.overrideConfiguration(overrides)));
		return new Item(reply.name(), reply.arn(),
				Item.result(reply.secretString(), bytes(reply.secretBinary()), reply.versionId()));
	}

	@Override
	public Batch batchGetSecretValue(List<String> ids, LoadContext context) {
		BatchGetSecretValueResponse reply = this.service.call("secretsmanager:BatchGetSecretValue", ids.get(0), context,
				(client, overrides) -> client
					.batchGetSecretValue((request) -> request.secretIdList(ids).overrideConfiguration(overrides)));
		return new Batch(
				reply.secretValues()
					.stream()
					.map((value) -> new Item(value.name(), value.arn(),
							Item.result(value.secretString(), bytes(value.secretBinary()), value.versionId())))
					.toList(),
				reply.errors()
					.stream()
					.map((error) -> new Refusal(error.secretId(), error.errorCode(), error.message()))
					.toList());
	}

	@Override
	public Listing listSecrets(String prefix, @Nullable String token, LoadContext context) {
		Filter filter = Filter.builder().key("name").values(prefix).build();
		ListSecretsResponse page = this.service.call("secretsmanager:ListSecrets", prefix, context,
				(client, overrides) -> client.listSecrets((request) -> request.filters(filter)
					.maxResults(PAGE)
					.nextToken(token)
					.overrideConfiguration(overrides)));
		if (!page.hasSecretList() && page.nextToken() == null) {
			throw Failures.notAListing();
		}
		return new Listing(page.secretList().stream().map(SecretListEntry::name).toList(), page.nextToken());
	}

	private static byte @Nullable [] bytes(@Nullable SdkBytes binary) {
		return (binary != null) ? binary.asByteArrayUnsafe() : null;
	}

	@Override
	public void close() {
		this.service.close();
	}

}
