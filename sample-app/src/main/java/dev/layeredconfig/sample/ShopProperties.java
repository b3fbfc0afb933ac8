package dev.layeredconfig.sample;

import java.net.URI;
import java.time.Duration;
import java.util.Map;

import dev.layeredconfig.Secret;
import dev.layeredconfig.annotation.DefaultFrom;
import dev.layeredconfig.annotation.EnvName;
import dev.layeredconfig.annotation.Fixed;
import dev.layeredconfig.annotation.OneOf;
import dev.layeredconfig.annotation.RenamedFrom;
import dev.layeredconfig.annotation.Strict;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotBlank;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The shop's settings.
 *
 * @param name Shown on invoices.
 * @param greeting Shown to each visitor.
 * @param workers Threads that process orders.
 * @param currency Currency of all prices.
 * @param discount Percentage taken off every price.
 * @param timeout How long to wait for another service.
 * @param database Where orders are kept.
 * @param carriers Delivery services by name.
 */
@Strict
@ConfigurationProperties("shop")
// @formatter:off
public record ShopProperties(
		@NotBlank String name,
		@DefaultValue("Welcome") String greeting,
		@DefaultValue("8") @Min(1) @Max(64) @RenamedFrom("shop.threads") int workers,
		@DefaultValue("EUR") @OneOf({ "EUR", "USD" }) @Fixed String currency,
		@DefaultValue("0") @Min(0) @Max(90) int discount,
		@DefaultValue("5s") Duration timeout,
		Database database,
		Map<String, Carrier> carriers) {
	// @formatter:on

	/**
	 * The order database.
	 *
	 * @param url Address of the database.
	 * @param username Account that the shop signs in with.
	 * @param password Password of that account.
	 */
	public record Database(@EnvName("DATABASE_URL") URI url, String username, Secret password) {
	}

	/**
	 * A delivery service.
	 *
	 * @param url Where parcels are announced.
	 * @param timeout How long to wait for this carrier.
	 */
	public record Carrier(URI url, @DefaultFrom("shop.timeout") Duration timeout) {
	}

}
