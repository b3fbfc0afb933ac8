package dev.layeredconfig.sample;

import dev.layeredconfig.Secret;
import dev.layeredconfig.annotation.OneOf;
import dev.layeredconfig.annotation.OnlyFrom;
import dev.layeredconfig.annotation.RequiredIf;
import dev.layeredconfig.annotation.Strict;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The payment provider's settings.
 *
 * @param mode Whether real money moves.
 * @param merchant Account that receives the money.
 * @param apiKey Key for the provider's API.
 */
@Strict
@ConfigurationProperties("shop.payments")
// @formatter:off
public record PaymentProperties(
		@DefaultValue("sandbox") @OneOf({ "sandbox", "live" }) String mode,
		@RequiredIf(field = "mode", is = "live") @Nullable String merchant,
		@OnlyFrom("sops") Secret apiKey) {
	// @formatter:on
}
