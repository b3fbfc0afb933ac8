package dev.layeredconfig.pgp.internal;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

import dev.layeredconfig.Secret;
import dev.layeredconfig.internal.format.Resources;
import dev.layeredconfig.internal.sops.SopsLayers;
import dev.layeredconfig.internal.sops.SopsSettings;
import dev.layeredconfig.spi.Limits;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.Location;
import dev.layeredconfig.spi.SopsKeyUnwrapper;

import org.springframework.core.io.support.SpringFactoriesLoader;

import static org.mockito.ArgumentMatchers.anyString;
import static org.mockito.BDDMockito.given;
import static org.mockito.Mockito.mock;

/**
 * The keys that a test holds, and the sops layer with this module's unwrappers.
 */
final class Keys {

	private static final Limits LIMITS = new Limits(16 << 20, 100_000, 64);

	// Shared, so that the slow unlocking of an identity file happens once.
	private static final SopsLayers SOPS = new SopsLayers(
			SpringFactoriesLoader.loadFactories(SopsKeyUnwrapper.class, null).toArray(SopsKeyUnwrapper[]::new));

	// A home that does not exist keeps the developer's own keys out of the tests.
	final Map<String, String> variables = new HashMap<>(Map.of("HOME", "/nonexistent"));

	private final List<String> files = new ArrayList<>();

	private final List<Secret> passphrases = new ArrayList<>();

	Keys file(Object target) {
		this.files.add(target.toString());
		return this;
	}

	Keys passphrase(String passphrase) {
		this.passphrases.add(Secret.of(passphrase));
		return this;
	}

	Map<String, String> decrypt(Object target) {
		LoadContext context = mock();
		given(context.limits()).willReturn(LIMITS);
		given(context.variables()).willReturn(this.variables);
		given(context.read(anyString())).willAnswer((call) -> read(call.getArgument(0)));
		given(context.settings("sops", SopsSettings.class)).willReturn(new SopsSettings(this.files, this.files,
				this.passphrases, new SopsSettings.Exec(null, null, Map.of(), Duration.ofSeconds(20))));
		Map<String, String> values = new HashMap<>();
		SOPS.load(new Location("sops", target.toString(), Map.of()), context)
			.forEach((entry) -> values.put(entry.key(), entry.text()));
		return values;
	}

	static byte[] read(String target) {
		return Resources.read(target, Keys.class.getClassLoader(), LIMITS);
	}

}
