package dev.layeredconfig.vault.internal;

import org.springframework.boot.context.properties.bind.BindableRuntimeHintsRegistrar;

/**
 * The settings are bound without being a bean, so AOT would not find them.
 */
class VaultHints extends BindableRuntimeHintsRegistrar {

	VaultHints() {
		super(VaultSettings.class);
	}

}
