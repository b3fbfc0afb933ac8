package dev.layeredconfig.internal.sops;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.ReadableByteChannel;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

import com.exceptionfactory.jagged.RecipientStanzaReader;
import com.exceptionfactory.jagged.framework.armor.ArmoredDecryptingChannelFactory;
import com.exceptionfactory.jagged.x25519.X25519RecipientStanzaReaderFactory;
import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.Secret;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.SopsKeyUnwrapper;
import dev.layeredconfig.spi.SopsKeyUnwrapper.WrappedKey;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

/**
 * Decrypts a SOPS data key with standard age identities ({@code AGE-SECRET-KEY-1...}).
 */
final class AgeX25519KeyUnwrapper implements SopsKeyUnwrapper {

	/** The reader that last worked, so a reload need not derive its public key. */
	private volatile Map<String, RecipientStanzaReader> lastFitting = Map.of();

	@Override
	public String kind() {
		return "age";
	}

	@Override
	public boolean remote() {
		return false;
	}

	@Override
	public byte[] unwrap(WrappedKey key, LoadContext context) {
		byte[] armored = PrivateKeyFinder.trimLines(key.fields().getOrDefault("enc", ""))
			.getBytes(StandardCharsets.UTF_8);
		List<String> reasons = new ArrayList<>();
		int tried = 0;
		for (Map.Entry<String, Secret> source : key.localKeys().entrySet()) {
			for (String identity : PrivateKeyFinder.ageIdentities(source.getKey(), source.getValue())) {
				RecipientStanzaReader known = this.lastFitting.get(identity);
				RecipientStanzaReader reader = (known != null) ? known : reader(identity);
				if (reader == null) {
					reasons.add("an identity in " + source.getKey() + " is mistyped or cut short");
					continue;
				}
				byte[] dataKey = open(armored, reader);
				if (dataKey != null) {
					this.lastFitting = Map.of(identity, reader);
					return dataKey;
				}
				tried++;
			}
		}
		reasons.add(0, (tried == 0) ? "no AGE-SECRET-KEY-1 identity was found" : (tried == 1)
				? "the one age identity found does not fit" : "none of the " + tried + " age identities found fits");
		throw new SourceException(Kind.NO_KEY, String.join("; ", reasons));
	}

	private static @Nullable RecipientStanzaReader reader(String identity) {
		try {
			return X25519RecipientStanzaReaderFactory.newRecipientStanzaReader(identity);
		}
		catch (GeneralSecurityException | RuntimeException ex) {
			return null;
		}
	}

	private static byte @Nullable [] open(byte[] armored, RecipientStanzaReader reader) {
		ReadableByteChannel input = Channels.newChannel(new ByteArrayInputStream(armored));
		try (InputStream plain = Channels
			.newInputStream(new ArmoredDecryptingChannelFactory().newDecryptingChannel(input, List.of(reader)))) {
			return plain.readAllBytes();
		}
		catch (GeneralSecurityException | IOException | RuntimeException ex) {
			return null;
		}
	}

}
