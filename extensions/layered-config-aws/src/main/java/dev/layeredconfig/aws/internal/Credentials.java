package dev.layeredconfig.aws.internal;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.Secret;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.AwsCredentials;
import software.amazon.awssdk.auth.credentials.AwsCredentialsProvider;
import software.amazon.awssdk.auth.credentials.AwsSessionCredentials;
import software.amazon.awssdk.auth.credentials.DefaultCredentialsProvider;
import software.amazon.awssdk.auth.credentials.ProfileCredentialsProvider;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.utils.IoUtils;
import software.amazon.awssdk.utils.SdkAutoCloseable;

/**
 * One of the SDK's credential providers, chosen by the settings, with its failure put as
 * a problem.
 */
final class Credentials implements AwsCredentialsProvider, SdkAutoCloseable {

	private final AwsCredentialsProvider provider;

	private final @Nullable String profile;

	Credentials(AwsSettings settings, @Nullable String profile) {
		this.profile = profile;
		if (settings.accessKeyId() != null || isSet(settings.secretAccessKey())) {
			this.provider = StaticCredentialsProvider.create(accessKey(settings));
		}
		else {
			this.provider = (profile != null) ? ProfileCredentialsProvider.create(profile)
					: DefaultCredentialsProvider.builder().build();
		}
	}

	private static AwsCredentials accessKey(AwsSettings settings) {
		String id = settings.accessKeyId();
		Secret key = settings.secretAccessKey();
		Secret token = settings.sessionToken();
		if (id == null || key == null || !isSet(key)) {
			throw new SourceException(Kind.MISSING,
					"set both layered-config.aws.access-key-id and layered-config.aws.secret-access-key, or neither");
		}
		return (token != null && isSet(token)) ? AwsSessionCredentials.create(id, key.reveal(), token.reveal())
				: AwsBasicCredentials.create(id, key.reveal());
	}

	private static boolean isSet(@Nullable Secret secret) {
		return secret != null && secret.bytes().length > 0;
	}

	@Override
	public AwsCredentials resolveCredentials() {
		try {
			return this.provider.resolveCredentials();
		}
		catch (RuntimeException ex) {
			throw explain(String.valueOf(ex.getMessage()));
		}
	}

	// The chain keeps only the text of each provider's failure.
	private SourceException explain(String reasons) {
		if (reasons.contains("must be on the class path")) {
			return new SourceException(Kind.UNSUPPORTED,
					"the AWS profile signs in through a module that is not on the class path; add "
							+ (reasons.contains("'signin'") ? "software.amazon.awssdk:signin"
									: "software.amazon.awssdk:sso and software.amazon.awssdk:ssooidc"));
		}
		if (reasons.contains("Unable to execute HTTP request") || reasons.contains("Status Code: 5")) {
			return new SourceException(Kind.UNREACHABLE,
					"the service that issues AWS credentials is unreachable; check the network");
		}
		if (reasons.contains("Service: Sts")) {
			return new SourceException(Kind.DENIED, "STS refuses to issue credentials; check that the role's "
					+ "trust policy allows sts:AssumeRoleWithWebIdentity or sts:AssumeRole for this caller");
		}
		return new SourceException(Kind.DENIED,
				(this.profile != null)
						? "the AWS profile '" + this.profile + "' gives no credentials; define it, or sign in again"
						: "no AWS credentials were found; give the process a role, or set AWS_PROFILE, "
								+ "or AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY");
	}

	@Override
	public void close() {
		IoUtils.closeIfCloseable(this.provider, null);
	}

}
