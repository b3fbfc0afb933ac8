package dev.layeredconfig.actuate;

import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;

import dev.layeredconfig.internal.live.Explainer;
import dev.layeredconfig.internal.live.LiveConfig;
import dev.layeredconfig.internal.stack.Names;
import dev.layeredconfig.internal.stack.Secrecy;
import dev.layeredconfig.internal.stack.Stack;

import org.springframework.boot.actuate.endpoint.SanitizableData;
import org.springframework.boot.actuate.endpoint.SanitizingFunction;
import org.springframework.util.function.SingletonSupplier;

/**
 * Masks secrets in the {@code env} and {@code configprops} endpoints, by key and by text.
 */
final class SecretMasking implements SanitizingFunction {

	private final LiveConfig config;

	/** Injected records still hold these secrets after a reload has replaced them. */
	private final Stack atStart;

	/**
	 * Includes components that took a secret under an old name, a variable or a default.
	 */
	private final Supplier<Set<String>> components;

	SecretMasking(LiveConfig config) {
		this.config = config;
		this.atStart = config.startup().stack();
		Explainer injected = config.explainer();
		this.components = SingletonSupplier
			.of(() -> injected.keysFilledFromSecrets().stream().map(Names::squash).collect(Collectors.toSet()));
	}

	@Override
	public SanitizableData apply(SanitizableData data) {
		return (hides(this.config.stack(), data) || hides(this.atStart, data) || isInSecretComponent(data.getKey()))
				? data.withSanitizedValue() : data;
	}

	private boolean isInSecretComponent(String key) {
		Set<String> secret = Objects.requireNonNull(this.components.get());
		String squashed = "";
		for (String segment : Names.segments(key)) {
			squashed += Names.squash(segment);
			if (secret.contains(squashed)) {
				return true;
			}
		}
		return false;
	}

	private static boolean hides(Stack stack, SanitizableData data) {
		Secrecy secrecy = stack.secrecy();
		return secrecy.covers(data.getKey())
				|| (data.getValue() instanceof CharSequence text && secrecy.isIn(text.toString()));
	}

}
