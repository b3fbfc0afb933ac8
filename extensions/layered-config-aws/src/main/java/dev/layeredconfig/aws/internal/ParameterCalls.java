package dev.layeredconfig.aws.internal;

import java.util.List;

import dev.layeredconfig.Secret;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.SecretResult;
import org.jspecify.annotations.Nullable;

/** Parameter Store's three read operations. */
interface ParameterCalls extends AutoCloseable {

	Reply getParameter(String id, LoadContext context);

	Reply getParameters(List<String> ids, boolean decrypt, LoadContext context);

	Reply getParametersByPath(String path, @Nullable String token, LoadContext context);

	@Override
	void close();

	/** What any of them answers. */
	record Reply(List<Item> parameters, List<String> invalid, @Nullable String next) {
	}

	/** One parameter. */
	record Item(String name, @Nullable String arn, @Nullable String selector, SecretResult.Found found) {

		/**
		 * Numbers restart when a parameter is deleted and made again; the date does not.
		 */
		static SecretResult.Found found(String value, @Nullable Object version, long modifiedMillis) {
			return new SecretResult.Found(Secret.of(value), version + "@" + modifiedMillis);
		}

	}

}
