package dev.layeredconfig.vault.internal;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import javax.net.ssl.SSLContext;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.Secret;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.pem.PemContent;
import org.springframework.boot.ssl.pem.PemSslStore;
import org.springframework.boot.ssl.pem.PemSslStoreBundle;

/**
 * The contents of the PEM files, so that a renewed certificate makes a new connection.
 */
record Tls(@Nullable String authorities, @Nullable String certificate, @Nullable Secret key) {

	static Tls read(@Nullable String caCert, @Nullable String caPath, @Nullable String clientCert,
			@Nullable String clientKey, LoadContext context) {
		if ((clientCert == null) != (clientKey == null)) {
			throw new SourceException(Kind.MISSING,
					"set both layered-config.vault.client-cert and layered-config.vault.client-key, or neither");
		}
		String authorities = null;
		if (caCert != null) {
			authorities = text(caCert, context);
		}
		else if (caPath != null) {
			authorities = files(caPath).stream().map((file) -> text(file, context)).collect(Collectors.joining("\n"));
		}
		return new Tls(authorities, (clientCert != null) ? text(clientCert, context) : null,
				(clientKey != null) ? Secret.of(text(clientKey, context)) : null);
	}

	private static List<String> files(String directory) {
		try (Stream<Path> files = Files.list(Path.of(directory))) {
			return files.filter(Files::isRegularFile).map(Path::toString).sorted().toList();
		}
		catch (IOException ex) {
			throw new SourceException(Kind.INVALID, "Vault's CA directory " + directory + " cannot be listed");
		}
	}

	private static String text(String file, LoadContext context) {
		try {
			return new String(context.read(file), StandardCharsets.UTF_8);
		}
		catch (SourceException ex) {
			// Not NOT_FOUND, which an optional layer would forgive.
			throw new SourceException(Kind.INVALID, "Vault's TLS file " + file + ": " + ex.getMessage());
		}
	}

	/**
	 * Gives null where the JVM's defaults apply.
	 */
	@Nullable SSLContext context() {
		if (this.authorities == null && this.certificate == null) {
			return null;
		}
		try {
			PemSslStore trusted = (this.authorities != null)
					? PemSslStore.of(PemContent.of(this.authorities).getCertificates(), null) : null;
			PemSslStore own = (this.certificate != null && this.key != null) ? PemSslStore
				.of(PemContent.of(this.certificate).getCertificates(), PemContent.of(this.key.reveal()).getPrivateKey())
					: null;
			return SslBundle.of(new PemSslStoreBundle(own, trusted)).createSslContext();
		}
		catch (RuntimeException ex) {
			throw new SourceException(Kind.MALFORMED,
					"Vault's ca-cert, client-cert and client-key must be PEM files, and the key not encrypted");
		}
	}

}
