package dev.layeredconfig.internal.check;

import java.util.Locale;

import org.jspecify.annotations.Nullable;

import org.springframework.beans.BeansException;
import org.springframework.context.ApplicationContext;
import org.springframework.context.MessageSource;
import org.springframework.context.support.AbstractApplicationContext;
import org.springframework.context.support.DelegatingMessageSource;

/**
 * The application's messages, for constraints that are checked before the context has set
 * up its own message source. That bean is then created early, but only once a constraint
 * is broken.
 */
final class EarlyMessageSource extends DelegatingMessageSource {

	private final ApplicationContext context;

	EarlyMessageSource(ApplicationContext context) {
		this.context = context;
	}

	@Override
	public @Nullable String getMessage(String code, Object @Nullable [] args, @Nullable String defaultMessage,
			@Nullable Locale locale) {
		try {
			return this.context.getBean(AbstractApplicationContext.MESSAGE_SOURCE_BEAN_NAME, MessageSource.class)
				.getMessage(code, args, defaultMessage, locale);
		}
		catch (BeansException | IllegalStateException ex) {
			// There is none, or it needs the very configuration that is broken.
			return defaultMessage;
		}
	}

}
