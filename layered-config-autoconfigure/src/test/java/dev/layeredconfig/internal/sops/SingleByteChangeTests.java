package dev.layeredconfig.internal.sops;

import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.SourceException;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.statistics.Statistics;

import static dev.layeredconfig.internal.format.Outcomes.texts;
import static org.assertj.core.api.Assertions.assertThat;

class SingleByteChangeTests {

	private static final List<String> FILES = List.of("basic.yaml", "mac-only.yaml", "groups.yaml", "types.json",
			"basic.env", "basic.ini", "text.bin");

	private static final String SYNTAX = " \t\n\r#;:=-,\"'\\[]{}~|>&*!";

	private final Map<String, List<Entry>> originals = new HashMap<>();

	@Property(seed = "1", tries = 2000)
	void noChangeOfOneByteGivesAnEncryptedKeyAnotherValue(@ForAll Random random) {
		String name = FILES.get(random.nextInt(FILES.size()));
		byte[] bytes = Fixtures.text(name).getBytes(StandardCharsets.UTF_8);
		int at = random.nextInt(bytes.length);
		bytes[at] = (byte) (random.nextBoolean() ? SYNTAX.charAt(random.nextInt(SYNTAX.length()))
				: bytes[at] ^ (1 << random.nextInt(8)));
		Map<String, String> changed = valuesUnlessRefused(name, bytes);
		Statistics.collect(changed.isEmpty());
		Statistics.coverage((refused) -> refused.check(false).count((count) -> count > 50));
		for (Entry original : this.originals.computeIfAbsent(name, Fixtures::decrypt)) {
			if (original.isSecret() && changed.containsKey(original.key())) {
				assertThat(changed).as("%s, byte %d", name, at).containsEntry(original.key(), original.text());
			}
		}
	}

	private static Map<String, String> valuesUnlessRefused(String name, byte[] bytes) {
		try {
			return texts(Fixtures.withKeys().load(Fixtures.SOPS, name, bytes));
		}
		catch (SourceException refused) {
			return Map.of();
		}
	}

}
