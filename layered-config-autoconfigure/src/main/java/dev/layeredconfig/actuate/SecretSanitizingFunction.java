package dev.layeredconfig.actuate;

import dev.layeredconfig.internal.application.ApplicationConfig;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.pipeline.Generation;
import dev.layeredconfig.internal.stack.Redaction;

import org.springframework.boot.actuate.endpoint.SanitizableData;
import org.springframework.boot.actuate.endpoint.SanitizingFunction;

/**
 * Masks secrets in the {@code env} and {@code configprops} endpoints, by key and by text.
 */
record SecretSanitizingFunction(ApplicationConfig config) implements SanitizingFunction {
	@Override
	public SanitizableData apply(SanitizableData data) {
		// Injected records still hold the secrets that a reload has replaced.
		return (hides(this.config.generation(), data) || hides(this.config.startup().started(), data))
				? data.withSanitizedValue() : data;
	}

	private static boolean hides(Generation generation, SanitizableData data) {
		Redaction redaction = generation.inEffect().redaction();
		return redaction.isSecret(Key.of(data.getKey()))
				|| (data.getValue() instanceof CharSequence text && redaction.texts().occurIn(text.toString()));
	}
}
