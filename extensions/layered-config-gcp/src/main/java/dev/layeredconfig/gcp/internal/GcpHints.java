package dev.layeredconfig.gcp.internal;

import org.springframework.boot.context.properties.bind.BindableRuntimeHintsRegistrar;

/**
 * The settings are bound without being a bean, so AOT would not find them.
 */
class GcpHints extends BindableRuntimeHintsRegistrar {

	GcpHints() {
		super(GcpSettings.class);
	}

}
