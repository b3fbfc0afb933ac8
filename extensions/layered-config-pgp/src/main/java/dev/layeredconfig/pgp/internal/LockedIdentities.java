package dev.layeredconfig.pgp.internal;

import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;

import com.exceptionfactory.jagged.RecipientStanza;
import dev.layeredconfig.Secret;
import org.bouncycastle.crypto.generators.SCrypt;
import org.bouncycastle.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Unlocks identity files made with {@code age --passphrase}. That is slow by design, so
 * the outcome is kept for the next recipient, file and reload.
 */
final class LockedIdentities {

	private static final int MOST_KEPT = 64;

	private static final int LARGEST_WORK_FACTOR = 22;

	private static final int BLOCK_SIZE = 8;

	private final Map<List<Secret>, Optional<Secret>> outcomes = new HashMap<>();

	// One at a time, since each takes hundreds of megabytes.
	synchronized @Nullable Secret unlock(Secret file, String place, Keyring keyring) {
		if (this.outcomes.size() > MOST_KEPT) {
			this.outcomes.clear();
		}
		int workFactor = workFactor(file);
		if (workFactor < 1 || workFactor > LARGEST_WORK_FACTOR) {
			keyring.note(place, "is damaged, or is an age file that no passphrase opens");
			return null;
		}
		long bytes = (128L * BLOCK_SIZE) << workFactor;
		if (bytes + bytes / 4 > Runtime.getRuntime().maxMemory()) {
			keyring.note(place, "takes " + (bytes >> 20) + " MB of heap to unlock: raise -Xmx");
			return null;
		}
		return keyring.unlock(place,
				(passphrase) -> this.outcomes
					.computeIfAbsent(List.of(file, passphrase), (unused) -> open(file, passphrase, workFactor))
					.orElse(null));
	}

	private static int workFactor(Secret file) {
		AtomicInteger factor = new AtomicInteger();
		AgeFile.open(file.bytes(), (stanza) -> {
			if (stanza.getType().equals("scrypt")) {
				factor.set(Integer.parseInt(stanza.getArguments().get(1)));
			}
			return null;
		});
		return factor.get();
	}

	private static Optional<Secret> open(Secret file, Secret passphrase, int workFactor) {
		return Optional.ofNullable(AgeFile.open(file.bytes(), (stanza) -> fileKey(stanza, passphrase, workFactor)))
			.map(Secret::of);
	}

	private static byte @Nullable [] fileKey(RecipientStanza stanza, Secret passphrase, int workFactor) {
		byte[] salt = Arrays.concatenate((AgeFile.LABEL + "scrypt").getBytes(StandardCharsets.US_ASCII),
				AgeFile.argument(stanza, 0));
		return AgeFile.unseal(stanza, SCrypt.generate(passphrase.bytes(), salt, 1 << workFactor, BLOCK_SIZE, 1, 32));
	}

}
