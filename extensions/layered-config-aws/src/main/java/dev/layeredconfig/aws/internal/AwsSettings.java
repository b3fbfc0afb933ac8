package dev.layeredconfig.aws.internal;

import java.net.URI;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.function.Function;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.Secret;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.convert.DurationUnit;

/**
 * How to reach AWS. What is not set here is left to the SDK's own chains.
 *
 * @param region Region of secrets that are not named by ARN. Defaults to AWS_REGION, the
 * profile's region, then instance metadata.
 * @param profile Profile of the shared AWS files to take credentials and the region from,
 * in place of the default credential chain.
 * @param accessKeyId Access key to use in place of a profile or the default credential
 * chain.
 * @param secretAccessKey Secret half of the access key.
 * @param sessionToken Session token, if the access key is temporary.
 * @param roleArn Role to assume with those credentials, for every service.
 * @param roleSessionName Name of the role's session, which CloudTrail shows.
 * @param externalId External id that the role's trust policy asks for.
 * @param roleDuration Lifetime of the role's credentials, from 15m to 12h.
 * @param endpoint URL for every service, such as an emulator's. Defaults to
 * AWS_ENDPOINT_URL, then the region's own.
 * @param endpoints URLs of single services.
 */
@ConfigurationProperties("layered-config.aws")
record AwsSettings(@Nullable String region, @Nullable String profile, @Nullable String accessKeyId,
		@Nullable Secret secretAccessKey, @Nullable Secret sessionToken, @Nullable String roleArn,
		@DefaultValue("layered-config") String roleSessionName, @Nullable String externalId,
		@DefaultValue("1h") @DurationUnit(ChronoUnit.SECONDS) Duration roleDuration, @Nullable URI endpoint,
		@DefaultValue Endpoints endpoints) {

	AwsSettings {
		// An empty value is how a higher layer unsets a setting.
		region = unlessEmpty(region);
		profile = unlessEmpty(profile);
		accessKeyId = unlessEmpty(accessKeyId);
		roleArn = unlessEmpty(roleArn);
		externalId = unlessEmpty(externalId);
	}

	static AwsSettings of(LoadContext context) {
		return context.settings("aws", AwsSettings.class);
	}

	/** Gives a service's own URL or else the common one, or null if neither is set. */
	@Nullable URI url(Function<Endpoints, @Nullable URI> service) {
		URI own = service.apply(this.endpoints);
		URI url = (own != null) ? own : this.endpoint;
		if (url != null && (url.getRawAuthority() == null
				|| !("https".equals(url.getScheme()) || "http".equals(url.getScheme())))) {
			throw new SourceException(Kind.INVALID,
					"an endpoint under layered-config.aws must be a URL that starts with https:// or http://");
		}
		return url;
	}

	static @Nullable String unlessEmpty(@Nullable String text) {
		return (text == null || text.isEmpty()) ? null : text;
	}

	/**
	 * URLs that win over the common one.
	 *
	 * @param secretsManager URL of Secrets Manager, such as a VPC endpoint's.
	 * @param parameterStore URL of Systems Manager, for Parameter Store.
	 * @param kms URL of KMS, for SOPS files.
	 * @param sts URL of STS, for role-arn and the role that a SOPS file names.
	 */
	record Endpoints(@Nullable URI secretsManager, @Nullable URI parameterStore, @Nullable URI kms, @Nullable URI sts) {
	}

}
