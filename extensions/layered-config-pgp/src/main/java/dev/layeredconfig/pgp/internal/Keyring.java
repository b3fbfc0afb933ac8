package dev.layeredconfig.pgp.internal;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.Secret;
import dev.layeredconfig.spi.SopsKeyUnwrapper.WrappedKey;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

/**
 * The local keys for one attempt, and what kept each from working.
 */
final class Keyring {

	private static final String PASSPHRASES = "layered-config.sops.passphrases";

	private final Map<String, Secret> files = new LinkedHashMap<>();

	private final List<Secret> passphrases = new ArrayList<>();

	private final Set<String> obstacles = new LinkedHashSet<>();

	Keyring(WrappedKey key) {
		key.localKeys().forEach((place, content) -> {
			if (place.startsWith(PASSPHRASES)) {
				this.passphrases.add(content);
			}
			else {
				this.files.put(place, content);
			}
		});
	}

	/** Gives the first result of trying each file, by its place and content. */
	<T> @Nullable T first(BiFunction<String, Secret, @Nullable T> attempt) {
		for (Map.Entry<String, Secret> file : this.files.entrySet()) {
			T result = attempt.apply(file.getKey(), file.getValue());
			if (result != null) {
				return result;
			}
		}
		return null;
	}

	/** Gives the first result of trying each passphrase on a locked key. */
	<T> @Nullable T unlock(String place, Function<Secret, @Nullable T> attempt) {
		for (Secret passphrase : this.passphrases) {
			T result = attempt.apply(passphrase);
			if (result != null) {
				return result;
			}
		}
		note(place, this.passphrases.isEmpty() ? "is locked: set " + PASSPHRASES
				: "is locked, and none of " + PASSPHRASES + " opens it");
		return null;
	}

	void note(String place, String obstacle) {
		this.obstacles.add("the key in " + place + " " + obstacle);
	}

	SourceException failure(String otherwise) {
		return new SourceException(Kind.NO_KEY,
				this.obstacles.isEmpty() ? otherwise : String.join("; ", this.obstacles));
	}

}
