package dev.layeredconfig.aws.internal;

import java.util.Base64;
import java.util.HashMap;
import java.util.Map;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.SopsKeyUnwrapper;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.auth.credentials.AwsSessionCredentials;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.core.SdkBytes;
import software.amazon.awssdk.services.kms.KmsClient;
import software.amazon.awssdk.services.kms.model.DecryptRequest;
import software.amazon.awssdk.services.sts.StsClient;

/**
 * Opens a SOPS file's {@code kms} entries.
 */
class KmsUnwrapper implements SopsKeyUnwrapper, AutoCloseable {

	private static final String CONTEXT = "context.";

	private final Lazy<Service<KmsClient>> kms = new Lazy<>();

	private final Lazy<Service<StsClient>> sts = new Lazy<>();

	@Override
	public String kind() {
		return "kms";
	}

	@Override
	public byte[] unwrap(WrappedKey key, LoadContext context) {
		Map<String, String> fields = key.fields();
		String arn = fields.getOrDefault("arn", "");
		if (Names.region(arn) == null) {
			throw new SourceException(Kind.MALFORMED, "its arn is not the ARN of a KMS key or alias");
		}
		DecryptRequest.Builder request = DecryptRequest.builder()
			.keyId(arn)
			.ciphertextBlob(ciphertext(fields))
			.encryptionContext(encryptionContext(fields));
		String profile = AwsSettings.unlessEmpty(fields.get("aws_profile"));
		String role = AwsSettings.unlessEmpty(fields.get("role"));
		// A role may not assume itself unless its trust policy says so.
		boolean alreadyAssumed = role != null && context.registered(KmsClient.class) == null
				&& role.equals(AwsSettings.of(context).roleArn());
		StaticCredentialsProvider assumed = (role != null && !alreadyAssumed) ? assume(role, arn, profile, context)
				: null;
		Service<KmsClient> service = this.kms
			.get(() -> new Service<>(KmsClient.class, KmsClient::builder, AwsSettings.Endpoints::kms));
		return context.retry(() -> service.call("kms:Decrypt", arn, profile, context, (client, overrides) -> {
			request.overrideConfiguration(
					(assumed != null) ? overrides.toBuilder().credentialsProvider(assumed).build() : overrides);
			return client.decrypt(request.build()).plaintext().asByteArray();
		}));
	}

	private static SdkBytes ciphertext(Map<String, String> fields) {
		try {
			return SdkBytes.fromByteArray(Base64.getDecoder().decode(fields.getOrDefault("enc", "").strip()));
		}
		catch (IllegalArgumentException ex) {
			throw new SourceException(Kind.MALFORMED, "its enc is not base64");
		}
	}

	private static @Nullable Map<String, String> encryptionContext(Map<String, String> fields) {
		Map<String, String> pairs = new HashMap<>();
		fields.forEach((name, value) -> {
			if (name.startsWith(CONTEXT)) {
				pairs.put(name.substring(CONTEXT.length()), value);
			}
		});
		return pairs.isEmpty() ? null : pairs;
	}

	private StaticCredentialsProvider assume(String role, String keyArn, @Nullable String profile,
			LoadContext context) {
		// Named as sops names it, since a trust policy may test the name.
		String host = context.variables().getOrDefault("HOSTNAME", "layered-config").replaceAll("[^\\w=,.@-]", "");
		String session = "sops@" + host.substring(0, Math.min(host.length(), 59));
		Service<StsClient> service = this.sts
			.get(() -> new Service<>(StsClient.class, StsClient::builder, AwsSettings.Endpoints::sts));
		return context.retry(() -> service.call("sts:AssumeRole", keyArn, profile, context, (client, overrides) -> {
			var issued = client
				.assumeRole((request) -> request.roleArn(role)
					.roleSessionName(session)
					.durationSeconds(900)
					.overrideConfiguration(overrides))
				.credentials();
			return StaticCredentialsProvider.create(AwsSessionCredentials.create(issued.accessKeyId(),
					issued.secretAccessKey(), issued.sessionToken()));
		}));
	}

	@Override
	public void close() {
		this.kms.close();
		this.sts.close();
	}

}
