package dev.layeredconfig.sample;

import dev.layeredconfig.test.OfflineConfig;
import org.junit.jupiter.api.Test;

class ProductionTests {

	@Test
	void productionIsValid() {
		OfflineConfig.of(ShopApplication.class, "prod")
			.withVariable("DATABASE_URL", "postgresql://db/shop")
			.assertValid();
	}

	@Test
	void everyProfileIsValid() {
		OfflineConfig.ofEveryProfile(ShopApplication.class)
			.without("broken")
			.withVariable("prod", "DATABASE_URL", "postgresql://db/shop")
			.assertValid();
	}

}
