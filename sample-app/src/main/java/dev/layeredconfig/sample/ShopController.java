package dev.layeredconfig.sample;

import dev.layeredconfig.Live;

import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** Answers from the configuration as it is now, for this request's tenant. */
@RestController
@EnableConfigurationProperties(ShopProperties.class)
class ShopController {

	private final Live<ShopProperties> shop;

	ShopController(Live<ShopProperties> shop) {
		this.shop = shop;
	}

	@GetMapping("/shop")
	Front front() {
		// One read, so that a reload cannot fall between two of the values.
		ShopProperties now = this.shop.get();
		return new Front(now.name(), now.greeting(), now.workers(), now.currency(), now.discount());
	}

	record Front(String name, String greeting, int workers, String currency, int discount) {
	}

}
