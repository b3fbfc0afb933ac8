package dev.layeredconfig.aws.internal;

import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.auth.credentials.AnonymousCredentialsProvider;
import software.amazon.awssdk.auth.credentials.AwsCredentialsProvider;
import software.amazon.awssdk.awscore.retry.AwsRetryStrategy;
import software.amazon.awssdk.core.exception.SdkClientException;
import software.amazon.awssdk.http.SdkHttpClient;
import software.amazon.awssdk.profiles.Profile;
import software.amazon.awssdk.profiles.ProfileProperty;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.regions.providers.DefaultAwsRegionProviderChain;
import software.amazon.awssdk.services.sts.StsClient;
import software.amazon.awssdk.services.sts.StsClientBuilder;
import software.amazon.awssdk.services.sts.auth.StsAssumeRoleCredentialsProvider;
import software.amazon.awssdk.services.sts.auth.StsWebIdentityTokenFileCredentialsProvider;
import software.amazon.awssdk.services.sts.model.AssumeRoleRequest;
import software.amazon.awssdk.utils.SdkAutoCloseable;

/**
 * Makes the SDK's STS providers, on STS clients that use our proxy and do not retry. The
 * SDK's default chain offers no way to set either on the clients that it builds.
 */
final class Roles implements SdkAutoCloseable {

	private final List<SdkAutoCloseable> opened = new CopyOnWriteArrayList<>();

	private final SdkHttpClient http;

	private final Region fallbackRegion;

	Roles(SdkHttpClient http, Region fallbackRegion) {
		this.http = http;
		this.fallbackRegion = fallbackRegion;
	}

	/** Assumes {@code layered-config.aws.role-arn}. */
	AwsCredentialsProvider ofSettings(AwsSettings settings, @Nullable String profile, AwsCredentialsProvider caller,
			@Nullable StsClient own) {
		check(settings);
		StsClient client = (own != null) ? own
				: client(caller, region(settings.region(), profile), settings.url(AwsSettings.Endpoints::sts));
		return assume(client,
				AssumeRoleRequest.builder()
					.roleArn(settings.roleArn())
					.roleSessionName(settings.roleSessionName())
					.externalId(settings.externalId())
					.durationSeconds((int) settings.roleDuration().toSeconds()));
	}

	private static void check(AwsSettings settings) {
		long seconds = settings.roleDuration().toSeconds();
		require(String.valueOf(settings.roleArn()).matches("arn:[a-z-]+:iam::\\d+:role/\\S+"),
				"role-arn must be a role's ARN, such as arn:aws:iam::111122223333:role/shop");
		require(settings.roleSessionName().matches("[\\w+=,.@-]{2,64}"),
				"role-session-name must be 2 to 64 letters, digits and _+=,.@-");
		require(seconds >= 15 * 60 && seconds <= 12 * 3600, "role-duration must be from 15m to 12h");
	}

	private static void require(boolean valid, String rule) {
		if (!valid) {
			throw new SourceException(Kind.INVALID, "layered-config.aws." + rule);
		}
	}

	/** Assumes the role in {@code AWS_ROLE_ARN}, as on EKS. */
	AwsCredentialsProvider ofWebIdentityVariables() {
		return keep(webIdentity().build());
	}

	/** Assumes the role of a profile that has a {@code web_identity_token_file}. */
	AwsCredentialsProvider ofWebIdentity(Profile profile, Path token) {
		return keep(webIdentity().webIdentityTokenFile(token)
			.roleArn(profile.property(ProfileProperty.ROLE_ARN).orElseThrow())
			.roleSessionName(profile.property(ProfileProperty.ROLE_SESSION_NAME).orElse(null))
			.build());
	}

	/**
	 * Assumes the role of a profile that names where its caller comes from. Like the SDK,
	 * this ignores {@code duration_seconds}.
	 */
	AwsCredentialsProvider ofProfile(Profile profile, AwsCredentialsProvider caller) {
		return assume(client(caller, region(profile.property(ProfileProperty.REGION).orElse(null), null), null),
				AssumeRoleRequest.builder()
					.roleArn(profile.property(ProfileProperty.ROLE_ARN).orElseThrow())
					.roleSessionName(profile.property(ProfileProperty.ROLE_SESSION_NAME)
						.orElseGet(() -> "aws-sdk-java-" + System.currentTimeMillis()))
					.externalId(profile.property(ProfileProperty.EXTERNAL_ID).orElse(null)));
	}

	private StsWebIdentityTokenFileCredentialsProvider.Builder webIdentity() {
		return StsWebIdentityTokenFileCredentialsProvider.builder()
			.stsClient(client(AnonymousCredentialsProvider.create(), region(null, null), null));
	}

	private AwsCredentialsProvider assume(StsClient client, AssumeRoleRequest.Builder request) {
		return keep(
				StsAssumeRoleCredentialsProvider.builder().stsClient(client).refreshRequest(request.build()).build());
	}

	private StsClient client(AwsCredentialsProvider caller, Region region, @Nullable URI url) {
		StsClientBuilder builder = StsClient.builder()
			.region(region)
			.httpClient(this.http)
			.credentialsProvider(caller)
			.overrideConfiguration((config) -> config.retryStrategy(AwsRetryStrategy.doNotRetry()));
		return keep(((url != null) ? builder.endpointOverride(url) : builder).build());
	}

	private Region region(@Nullable String named, @Nullable String profile) {
		try {
			return (named != null) ? Region.of(named)
					: DefaultAwsRegionProviderChain.builder().profileName(profile).build().getRegion();
		}
		catch (SdkClientException ex) {
			return this.fallbackRegion;
		}
	}

	private <T extends SdkAutoCloseable> T keep(T resource) {
		this.opened.add(resource);
		return resource;
	}

	@Override
	public void close() {
		this.opened.forEach(SdkAutoCloseable::close);
	}

}
