package dev.layeredconfig.internal.sops;

import java.time.Duration;
import java.util.List;
import java.util.Map;

import dev.layeredconfig.Secret;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The settings for SOPS files.
 *
 * @param ageKeyFiles Files with age identities or SSH private keys, tried before the
 * places where sops looks. Each is a path or a classpath: resource.
 * @param pgpKeyFiles Files with exported PGP secret keys. Each is a path or a classpath:
 * resource.
 * @param passphrases Passphrases to try on locked age, SSH and PGP keys.
 * @param exec The sops program, for keys that cannot be used in-process.
 */
@ConfigurationProperties("layered-config.sops")
public record SopsSettings(@DefaultValue List<String> ageKeyFiles, @DefaultValue List<String> pgpKeyFiles,
		@DefaultValue List<Secret> passphrases, @DefaultValue Exec exec) {

	/**
	 * How to run the sops program.
	 *
	 * @param path The sops program, run when no key opens a file in-process. Without this
	 * setting it is never run.
	 * @param workingDirectory Directory in which the sops program runs. By default, the
	 * application's.
	 * @param environment Variables for the sops program, added to the application's.
	 * @param timeout How long the sops program or a key command may run.
	 */
	public record Exec(@Nullable String path, @Nullable String workingDirectory,
			@DefaultValue Map<String, Secret> environment, @DefaultValue("20s") Duration timeout) {
	}

}
