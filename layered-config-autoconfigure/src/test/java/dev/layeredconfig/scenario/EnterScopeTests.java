package dev.layeredconfig.scenario;

import java.util.Map;
import java.util.concurrent.CompletableFuture;

import dev.layeredconfig.ConfigScope;
import dev.layeredconfig.Subscription;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

import org.springframework.boot.context.properties.ConfigurationProperties;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

class EnterScopeTests {

	@RegisterExtension
	final App app = new App();

	private ConfigScope outlet;

	@BeforeEach
	void openAndCloseAScope() {
		this.outlet = this.app.with(Shop.class)
			.yaml("shop.name: Base")
			.start()
			.config()
			.override(Map.of("shop.name", "Outlet"));
		this.outlet.close();
	}

	@Test
	void enteredScopeStandsInForTheThreadsOwnUntilItIsLeftOnce() {
		Subscription entered;
		try (ConfigScope own = this.app.config().override(Map.of("shop.name", "Own"))) {
			entered = this.outlet.enter();
			assertThat(this.app.get("shop.name")).isEqualTo("Outlet");
			entered.close();
			assertThat(this.app.get("shop.name")).isEqualTo("Own");
		}
		try (ConfigScope later = this.app.config().override(Map.of("shop.name", "Later"))) {
			entered.close();
			assertThat(this.app.get("shop.name")).isEqualTo("Later");
		}
	}

	@Test
	void anotherThreadCannotLeaveIt() {
		try (Subscription entered = this.outlet.enter()) {
			assertThatThrownBy(() -> CompletableFuture.runAsync(entered::close).join())
				.hasMessageContaining("on the thread that called enter()");
			assertThat(this.app.get("shop.name")).isEqualTo("Outlet");
		}
		assertThat(this.app.get("shop.name")).isEqualTo("Base");
	}

	@ConfigurationProperties("shop")
	record Shop(String name) {
	}

}
