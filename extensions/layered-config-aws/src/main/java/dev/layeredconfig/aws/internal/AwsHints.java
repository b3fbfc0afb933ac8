package dev.layeredconfig.aws.internal;

import org.springframework.boot.context.properties.bind.BindableRuntimeHintsRegistrar;

/**
 * The settings are bound without being a bean, so AOT would not find them.
 */
class AwsHints extends BindableRuntimeHintsRegistrar {

	AwsHints() {
		super(AwsSettings.class);
	}

}
