package dev.layeredconfig.azure.internal;

import org.springframework.boot.context.properties.bind.BindableRuntimeHintsRegistrar;

/**
 * The settings are bound without being a bean, so AOT would not find them.
 */
class AzureHints extends BindableRuntimeHintsRegistrar {

	AzureHints() {
		super(AzureSettings.class);
	}

}
