package dev.layeredconfig.pgp.internal;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.ReadableByteChannel;
import java.security.GeneralSecurityException;
import java.util.Base64;
import java.util.List;
import java.util.function.Function;

import javax.crypto.Cipher;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;

import com.exceptionfactory.jagged.DecryptingChannelFactory;
import com.exceptionfactory.jagged.FileKey;
import com.exceptionfactory.jagged.RecipientStanza;
import com.exceptionfactory.jagged.RecipientStanzaReader;
import com.exceptionfactory.jagged.UnsupportedRecipientStanzaException;
import com.exceptionfactory.jagged.framework.armor.ArmoredDecryptingChannelFactory;
import com.exceptionfactory.jagged.framework.stream.StandardDecryptingChannelFactory;
import org.jspecify.annotations.Nullable;

/**
 * Opens an age file, armored or binary. Jagged checks the header and reads the payload;
 * the caller recovers the file key from a stanza.
 */
final class AgeFile {

	static final String LABEL = "age-encryption.org/v1/";

	private static final String ARMOR = "-----BEGIN AGE";

	private AgeFile() {
	}

	static boolean is(String content) {
		return content.startsWith(ARMOR) || content.startsWith("age-encryption.org/");
	}

	/** Gives null if no stanza yields the file key, or the file is damaged. */
	static byte @Nullable [] open(byte[] file, Function<RecipientStanza, byte @Nullable []> fileKey) {
		RecipientStanzaReader reader = (stanzas) -> {
			for (RecipientStanza stanza : stanzas) {
				byte[] key = fileKey.apply(stanza);
				if (key != null) {
					return new FileKey(key);
				}
			}
			throw new UnsupportedRecipientStanzaException("no identity fits");
		};
		DecryptingChannelFactory factory = (file.length > 0 && file[0] == ARMOR.charAt(0))
				? new ArmoredDecryptingChannelFactory() : new StandardDecryptingChannelFactory();
		try (ReadableByteChannel payload = factory
			.newDecryptingChannel(Channels.newChannel(new ByteArrayInputStream(file)), List.of(reader))) {
			return Channels.newInputStream(payload).readAllBytes();
		}
		catch (GeneralSecurityException | IOException | RuntimeException ex) {
			return null;
		}
	}

	static byte[] argument(RecipientStanza stanza, int index) {
		return Base64.getDecoder().decode(stanza.getArguments().get(index));
	}

	/** Opens a stanza's body as age seals it; null if the key is not the stanza's. */
	static byte @Nullable [] unseal(RecipientStanza stanza, byte[] key) {
		try {
			Cipher cipher = Cipher.getInstance("ChaCha20-Poly1305");
			cipher.init(Cipher.DECRYPT_MODE, new SecretKeySpec(key, "ChaCha20"), new IvParameterSpec(new byte[12]));
			return cipher.doFinal(stanza.getBody());
		}
		catch (GeneralSecurityException ex) {
			return null;
		}
	}

}
