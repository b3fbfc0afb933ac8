package dev.layeredconfig.internal.sops.recipients;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;

import javax.crypto.spec.SecretKeySpec;

import com.exceptionfactory.jagged.framework.armor.ArmoredEncryptingChannelFactory;
import com.exceptionfactory.jagged.x25519.X25519KeyFactory;
import com.exceptionfactory.jagged.x25519.X25519KeyPairGenerator;
import com.exceptionfactory.jagged.x25519.X25519RecipientStanzaWriterFactory;
import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.Secret;
import dev.layeredconfig.internal.sops.CryptoAlgorithms;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

/** Makes standard (X25519) age identities, and encrypts for their recipients. */
public final class AgeKeys {

	private AgeKeys() {
	}

	/** Returns a file with a new identity, as {@code age-keygen} writes it. */
	public static Secret newIdentityFile() {
		try {
			KeyPair pair = new X25519KeyPairGenerator().generateKeyPair();
			return Secret.of("# created: " + Instant.now().truncatedTo(ChronoUnit.SECONDS) + "\n# public key: "
					+ pair.getPublic() + "\n" + new String(pair.getPrivate().getEncoded(), StandardCharsets.US_ASCII)
					+ "\n");
		}
		catch (GeneralSecurityException ex) {
			throw CryptoAlgorithms.missing("X25519");
		}
	}

	/** Returns the recipients of some identities, and skips those that are mistyped. */
	public static List<String> recipientsOf(List<String> identities) {
		return identities.stream().map(AgeKeys::recipientOf).filter(Objects::nonNull).toList();
	}

	private static @Nullable String recipientOf(String identity) {
		try {
			return new X25519KeyFactory()
				.translateKey(new SecretKeySpec(identity.getBytes(StandardCharsets.US_ASCII), "X25519"))
				.toString();
		}
		catch (GeneralSecurityException | RuntimeException ex) {
			return null;
		}
	}

	static boolean isRecipient(String text) {
		try {
			X25519RecipientStanzaWriterFactory.newRecipientStanzaWriter(text);
			return text.matches("age1[02-9a-z]{58}");
		}
		catch (GeneralSecurityException | RuntimeException ex) {
			return false;
		}
	}

	/** Returns a data key as an armored age file. */
	public static String wrap(byte[] dataKey, String recipient) {
		ByteArrayOutputStream armored = new ByteArrayOutputStream();
		try (OutputStream plain = Channels
			.newOutputStream(new ArmoredEncryptingChannelFactory().newEncryptingChannel(Channels.newChannel(armored),
					List.of(X25519RecipientStanzaWriterFactory.newRecipientStanzaWriter(recipient))))) {
			plain.write(dataKey);
		}
		catch (GeneralSecurityException | IOException ex) {
			throw new SourceException(Kind.UNSUPPORTED, "cannot be encrypted for " + recipient
					+ "; check that recipient, and that the JVM has its default security providers");
		}
		return armored.toString(StandardCharsets.US_ASCII).strip() + "\n";
	}

}
