package dev.layeredconfig.integration.shop;

import dev.layeredconfig.Secret;
import dev.layeredconfig.annotation.Strict;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.NotBlank;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

@Strict
@ConfigurationProperties("shop")
public record Shop(@DefaultValue("8") @Max(64) int workers, Database database, Payments payments,
		@Nullable Secret token) {

	public record Database(@NotBlank String username, Secret password) {
	}

	public record Payments(Secret apiKey) {
	}

}
