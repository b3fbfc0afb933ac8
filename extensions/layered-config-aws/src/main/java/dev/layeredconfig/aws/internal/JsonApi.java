package dev.layeredconfig.aws.internal;

import java.net.URI;
import java.util.Locale;
import java.util.Objects;

import software.amazon.awssdk.awscore.endpoint.AwsClientEndpointProvider;
import software.amazon.awssdk.awscore.endpoint.DualstackEnabledProvider;
import software.amazon.awssdk.awscore.endpoint.FipsEnabledProvider;
import software.amazon.awssdk.profiles.ProfileFile;
import software.amazon.awssdk.profiles.ProfileFileSystemSetting;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.secretsmanager.endpoints.SecretsManagerEndpointProvider;

/** The services that {@link SignedClient} calls: their names, and where they are. */
enum JsonApi {

	PARAMETER_STORE("ssm", "AmazonSSM", "ssm", "Ssm"),

	SECRETS_MANAGER("secretsmanager", "secretsmanager", "secrets_manager", "SecretsManager");

	/** Its name in hosts, signatures and policies. */
	final String id;

	/** What stands in front of an operation in a request. */
	final String target;

	private final String inProfile;

	private final String inSystemProperty;

	JsonApi(String id, String target, String inProfile, String inSystemProperty) {
		this.id = id;
		this.target = target;
		this.inProfile = inProfile;
		this.inSystemProperty = inSystemProperty;
	}

	/** Returns the URL that the SDK's own client would call. */
	URI endpoint(Region region, Service.Setup setup) {
		AwsClientEndpointProvider usual = AwsClientEndpointProvider.builder()
			.clientEndpointOverride(setup.url())
			.serviceEndpointOverrideEnvironmentVariable("AWS_ENDPOINT_URL_" + this.inProfile.toUpperCase(Locale.ROOT))
			.serviceEndpointOverrideSystemProperty("aws.endpointUrl" + this.inSystemProperty)
			.serviceProfileProperty(this.inProfile)
			.serviceEndpointPrefix(this.id)
			.defaultProtocol("https")
			.profileName(setup.profile())
			.region(region)
			.build();
		if (this != SECRETS_MANAGER || usual.isEndpointOverridden()) {
			return usual.clientEndpoint();
		}
		String profile = Objects.requireNonNullElseGet(setup.profile(),
				ProfileFileSystemSetting.AWS_PROFILE::getStringValueOrThrow);
		return isDualStack(profile) ? dualStackSecretsManager(region, profile) : usual.clientEndpoint();
	}

	private static boolean isDualStack(String profile) {
		return DualstackEnabledProvider.builder()
			.profileFile(ProfileFile::defaultProfileFile)
			.profileName(profile)
			.build()
			.isDualstackEnabled()
			.orElse(false);
	}

	/** These hosts do not follow the pattern of other services. */
	private static URI dualStackSecretsManager(Region region, String profile) {
		boolean fips = FipsEnabledProvider.builder()
			.profileFile(ProfileFile::defaultProfileFile)
			.profileName(profile)
			.build()
			.isFipsEnabled()
			.orElse(false);
		return SecretsManagerEndpointProvider.defaultProvider()
			.resolveEndpoint((rules) -> rules.region(region).useDualStack(true).useFips(fips))
			.join()
			.url();
	}

}
