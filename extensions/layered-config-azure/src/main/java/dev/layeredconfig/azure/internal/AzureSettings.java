package dev.layeredconfig.azure.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.Secret;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.StringUtils;

/**
 * How Azure Key Vault is reached.
 *
 * @param endpoint Vault of the secrets whose names give none, as a URL or a vault name.
 * @param allowedVaults Further vaults, as URLs or names, that a SOPS file may name. A
 * vault outside Azure's own domains must be listed here for any use.
 * @param tenantId Tenant to log in to. By default AZURE_TENANT_ID.
 * @param clientId Client id of the service principal, workload identity or managed
 * identity. By default AZURE_CLIENT_ID.
 * @param clientSecret Secret of the service principal. By default AZURE_CLIENT_SECRET.
 * @param authorityHost Address of Microsoft Entra ID. By default AZURE_AUTHORITY_HOST, or
 * else that of the public cloud.
 */
@ConfigurationProperties("layered-config.azure")
record AzureSettings(@Nullable String endpoint, @DefaultValue List<String> allowedVaults, @Nullable String tenantId,
		@Nullable String clientId, @Nullable Secret clientSecret, @Nullable String authorityHost) {

	static AzureSettings of(LoadContext context) {
		return context.settings("azure", AzureSettings.class);
	}

	Optional<Vault> vault() {
		return Optional.ofNullable(this.endpoint)
			.filter(StringUtils::hasText)
			.map((text) -> Vault.parse(text, "layered-config.azure.endpoint", Vault.PUBLIC_CLOUD));
	}

	/**
	 * Reads a vault's URL, or its name within the endpoint's cloud.
	 */
	Vault vault(String text, String what) {
		return Vault.parse(text, what, vault().flatMap(Vault::azureDomain).orElse(Vault.PUBLIC_CLOUD));
	}

	void checkAllowed(Vault vault) {
		Stream<Vault> allowed = this.allowedVaults.stream()
			.map((text) -> vault(text, "each of layered-config.azure.allowed-vaults"));
		if (Stream.concat(vault().stream(), allowed).noneMatch(vault::equals)) {
			throw new SourceException(Kind.UNTRUSTED, "no token is sent to " + vault
					+ "; if that vault is yours, add it to layered-config.azure.allowed-vaults");
		}
	}

	/**
	 * Gives the variables that Azure's credential chain reads, with these settings on
	 * top.
	 */
	Map<String, String> over(Map<String, String> variables) {
		Map<String, String> all = new HashMap<>(variables);
		put(all, "AZURE_TENANT_ID", this.tenantId);
		put(all, "AZURE_CLIENT_ID", this.clientId);
		put(all, "AZURE_CLIENT_SECRET", (this.clientSecret != null) ? this.clientSecret.reveal() : null);
		put(all, "AZURE_AUTHORITY_HOST", this.authorityHost);
		return all;
	}

	private static void put(Map<String, String> variables, String name, @Nullable String value) {
		if (StringUtils.hasText(value)) {
			variables.put(name, value);
		}
	}

}
