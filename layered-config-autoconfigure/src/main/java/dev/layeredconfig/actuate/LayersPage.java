package dev.layeredconfig.actuate;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.Map;

import dev.layeredconfig.internal.report.Json;
import org.jspecify.annotations.Nullable;

import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.RuntimeHintsRegistrar;
import org.springframework.core.io.ClassPathResource;

/** The endpoint's data as one HTML document that loads nothing else. */
final class LayersPage {

	private LayersPage() {
	}

	static String of(Map<String, Object> data) {
		String style = read("layers.css");
		String script = read("layers.js");
		// Without a '<', no key or value can end the element that holds the data.
		String json = Json.of(data).replace("<", "\\u003c");
		return read("layers.html").formatted(hash(style), hash(script), style, json, script);
	}

	/** A browser hashes inline text after it has normalized the line ends. */
	private static String read(String name) {
		try {
			return new ClassPathResource(name, LayersPage.class).getContentAsString(StandardCharsets.UTF_8)
				.replace("\r\n", "\n");
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
	}

	private static String hash(String text) {
		try {
			return Base64.getEncoder()
				.encodeToString(MessageDigest.getInstance("SHA-256").digest(text.getBytes(StandardCharsets.UTF_8)));
		}
		catch (NoSuchAlgorithmException ex) {
			throw new IllegalStateException("This JDK has no SHA-256", ex);
		}
	}

	/** Keeps the page's parts in a native image. */
	static final class PageRuntimeHintsRegistrar implements RuntimeHintsRegistrar {

		@Override
		public void registerHints(RuntimeHints hints, @Nullable ClassLoader classLoader) {
			hints.resources().registerPattern("dev/layeredconfig/actuate/layers.*");
		}

	}

}
