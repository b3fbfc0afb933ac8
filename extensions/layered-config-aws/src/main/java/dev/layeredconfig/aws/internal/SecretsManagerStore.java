package dev.layeredconfig.aws.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.Secret;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.Location;
import dev.layeredconfig.spi.SecretName;
import dev.layeredconfig.spi.SecretResult;
import dev.layeredconfig.spi.SecretStore;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.core.SdkBytes;
import software.amazon.awssdk.services.secretsmanager.SecretsManagerClient;
import software.amazon.awssdk.services.secretsmanager.model.APIErrorType;
import software.amazon.awssdk.services.secretsmanager.model.BatchGetSecretValueResponse;
import software.amazon.awssdk.services.secretsmanager.model.Filter;
import software.amazon.awssdk.services.secretsmanager.model.GetSecretValueRequest;
import software.amazon.awssdk.services.secretsmanager.model.GetSecretValueResponse;
import software.amazon.awssdk.services.secretsmanager.model.ListSecretsResponse;
import software.amazon.awssdk.services.secretsmanager.model.SecretValueEntry;

/**
 * The {@code aws-sm} scheme.
 */
class SecretsManagerStore implements SecretStore, AutoCloseable {

	private static final int BATCH = 20;

	private static final String READ = "secretsmanager:GetSecretValue";

	private static final String STAGE = "stage:";

	private final Lazy<Service<SecretsManagerClient>> service = new Lazy<>();

	private volatile boolean batchDenied;

	@Override
	public String scheme() {
		return "aws-sm";
	}

	@Override
	public List<List<SecretName>> batches(List<SecretName> names) {
		// The batch call takes no versions.
		List<SecretName> current = names.stream().filter((name) -> name.version() == null).toList();
		List<List<SecretName>> batches = new ArrayList<>(Names.batches(current, this.batchDenied ? 1 : BATCH));
		names.stream().filter((name) -> name.version() != null).map(List::of).forEach(batches::add);
		return batches;
	}

	@Override
	public Map<SecretName, SecretResult> fetch(List<SecretName> names, LoadContext context) {
		if (names.size() == 1) {
			return Map.of(names.get(0), fetchOne(names.get(0), context));
		}
		try {
			return this.batchDenied ? Map.of() : fetchBatch(names, context);
		}
		catch (SourceException ex) {
			// Single reads may be allowed, and they show which name is at fault.
			if (Failures.byPolicy(ex)) {
				this.batchDenied = true;
				context.notice("aws-sm reads secrets one by one; to read " + BATCH
						+ " a request, grant secretsmanager:BatchGetSecretValue on \"*\"");
			}
			else if (ex.kind() != Kind.MALFORMED && ex.kind() != Kind.DISABLED) {
				throw ex;
			}
			return Map.of();
		}
	}

	private SecretResult fetchOne(SecretName name, LoadContext context) {
		GetSecretValueRequest.Builder request = GetSecretValueRequest.builder().secretId(name.name());
		String version = name.version();
		if (version != null && version.startsWith(STAGE)) {
			request.versionStage(version.substring(STAGE.length()));
		}
		else if (version != null && version.length() >= 32 && version.length() <= 64) {
			request.versionId(version);
		}
		else {
			request.versionStage(version);
		}
		GetSecretValueResponse reply = service().call(READ, name.name(), context,
				(client, overrides) -> client.getSecretValue(request.overrideConfiguration(overrides).build()));
		return found(reply.secretString(), reply.secretBinary(), reply.versionId());
	}

	private Map<SecretName, SecretResult> fetchBatch(List<SecretName> names, LoadContext context) {
		List<String> ids = names.stream().map(SecretName::name).toList();
		BatchGetSecretValueResponse reply = service().call("secretsmanager:BatchGetSecretValue", ids.get(0), context,
				(client, overrides) -> client
					.batchGetSecretValue((request) -> request.secretIdList(ids).overrideConfiguration(overrides)));
		// A value does not say how it was asked for: by name, partial ARN or whole ARN.
		Map<String, SecretResult> byId = new HashMap<>();
		for (SecretValueEntry value : reply.secretValues()) {
			SecretResult found = found(value.secretString(), value.secretBinary(), value.versionId());
			byId.put(value.name(), found);
			if (value.arn() != null) {
				byId.put(value.arn(), found);
				byId.putIfAbsent(value.arn().replaceFirst("-\\w{6}$", ""), found);
			}
		}
		for (APIErrorType error : reply.errors()) {
			byId.put(error.secretId(),
					Failures.asResult(Failures.of(String.valueOf(error.errorCode()), error.message(), READ)));
		}
		Map<SecretName, SecretResult> results = new HashMap<>();
		for (SecretName name : names) {
			results.computeIfAbsent(name, (unused) -> byId.get(name.name()));
		}
		return results;
	}

	private static SecretResult found(@Nullable String text, @Nullable SdkBytes binary, @Nullable String version) {
		if (text != null) {
			return new SecretResult.Found(Secret.of(text), version);
		}
		return (binary != null) ? new SecretResult.Found(Secret.of(binary.asByteArrayUnsafe()), version)
				: new SecretResult.Failed(Kind.MALFORMED, "the reply holds no value; check the endpoint");
	}

	@Override
	public @Nullable List<Member> list(Location location, LoadContext context) {
		String path = location.target();
		if (!path.endsWith("/")) {
			return null;
		}
		Filter filter = Filter.builder().key("name").values(path).build();
		return Pages.read(context, (token) -> {
			ListSecretsResponse page = service().call("secretsmanager:ListSecrets", path, context,
					(client, overrides) -> client.listSecrets((request) -> request.filters(filter)
						.maxResults(100)
						.nextToken(token)
						.overrideConfiguration(overrides)));
			if (!page.hasSecretList() && page.nextToken() == null) {
				throw Failures.notAListing();
			}
			List<Member> members = page.secretList()
				.stream()
				.map((secret) -> secret.name())
				.filter((name) -> name.startsWith(path))
				.map((name) -> new Member(Names.key(name.substring(path.length())), new SecretName(name, null), null))
				.toList();
			return new Pages.Page(members, page.nextToken());
		});
	}

	private Service<SecretsManagerClient> service() {
		return this.service.get(() -> new Service<>(SecretsManagerClient.class, SecretsManagerClient::builder,
				AwsSettings.Endpoints::secretsManager));
	}

	@Override
	public void close() {
		this.service.close();
	}

}
