package dev.layeredconfig.sample;

import dev.layeredconfig.test.ConfigOverride;
import org.junit.jupiter.api.Test;

import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.test.web.servlet.assertj.MockMvcTester;

import static org.assertj.core.api.Assertions.assertThat;

/** The payment settings are invalid here, and lie outside the slice. */
@WebMvcTest(controllers = ShopController.class, properties = "shop.payments.mode=live")
class ShopControllerTests {

	@Autowired
	MockMvcTester mvc;

	@Test
	void recordsOutsideTheSliceAreNotDemanded(@Autowired ConfigurableApplicationContext context) {
		assertThat(context.getBeanNamesForType(PaymentProperties.class)).isEmpty();
		assertThat(this.mvc.get().uri("/shop")).bodyJson().extractingPath("name").isEqualTo("Corner Shop");
	}

	@Test
	@ConfigOverride("shop.discount=50")
	void oneTestCanHaveItsOwnValues() {
		assertThat(this.mvc.get().uri("/shop")).bodyJson().extractingPath("discount").isEqualTo(50);
	}

	@Test
	void tenantsValuesLastForItsRequest() {
		assertThat(this.mvc.get().uri("/shop").header("X-Tenant", "outlet")).bodyJson()
			.isLenientlyEqualTo("{greeting: 'Welcome to Outlet', discount: 30}");
		assertThat(this.mvc.get().uri("/shop")).bodyJson().extractingPath("discount").isEqualTo(0);
	}

	@Test
	void unknownTenantIsRefused() {
		assertThat(this.mvc.get().uri("/shop").header("X-Tenant", "other")).hasStatus(400)
			.bodyText()
			.contains("[outlet, staff]");
	}

}
