package dev.layeredconfig.internal.logging;

import java.util.List;
import java.util.Map;

import dev.layeredconfig.internal.secrecy.SecretMatcher;
import org.apache.logging.log4j.core.LogEvent;
import org.apache.logging.log4j.core.impl.ContextDataFactory;
import org.apache.logging.log4j.core.impl.Log4jLogEvent;
import org.apache.logging.log4j.message.MapMessage;
import org.apache.logging.log4j.message.Message;
import org.apache.logging.log4j.message.SimpleMessage;
import org.apache.logging.log4j.spi.MutableThreadContextStack;
import org.apache.logging.log4j.util.StringMap;
import org.jspecify.annotations.Nullable;

/** Copies a Log4j2 event without its secrets. */
record Log4j2EventMasker(SecretMatcher secrets) {

	/** Returns null if the event holds no secret. */
	@Nullable LogEvent copyOf(LogEvent event) {
		LoggedValues values = new LoggedValues(this.secrets);
		Message message = (event.getMessage() != null) ? copyOf(event.getMessage(), values) : null;
		Throwable thrown = MaskedException.copyOf(event.getThrown(), this.secrets);
		Map<String, String> context = event.getContextData().isEmpty() ? Map.of() : event.getContextData().toMap();
		List<String> stack = (event.getContextStack() != null) ? event.getContextStack().asList() : List.of();
		if (message == null && thrown == null && !values.holdsSecret(context)
				&& stack.stream().noneMatch(values::isSecret)) {
			return null;
		}
		StringMap maskedContext = ContextDataFactory.createContextData();
		values.maskEntries(context).forEach(maskedContext::putValue);
		Log4jLogEvent.Builder copy = new Log4jLogEvent.Builder(event).setContextData(maskedContext)
			.setContextStack(
					new MutableThreadContextStack(stack.stream().map((each) -> (String) values.mask(each)).toList()));
		if (message != null) {
			copy.setMessage(message);
		}
		if (thrown != null) {
			copy.setThrown(thrown);
		}
		return copy.build();
	}

	private @Nullable Message copyOf(Message message, LoggedValues values) {
		String formatted = message.getFormattedMessage();
		if (message instanceof MapMessage<?, ?> map && values.holdsSecret(map.getData())) {
			// Structured formats print the entries as fields.
			Message masked = withEntries(map, values.maskEntries(map.getData()));
			String text = masked.getFormattedMessage();
			return values.isSecret(text) ? new SimpleMessage(this.secrets.mask(text)) : masked;
		}
		boolean secret = values.isSecret(formatted)
				|| values.hasSecretBeyond(message.getFormat(), message.getParameters());
		return secret ? new SimpleMessage((String) values.mask(formatted)) : null;
	}

	@SuppressWarnings("unchecked")
	private static Message withEntries(MapMessage<?, ?> message, Map<String, @Nullable Object> entries) {
		return ((MapMessage<?, @Nullable Object>) message).newInstance(entries);
	}

}
