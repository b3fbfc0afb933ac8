package dev.layeredconfig.aws.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.auth.credentials.AwsCredentials;
import software.amazon.awssdk.auth.credentials.AwsCredentialsProvider;
import software.amazon.awssdk.auth.credentials.AwsCredentialsProviderChain;
import software.amazon.awssdk.auth.credentials.ContainerCredentialsProvider;
import software.amazon.awssdk.auth.credentials.EnvironmentVariableCredentialsProvider;
import software.amazon.awssdk.auth.credentials.InstanceProfileCredentialsProvider;
import software.amazon.awssdk.auth.credentials.ProfileCredentialsProvider;
import software.amazon.awssdk.auth.credentials.SystemPropertyCredentialsProvider;
import software.amazon.awssdk.core.SdkSystemSetting;
import software.amazon.awssdk.profiles.Profile;
import software.amazon.awssdk.profiles.ProfileFile;
import software.amazon.awssdk.profiles.ProfileFileSystemSetting;
import software.amazon.awssdk.profiles.ProfileProperty;
import software.amazon.awssdk.utils.IoUtils;
import software.amazon.awssdk.utils.SdkAutoCloseable;

/**
 * The SDK's providers in the order of its default chain, or one profile's. Unlike that
 * chain it keeps their exceptions, which tell an outage from a refusal, and leaves the
 * calls to STS to {@link Roles}.
 */
final class CredentialChain implements AwsCredentialsProvider, SdkAutoCloseable {

	private final List<Supplier<AwsCredentialsProvider>> candidates;

	private final @Nullable String profile;

	private final Supplier<Roles> roles;

	private @Nullable AwsCredentialsProvider chosen;

	CredentialChain(@Nullable String profile, Supplier<Roles> roles) {
		this.profile = profile;
		this.roles = roles;
		this.candidates = (profile != null) ? List.of(() -> ofProfile(profile)) : List.of(
				SystemPropertyCredentialsProvider::create, EnvironmentVariableCredentialsProvider::create,
				this::webIdentity, () -> ofProfile(ProfileFileSystemSetting.AWS_PROFILE.getStringValueOrThrow()),
				() -> ContainerCredentialsProvider.builder().build(), InstanceProfileCredentialsProvider::create);
	}

	@Override
	public synchronized AwsCredentials resolveCredentials() {
		if (this.chosen != null) {
			try {
				return this.chosen.resolveCredentials();
			}
			catch (RuntimeException ex) {
				throw CredentialFailures.of(List.of(ex), this.profile);
			}
		}
		List<RuntimeException> failures = new ArrayList<>();
		for (Supplier<AwsCredentialsProvider> candidate : this.candidates) {
			AwsCredentialsProvider provider = null;
			try {
				provider = candidate.get();
				AwsCredentials credentials = provider.resolveCredentials();
				this.chosen = provider;
				return credentials;
			}
			catch (RuntimeException ex) {
				IoUtils.closeIfCloseable(provider, null);
				// Off EC2, it is no fault that instance metadata cannot be reached.
				boolean mayBeAbsent = provider instanceof InstanceProfileCredentialsProvider;
				SourceException undecided = mayBeAbsent ? CredentialFailures.outage(ex)
						: CredentialFailures.undecided(ex);
				// Going on would trade a pod's role for its node's, for good.
				if (undecided != null) {
					throw undecided;
				}
				if (!mayBeAbsent) {
					failures.add(ex);
				}
			}
		}
		throw CredentialFailures.of(failures, this.profile);
	}

	private AwsCredentialsProvider webIdentity() {
		// These throw before any STS class is loaded for a process that has no role.
		SdkSystemSetting.AWS_WEB_IDENTITY_TOKEN_FILE.getStringValueOrThrow();
		SdkSystemSetting.AWS_ROLE_ARN.getStringValueOrThrow();
		return this.roles.get().ofWebIdentityVariables();
	}

	private AwsCredentialsProvider ofProfile(String name) {
		return ofProfile(name, ProfileFile.defaultProfileFile(), new HashSet<>());
	}

	private AwsCredentialsProvider ofProfile(String name, ProfileFile file, Set<String> seen) {
		Profile found = file.profile(name).orElse(null);
		Map<String, String> fields = (found != null) ? found.properties() : Map.of();
		if (found != null && fields.containsKey(ProfileProperty.ROLE_ARN) && seen.add(name)) {
			String token = fields.get(ProfileProperty.WEB_IDENTITY_TOKEN_FILE);
			if (token != null) {
				return this.roles.get().ofWebIdentity(found, Path.of(token));
			}
			AwsCredentialsProvider caller = caller(fields, file, seen);
			if (caller != null) {
				return this.roles.get().ofProfile(found, caller);
			}
		}
		// The SDK also has the last word on a cycle, and on fields that contradict each
		// other.
		return ProfileCredentialsProvider.builder().profileFile(file).profileName(name).build();
	}

	private @Nullable AwsCredentialsProvider caller(Map<String, String> fields, ProfileFile file, Set<String> seen) {
		String parent = fields.get(ProfileProperty.SOURCE_PROFILE);
		String source = fields.get(ProfileProperty.CREDENTIAL_SOURCE);
		if (fields.keySet().stream().anyMatch((field) -> field.startsWith("sso_"))) {
			return null;
		}
		if (source == null) {
			return (parent != null) ? ofProfile(parent, file, seen) : null;
		}
		return (parent != null) ? null : switch (source.toLowerCase(Locale.ROOT)) {
			case "ecscontainer" -> ContainerCredentialsProvider.builder().build();
			case "ec2instancemetadata" -> InstanceProfileCredentialsProvider.create();
			case "environment" -> AwsCredentialsProviderChain.of(SystemPropertyCredentialsProvider.create(),
					EnvironmentVariableCredentialsProvider.create());
			default -> null;
		};
	}

	@Override
	public synchronized void close() {
		IoUtils.closeIfCloseable(this.chosen, null);
	}

}
