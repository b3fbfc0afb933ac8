package example.bookshop;

import dev.layeredconfig.Secret;
import dev.layeredconfig.annotation.Strict;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Pattern;

import org.springframework.boot.context.properties.ConfigurationProperties;

/**
 * The one strict record, which only {@link PaymentController} registers.
 *
 * @param apiKey Key of the payment provider.
 * @param attempts How often a declined payment is tried.
 * @param currency ISO code of the currency that is charged.
 */
@Strict
@ConfigurationProperties("shop.payments")
public record PaymentProperties(Secret apiKey, @Max(10) int attempts,
		@Pattern(regexp = "[A-Z]{3}", message = "{payments.currency.invalid}") String currency) {
}
