package dev.layeredconfig.gcp.internal;

import java.util.Arrays;
import java.util.Optional;

import dev.layeredconfig.Secret;
import dev.layeredconfig.spi.LoadContext;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.util.StringUtils;

/**
 * How Google Cloud is reached.
 *
 * @param project Project of the secrets whose names give none. By default
 * GOOGLE_CLOUD_PROJECT, or else the project of the credentials.
 * @param location Region of the secrets whose names give none. By default they are
 * global.
 * @param credentials Contents of a credentials JSON file, in place of the application
 * default credentials.
 * @param credentialsFile Path or classpath: resource of a credentials JSON file, in place
 * of the application default credentials.
 * @param quotaProject Project that is billed for the requests.
 * @param endpoint Address of Secret Manager, in place of the global and regional ones.
 * @param kmsEndpoint Address of Cloud KMS. By default SOPS_GCP_KMS_ENDPOINT, or else the
 * global one.
 */
@ConfigurationProperties("layered-config.gcp")
record GcpSettings(@Nullable String project, @Nullable String location, @Nullable Secret credentials,
		@Nullable String credentialsFile, @Nullable String quotaProject, @Nullable String endpoint,
		@Nullable String kmsEndpoint) {

	static GcpSettings of(LoadContext context) {
		return context.settings("gcp", GcpSettings.class);
	}

	/**
	 * Gives the first value that is set; an empty one is not.
	 */
	static Optional<String> first(@Nullable String... values) {
		return Arrays.stream(values).filter(StringUtils::hasText).findFirst();
	}

}
