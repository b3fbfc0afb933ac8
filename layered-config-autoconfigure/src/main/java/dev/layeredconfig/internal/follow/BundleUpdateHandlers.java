package dev.layeredconfig.internal.follow;

import java.util.List;
import java.util.Map;

import org.jspecify.annotations.Nullable;

import org.springframework.beans.DirectFieldAccessor;
import org.springframework.boot.ssl.DefaultSslBundleRegistry;

/** Finds out whether anything takes the updates of an SSL bundle. */
final class BundleUpdateHandlers {

	private BundleUpdateHandlers() {
	}

	/**
	 * Tells whether a bundle is registered and has no handler. Boot keeps the handlers
	 * private, so the answer is no if a later version keeps them elsewhere.
	 */
	static boolean areMissing(DefaultSslBundleRegistry registry, String bundle) {
		// Boot's metrics have a handler on every bundle.
		return field(registry, "registeredBundles") instanceof Map<?, ?> bundles
				&& field(bundles.get(bundle), "updateHandlers") instanceof List<?> handlers
				&& handlers.stream().allMatch((handler) -> handler.getClass().getName().contains("SslMeterBinder"));
	}

	private static @Nullable Object field(@Nullable Object owner, String name) {
		DirectFieldAccessor fields = (owner != null) ? new DirectFieldAccessor(owner) : null;
		return (fields != null && fields.isReadableProperty(name)) ? fields.getPropertyValue(name) : null;
	}

}
