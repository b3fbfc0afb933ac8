package dev.layeredconfig.internal.sops.write;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;

import dev.layeredconfig.internal.format.FakeLoadContext;
import dev.layeredconfig.internal.format.Outcomes;
import dev.layeredconfig.internal.sops.EncryptionRule;
import dev.layeredconfig.internal.sops.Fixtures;
import dev.layeredconfig.internal.sops.SopsFormat;
import dev.layeredconfig.internal.sops.recipients.CreationRule;

/** Opens and makes files with the throw-away keys, and reads them as a layer does. */
final class WrittenFiles {

	static final String RECIPIENT = "age1v9nm26m0q3kk5908vrgxm6psq4eawptalkrvjrc5uc9y4ly9wv0q2mrt3v";

	private WrittenFiles() {
	}

	static OpenSopsFile open(String name, byte[] bytes) {
		return OpenSopsFile.open(name, SopsFormat.of(name, null), bytes, FakeLoadContext.LIMITS,
				(file) -> Fixtures.SOPS.dataKey(file, Fixtures.withKeys()));
	}

	static NewSopsFiles create(String name, Map<String, String> rule) {
		return new NewSopsFiles(name, SopsFormat.of(name, null),
				new CreationRule(List.of(RECIPIENT), "a test", EncryptionRule.of(rule), false), FakeLoadContext.LIMITS);
	}

	static OpenSopsFile encrypt(String name, String plain) {
		return create(name, Map.of()).encrypt(bytes(plain));
	}

	static Map<String, String> read(String name, byte[] bytes) {
		return Outcomes.texts(Fixtures.withKeys().load(Fixtures.SOPS, name, bytes));
	}

	static byte[] bytes(String text) {
		return text.getBytes(StandardCharsets.UTF_8);
	}

	static String text(OpenSopsFile file) {
		return new String(file.bytes(), StandardCharsets.UTF_8);
	}

	/** Returns the text above the metadata, with each encrypted value as its type. */
	static String shape(OpenSopsFile file) {
		return text(file).split("(?m)^sops[:_]|,?\\s*\"sops\":")[0].replaceAll("ENC\\[AES256_GCM,[^]]*,type:(\\w+)]",
				"<$1>");
	}

}
