package dev.layeredconfig.pgp.internal;

import java.nio.charset.StandardCharsets;

import com.exceptionfactory.jagged.RecipientStanza;
import dev.layeredconfig.Secret;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.SopsKeyUnwrapper;
import dev.layeredconfig.spi.SopsKeyUnwrapper.WrappedKey;
import org.jspecify.annotations.Nullable;

/**
 * Unwraps a data key with the age keys that the core does not know: SSH keys,
 * post-quantum identities, and identity files locked with a passphrase.
 */
public final class AgeUnwrapper implements SopsKeyUnwrapper {

	private final LockedIdentities locked = new LockedIdentities();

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
		Keyring keyring = new Keyring(key);
		String armored = key.fields().getOrDefault("enc", "").strip().replaceAll("[ \t\r]++\n", "\n") + "\n";
		byte[] dataKey = AgeFile.open(armored.getBytes(StandardCharsets.UTF_8),
				(stanza) -> keyring.first((place, file) -> fileKey(stanza, place, file, keyring)));
		if (dataKey == null) {
			throw keyring.failure("no SSH, post-quantum or locked key fits");
		}
		return dataKey;
	}

	private byte @Nullable [] fileKey(RecipientStanza stanza, String place, Secret file, Keyring keyring) {
		String content = new String(file.bytes(), StandardCharsets.ISO_8859_1);
		if (SshKey.serves(stanza)) {
			SshKey key = content.contains("PRIVATE KEY-----") ? SshKey.read(content, place, keyring) : null;
			return (key != null) ? key.fileKey(stanza) : null;
		}
		if (!Identities.serve(stanza)) {
			return null;
		}
		if (AgeFile.is(content)) {
			Secret unlocked = this.locked.unlock(file, place, keyring);
			return (unlocked != null) ? Identities.fileKey(stanza, unlocked, place, keyring) : null;
		}
		// The core has tried the standard identities already.
		return Identities.isPostQuantum(stanza) ? Identities.fileKey(stanza, file, place, keyring) : null;
	}

}
