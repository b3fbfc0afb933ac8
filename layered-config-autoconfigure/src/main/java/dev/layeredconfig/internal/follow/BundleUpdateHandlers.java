package dev.layeredconfig.internal.follow;

import java.util.List;
import java.util.Map;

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
		return PrivateFields.read(registry, "registeredBundles") instanceof Map<?, ?> bundles
				&& PrivateFields.read(bundles.get(bundle), "updateHandlers") instanceof List<?> handlers
				&& handlers.stream().allMatch((handler) -> handler.getClass().getName().contains("SslMeterBinder"));
	}

}
