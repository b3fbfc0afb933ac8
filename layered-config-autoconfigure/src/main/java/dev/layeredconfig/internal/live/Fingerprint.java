package dev.layeredconfig.internal.live;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

import dev.layeredconfig.internal.stack.Level;
import dev.layeredconfig.internal.stack.Names;
import dev.layeredconfig.internal.stack.Resolved;
import dev.layeredconfig.internal.stack.Settings;
import dev.layeredconfig.internal.stack.Stack;
import org.jspecify.annotations.Nullable;

import org.springframework.util.StringUtils;

/** A digest that is equal on instances whose configuration is, and tells of no secret. */
final class Fingerprint {

	private Fingerprint() {
	}

	static String of(Generation generation) {
		Stack stack = generation.stack;
		Explainer explainer = new Explainer(stack, generation.inputs.catalog(), generation.bounds.values());
		Resolved configured = stack.effective("layered-config.fingerprint.key");
		String hmacKey = (configured != null && configured.fault() == null) ? configured.text() : null;
		boolean keyed = StringUtils.hasLength(hmacKey);
		StringBuilder text = new StringBuilder();
		Map<String, String> values = new TreeMap<>();
		for (String key : explainer.keys(false)) {
			Resolved resolved = explainer.winner(key);
			if (resolved != null && counts(key, resolved, generation)) {
				values.put(Names.segments(key).stream().map(Names::squash).collect(Collectors.joining(".")),
						keyed ? exactly(resolved) : stack.secrecy().show(key, resolved) + resolved.secretVersions());
			}
		}
		values.forEach((key, value) -> text.append(key).append('=').append(value.length()).append(':').append(value));
		return HexFormat.of()
			.formatHex(digest(text.toString().getBytes(StandardCharsets.UTF_8), keyed ? hmacKey : null), 0, 16);
	}

	/**
	 * Leaves out what belongs to one process: its arguments, its ports, random values.
	 */
	private static boolean counts(String key, Resolved resolved, Generation generation) {
		boolean shared = generation.inputs.catalog().field(Names.of(key)) != null || generation.stack.findAll(key)
			.stream()
			.map((value) -> value.level().role())
			.anyMatch((role) -> role != Level.Role.PROCESS && role != Level.Role.TEST && role != Level.Role.VARIABLES);
		return shared && !Names.squash(key).startsWith(Names.squash(Settings.PREFIX))
				&& resolved.values().noneMatch((value) -> Stack.isRandom(value.level()));
	}

	private static String exactly(Resolved resolved) {
		return (resolved.identity() instanceof ByteBuffer bytes) ? HexFormat.of().formatHex(bytes.array())
				: resolved.identity().toString();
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
