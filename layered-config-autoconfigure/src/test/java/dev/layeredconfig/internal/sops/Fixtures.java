package dev.layeredconfig.internal.sops;

import java.nio.charset.StandardCharsets;
import java.util.List;

import dev.layeredconfig.internal.format.FakeLoadContext;
import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.SopsKeyUnwrapper;

/**
 * Files that the real sops encrypted, and their throw-away keys.
 */
public final class Fixtures {

	public static final SopsLayers SOPS = new SopsLayers(new SopsKeyUnwrapper[0]);

	static final String KEYS = text("keys.txt");

	static final String BASIC = "classpath:sops/basic.yaml";

	private Fixtures() {
	}

	public static String text(String name) {
		return new String(new FakeLoadContext().read("classpath:sops/" + name), StandardCharsets.UTF_8);
	}

	public static FakeLoadContext withKeys() {
		FakeLoadContext context = new FakeLoadContext();
		context.variables.put("SOPS_AGE_KEY", KEYS);
		return context;
	}

	public static List<Entry> decrypt(String name, String content) {
		return withKeys().load(SOPS, name, content);
	}

	static List<Entry> decrypt(String name) {
		return decrypt(name, text(name));
	}

}
