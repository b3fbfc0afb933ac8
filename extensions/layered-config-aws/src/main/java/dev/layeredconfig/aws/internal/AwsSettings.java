package dev.layeredconfig.aws.internal;

import java.net.URI;

import dev.layeredconfig.Secret;
import dev.layeredconfig.spi.LoadContext;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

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
 * @param endpoint URL for every service, such as an emulator's. Defaults to
 * AWS_ENDPOINT_URL, then the region's own.
 * @param endpoints URLs of single services.
 */
@ConfigurationProperties("layered-config.aws")
record AwsSettings(@Nullable String region, @Nullable String profile, @Nullable String accessKeyId,
		@Nullable Secret secretAccessKey, @Nullable Secret sessionToken, @Nullable URI endpoint,
		@DefaultValue Endpoints endpoints) {

	AwsSettings {
		// An empty value is how a higher layer unsets a setting.
		region = unlessEmpty(region);
		profile = unlessEmpty(profile);
		accessKeyId = unlessEmpty(accessKeyId);
	}

	static AwsSettings of(LoadContext context) {
		return context.settings("aws", AwsSettings.class);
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
	 * @param sts URL of STS, for the role that a SOPS file names.
	 */
	record Endpoints(@Nullable URI secretsManager, @Nullable URI parameterStore, @Nullable URI kms, @Nullable URI sts) {
	}

}
