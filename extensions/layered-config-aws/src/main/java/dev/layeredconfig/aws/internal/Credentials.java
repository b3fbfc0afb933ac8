package dev.layeredconfig.aws.internal;

import java.util.function.Supplier;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.Secret;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.AwsCredentials;
import software.amazon.awssdk.auth.credentials.AwsCredentialsProvider;
import software.amazon.awssdk.auth.credentials.AwsSessionCredentials;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.http.SdkHttpClient;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.sts.StsClient;
import software.amazon.awssdk.utils.IoUtils;
import software.amazon.awssdk.utils.SdkAutoCloseable;

/**
 * The credentials that the settings choose: an access key, a profile or the default
 * chain, and then perhaps a role that is assumed with them.
 */
final class Credentials implements AwsCredentialsProvider, SdkAutoCloseable {

	private final Lazy<Roles> roles = new Lazy<>();

	private final AwsCredentialsProvider caller;

	private final @Nullable AwsCredentialsProvider role;

	/**
	 * Chooses the providers, and calls nobody yet.
	 * @param region where STS is called if the process has no region of its own
	 */
	Credentials(AwsSettings settings, @Nullable String profile, SdkHttpClient http, Region region,
			LoadContext context) {
		Supplier<Roles> sts = () -> this.roles.get(() -> new Roles(http, region));
		this.caller = (settings.accessKeyId() != null || isSet(settings.secretAccessKey()))
				? StaticCredentialsProvider.create(accessKey(settings)) : new CredentialChain(profile, sts);
		this.role = (settings.roleArn() != null)
				? sts.get().ofSettings(settings, profile, this.caller, context.registered(StsClient.class)) : null;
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
		if (this.role == null) {
			return this.caller.resolveCredentials();
		}
		try {
			return this.role.resolveCredentials();
		}
		catch (RuntimeException ex) {
			throw CredentialFailures.ofRole(ex);
		}
	}

	@Override
	public void close() {
		this.roles.close();
		IoUtils.closeIfCloseable(this.caller, null);
	}

}
