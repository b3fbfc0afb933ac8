package dev.layeredconfig.vault.internal;

import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.Secret;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.Proxies;
import dev.layeredconfig.spi.SourceException;
import dev.layeredconfig.vault.VaultTokenSupplier;
import org.jspecify.annotations.Nullable;

import org.springframework.util.StringUtils;

/**
 * The settings with Vault's variables filled in. While it stays equal, the connection and
 * its login are kept.
 */
record Setup(@Nullable String address, List<String> allowed, @Nullable String namespace, Login login, Tls tls,
		Proxies proxies, @Nullable Integer kvVersion) {

	static Setup of(LoadContext context) {
		VaultSettings settings = context.settings("vault", VaultSettings.class);
		Integer kvVersion = settings.kvVersion();
		if (kvVersion != null && kvVersion != 1 && kvVersion != 2) {
			throw new SourceException(Kind.INVALID, "layered-config.vault.kv-version must be 1 or 2");
		}
		List<String> allowed = new ArrayList<>();
		String address = either(settings.address(), "ADDR", context);
		if (address != null) {
			address = address(address, "layered-config.vault.address (or VAULT_ADDR)");
			allowed.add(address);
		}
		for (String other : settings.allowedAddresses()) {
			allowed.add(address(other, "each of layered-config.vault.allowed-addresses"));
		}
		Tls tls = Tls.read(either(settings.caCert(), "CACERT", context), either(settings.caPath(), "CAPATH", context),
				either(settings.clientCert(), "CLIENT_CERT", context),
				either(settings.clientKey(), "CLIENT_KEY", context), context);
		return new Setup(address, allowed, either(settings.namespace(), "NAMESPACE", context),
				login(settings, tls, context), tls, context.proxies(), kvVersion);
	}

	private static Login login(VaultSettings settings, Tls tls, LoadContext context) {
		List<Login> logins = new ArrayList<>();
		Secret token = unlessEmpty(settings.token());
		Secret roleId = unlessEmpty(settings.appRole().roleId());
		VaultSettings.Kubernetes kubernetes = settings.kubernetes();
		if (token != null) {
			logins.add(new Login.FixedToken(token));
		}
		if (StringUtils.hasText(settings.tokenFile())) {
			logins.add(new Login.TokenFile(settings.tokenFile()));
		}
		if (roleId != null) {
			logins
				.add(new Login.AppRole(settings.appRole().mount(), roleId, unlessEmpty(settings.appRole().secretId())));
		}
		if (StringUtils.hasText(kubernetes.role())) {
			logins.add(new Login.Kubernetes(kubernetes.mount(), kubernetes.role(), kubernetes.tokenFile()));
		}
		addJwt(settings.jwt(), logins);
		if (settings.cert().enabled()) {
			if (tls.certificate() == null) {
				throw new SourceException(Kind.MISSING, "Vault's certificate login needs "
						+ "layered-config.vault.client-cert and layered-config.vault.client-key");
			}
			logins.add(new Login.Certificate(settings.cert().mount(), unlessBlank(settings.cert().role())));
		}
		if (logins.size() > 1) {
			throw new SourceException(Kind.CONFLICT, "Vault has several ways to log in; under layered-config.vault "
					+ "set only one of " + Login.SETTINGS);
		}
		if (logins.isEmpty() && StringUtils.hasText(settings.jwt().role())) {
			throw new SourceException(Kind.MISSING,
					"layered-config.vault.jwt.role has no JWT; set jwt.token-file or jwt.token beside it");
		}
		if (logins.isEmpty() && StringUtils.hasText(settings.cert().role())) {
			throw new SourceException(Kind.MISSING,
					"layered-config.vault.cert.role has no effect alone; set cert.enabled=true beside it");
		}
		return logins.isEmpty() ? ambientLogin(context) : logins.get(0);
	}

	private static void addJwt(VaultSettings.Jwt jwt, List<Login> logins) {
		Secret token = unlessEmpty(jwt.token());
		if (token != null) {
			logins.add(new Login.Jwt(jwt.mount(), unlessBlank(jwt.role()), token, ""));
		}
		if (StringUtils.hasText(jwt.tokenFile())) {
			logins.add(new Login.Jwt(jwt.mount(), unlessBlank(jwt.role()), null, jwt.tokenFile()));
		}
	}

	private static Login ambientLogin(LoadContext context) {
		VaultTokenSupplier supplier = context.registered(VaultTokenSupplier.class);
		if (supplier != null) {
			return new Login.Supplied(supplier);
		}
		String token = either(null, "TOKEN", context);
		if (token != null) {
			return new Login.FixedToken(Secret.of(token));
		}
		Path file = Path.of(context.variables().getOrDefault("HOME", System.getProperty("user.home")), ".vault-token");
		return Files.exists(file) ? new Login.TokenFile(file.toString()) : new Login.None();
	}

	private static @Nullable Secret unlessEmpty(@Nullable Secret secret) {
		return (secret != null && secret.bytes().length > 0) ? secret : null;
	}

	private static @Nullable String either(@Nullable String setting, String variable, LoadContext context) {
		// As in OpenBao, the BAO_ form wins even when it is empty.
		String value = StringUtils.hasText(setting) ? setting
				: context.variables().getOrDefault("BAO_" + variable, context.variables().get("VAULT_" + variable));
		return unlessBlank(value);
	}

	private static @Nullable String unlessBlank(@Nullable String value) {
		return StringUtils.hasText(value) ? value.strip() : null;
	}

	/**
	 * Spells an address in one way, so that two can be compared.
	 */
	static String address(String text, String what) {
		SourceException invalid = new SourceException(Kind.INVALID,
				what + " must be a URL such as https://vault.example.com:8200");
		try {
			URI url = new URI(text.strip());
			String scheme = String.valueOf(url.getScheme()).toLowerCase(Locale.ROOT);
			if (!scheme.matches("https?") || url.getHost() == null || url.getRawUserInfo() != null
					|| url.getRawQuery() != null || url.getRawFragment() != null || url.getPort() > 65535) {
				throw invalid;
			}
			boolean usualPort = url.getPort() < 0 || url.getPort() == (scheme.equals("https") ? 443 : 80);
			return scheme + "://" + url.getHost().toLowerCase(Locale.ROOT) + (usualPort ? "" : ":" + url.getPort())
					+ StringUtils.trimTrailingCharacter(url.getRawPath(), '/');
		}
		catch (URISyntaxException ex) {
			throw invalid;
		}
	}

	String requiredAddress() {
		if (this.address == null) {
			throw new SourceException(Kind.MISSING,
					"no Vault address is set; set layered-config.vault.address or VAULT_ADDR");
		}
		return this.address;
	}

	/**
	 * Vets an address that came from a SOPS file or a redirect.
	 */
	String allow(String text, String what) {
		String other = address(text, what);
		if (!this.allowed.contains(other)) {
			throw new SourceException(Kind.UNTRUSTED, what + " is " + other
					+ ", which may not be given the Vault token; if it is yours, add it to layered-config.vault.allowed-addresses");
		}
		return other;
	}

}
