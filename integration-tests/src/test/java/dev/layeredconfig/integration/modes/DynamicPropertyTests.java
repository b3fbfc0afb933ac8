package dev.layeredconfig.integration.modes;

import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.Live;
import dev.layeredconfig.Secret;
import dev.layeredconfig.integration.shop.Shop;
import dev.layeredconfig.integration.shop.ShopApplication;
import org.junit.jupiter.api.Test;

import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.context.TestConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.test.context.DynamicPropertyRegistrar;
import org.springframework.test.context.DynamicPropertyRegistry;
import org.springframework.test.context.DynamicPropertySource;

import static org.assertj.core.api.Assertions.assertThat;

/** The required values come late, as those of a test's containers do. */
@SpringBootTest(classes = { ShopApplication.class, DynamicPropertyTests.Containers.class },
		webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT, properties = { "server.address=127.0.0.1",
				"layered-config.layers=optional:dotenv:absent.env", "shop.workers=500" })
class DynamicPropertyTests {

	@Autowired
	Shop injected;

	@Autowired
	Live<Shop> live;

	@Autowired
	LayeredConfig config;

	@DynamicPropertySource
	static void properties(DynamicPropertyRegistry registry) {
		registry.add("shop.workers", () -> 5);
		registry.add("shop.database.username", () -> "from-method");
	}

	@Test
	void recordIsCheckedWithBothKindsOfDynamicProperty() {
		assertThat(this.injected).isEqualTo(new Shop(5, new Shop.Database("from-method", Secret.of("from-bean")),
				new Shop.Payments(Secret.of("key")), null));
	}

	@Test
	void reloadKeepsThem() {
		assertThat(this.config.reload().problems()).isEmpty();
		assertThat(this.live.get()).isSameAs(this.injected);
	}

	@TestConfiguration(proxyBeanMethods = false)
	static class Containers {

		@Bean
		Container container() {
			return new Container("from-bean");
		}

		@Bean
		DynamicPropertyRegistrar registrar(Container container) {
			return (registry) -> {
				registry.add("shop.database.password", container::password);
				registry.add("shop.payments.api-key", () -> "key");
			};
		}

	}

	record Container(String password) {
	}

}
