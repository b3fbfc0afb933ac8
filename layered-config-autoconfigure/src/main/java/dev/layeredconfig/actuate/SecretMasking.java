package dev.layeredconfig.actuate;

import dev.layeredconfig.internal.live.LiveConfig;
import dev.layeredconfig.internal.stack.Secrecy;
import dev.layeredconfig.internal.stack.Stack;

import org.springframework.boot.actuate.endpoint.SanitizableData;
import org.springframework.boot.actuate.endpoint.SanitizingFunction;

/**
 * Masks secrets in the {@code env} and {@code configprops} endpoints, by key and by text.
 */
final class SecretMasking implements SanitizingFunction {

	private final LiveConfig config;

	/** Injected records still hold these secrets after a reload has replaced them. */
	private final Stack atStart;

	SecretMasking(LiveConfig config) {
		this.config = config;
		this.atStart = config.startup().stack();
	}

	@Override
	public SanitizableData apply(SanitizableData data) {
		return (hides(this.config.stack(), data) || hides(this.atStart, data)) ? data.withSanitizedValue() : data;
	}

	private static boolean hides(Stack stack, SanitizableData data) {
		Secrecy secrecy = stack.secrecy();
		return secrecy.covers(data.getKey())
				|| (data.getValue() instanceof CharSequence text && secrecy.isIn(text.toString()));
	}

}
