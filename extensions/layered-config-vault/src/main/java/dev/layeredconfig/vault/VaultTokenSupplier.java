package dev.layeredconfig.vault;

import dev.layeredconfig.Secret;

/**
 * Supplies the Vault token, for a way to log in that has no settings. Register one in
 * Boot's {@code BootstrapRegistry}: <pre>{@code
 * SpringApplication application = new SpringApplication(Shop.class);
 * application.addBootstrapRegistryInitializer((registry) -> registry.register(VaultTokenSupplier.class,
 *         (context) -> () -> Secret.of(logInToVault())));
 * application.run(args);
 * }</pre>
 */
@FunctionalInterface
public interface VaultTokenSupplier {

	/**
	 * Gives a token. This is called when Vault is first needed, before any bean exists,
	 * and again when Vault refuses the token or it is about to expire. The token is
	 * renewed while leases hang on it, and never revoked.
	 * @return the token
	 * @throws dev.layeredconfig.spi.SourceException of the kind {@code UNREACHABLE} or
	 * {@code THROTTLED}, to be called again within the same load
	 */
	Secret token();

}
