package dev.layeredconfig.internal.report;

import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.key.Spelling;
import dev.layeredconfig.internal.pipeline.Generation;
import dev.layeredconfig.internal.stack.Resolved;
import dev.layeredconfig.internal.stack.SourceInfo.Role;
import dev.layeredconfig.internal.stack.Value;
import org.jspecify.annotations.Nullable;

import org.springframework.util.StringUtils;

/**
 * A digest that is equal on instances with equal configuration, and reveals no secret.
 */
public final class Fingerprint {

	private Fingerprint() {
	}

	public static String of(Generation generation) {
		Explainer explainer = new Explainer(generation.inEffect(), generation.types());
		Resolved configured = generation.stack().effective(Key.of("layered-config.fingerprint.key"));
		String hmacKey = (configured != null && configured.fault() == null && StringUtils.hasLength(configured.text()))
				? configured.text() : null;
		Map<String, String> values = new TreeMap<>();
		for (Key key : explainer.keys(false)) {
			Resolved resolved = explainer.winner(key);
			if (resolved != null && counts(key, resolved, generation)) {
				values.put(
						IntStream.range(0, key.size())
							.mapToObj(key::word)
							.map(Spelling::squash)
							.collect(Collectors.joining(".")),
						(hmacKey != null) ? resolved.textOrHex()
								: generation.inEffect().redaction().show(key, resolved) + secretVersions(resolved));
			}
		}
		StringBuilder text = new StringBuilder();
		values.forEach((key, value) -> text.append(key).append('=').append(value.length()).append(':').append(value));
		return HexFormat.of().formatHex(digest(text.toString().getBytes(StandardCharsets.UTF_8), hmacKey), 0, 16);
	}

	/**
	 * Leaves out what belongs to one process: its arguments, its ports, random values.
	 */
	private static boolean counts(Key key, Resolved resolved, Generation generation) {
		boolean shared = generation.types().field(key) != null
				|| generation.stack().findAll(key).stream().anyMatch((value) -> !value.source().role().isOfProcess());
		return shared && !key.isSetting()
				&& resolved.values().noneMatch((value) -> value.source().role() == Role.RANDOM);
	}

	/** Returns the store's version of each secret in a value, or "" where it has none. */
	private static List<String> secretVersions(Resolved resolved) {
		return resolved.values()
			.map(Value::entry)
			.filter((entry) -> entry != null && entry.isSecret())
			.map((entry) -> Objects.requireNonNullElse(Objects.requireNonNull(entry).version(), ""))
			.toList();
	}

	private static byte[] digest(byte[] bytes, @Nullable String key) {
		try {
			if (key == null) {
				return MessageDigest.getInstance("SHA-256").digest(bytes);
			}
			Mac mac = Mac.getInstance("HmacSHA256");
			mac.init(new SecretKeySpec(key.getBytes(StandardCharsets.UTF_8), mac.getAlgorithm()));
			return mac.doFinal(bytes);
		}
		catch (GeneralSecurityException ex) {
			throw new IllegalStateException("This JDK has no SHA-256", ex);
		}
	}

}
