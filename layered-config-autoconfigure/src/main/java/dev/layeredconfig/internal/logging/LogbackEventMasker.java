package dev.layeredconfig.internal.logging;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.IThrowableProxy;
import ch.qos.logback.classic.spi.LoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxy;
import dev.layeredconfig.internal.secrecy.SecretMatcher;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.KeyValuePair;

import org.springframework.util.ReflectionUtils;

/**
 * Cuts secrets out of a Logback event, in place. The objects that the caller passed are
 * not changed.
 */
record LogbackEventMasker(LoggerContext context, LogbackFields fields) {

	void mask(LoggingEvent event, SecretMatcher secrets) {
		LoggedValues values = new LoggedValues(secrets);
		maskMessage(event, values);
		Map<String, String> mdc = event.getMDCPropertyMap();
		if (!mdc.isEmpty() && values.holdsSecret(mdc)) {
			ReflectionUtils.setField(this.fields.mdc, event, values.maskEntries(mdc));
		}
		maskPairs(event, values);
		if (event.getThrowableProxy() instanceof ThrowableProxy proxy) {
			maskThrowable(event, proxy.getThrowable(), secrets);
		}
	}

	private void maskMessage(LoggingEvent event, LoggedValues values) {
		String formatted = event.getFormattedMessage();
		Object[] arguments = event.getArgumentArray();
		if (values.isSecret(formatted) || values.hasSecretBeyond(event.getMessage(), arguments)) {
			ReflectionUtils.setField(this.fields.formattedMessage, event, values.mask(formatted));
			ReflectionUtils.setField(this.fields.message, event, values.mask(event.getMessage()));
			if (arguments != null) {
				ReflectionUtils.setField(this.fields.arguments, event,
						Arrays.stream(arguments).map(values::mask).toArray());
			}
		}
	}

	private void maskPairs(LoggingEvent event, LoggedValues values) {
		List<KeyValuePair> pairs = event.getKeyValuePairs();
		if (pairs != null) {
			List<KeyValuePair> masked = new ArrayList<>(pairs.size());
			pairs.forEach(
					(pair) -> masked.add(new KeyValuePair((String) values.mask(pair.key), values.mask(pair.value))));
			event.setKeyValuePairs(masked);
		}
	}

	private void maskThrowable(LoggingEvent event, Throwable thrown, SecretMatcher secrets) {
		Throwable masked = MaskedException.copyOf(thrown, secrets);
		if (masked != null) {
			ThrowableProxy proxy = new ThrowableProxy(masked);
			restoreClassNames(proxy);
			if (this.context.isPackagingDataEnabled()) {
				proxy.calculatePackagingData();
			}
			ReflectionUtils.setField(this.fields.throwable, event, proxy);
		}
	}

	private void restoreClassNames(@Nullable IThrowableProxy chain) {
		if (chain instanceof ThrowableProxy proxy) {
			ReflectionUtils.setField(this.fields.throwableClassName, proxy,
					MaskedException.classNameOf(proxy.getThrowable()));
			restoreClassNames(proxy.getCause());
			Arrays.stream(proxy.getSuppressed()).forEach(this::restoreClassNames);
		}
	}

}
