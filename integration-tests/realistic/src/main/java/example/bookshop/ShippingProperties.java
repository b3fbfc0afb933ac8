package example.bookshop;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Map;

import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/** A plain record, with none of layered-config's annotations. */
@ConfigurationProperties("shop.shipping")
public record ShippingProperties(BigDecimal freeFrom, @DefaultValue("2d") Duration handlingTime,
		@Nullable String notice, Map<String, Carrier> carriers) {

	public record Carrier(BigDecimal fee, @DefaultValue("true") boolean tracked, List<String> countries) {
	}

}
