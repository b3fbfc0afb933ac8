package dev.layeredconfig.test;

import dev.layeredconfig.Problem;
import org.junit.jupiter.api.Test;

import org.springframework.context.annotation.Bean;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

class OfflineConfigTests {

	@Test
	void wrongProfileFailsWithTheReport() {
		assertThatExceptionOfType(AssertionError.class)
			.isThrownBy(OfflineConfig.of(Beanless.class, "wrong")::assertValid)
			.withMessageContainingAll("[wrong]", "2 configuration problems", "shop.wrokers", "many");
	}

	@Test
	void variablesAreOnlyThoseGivenAndNoStoreOrBeanIsTouched() {
		OfflineConfig prod = OfflineConfig.of(Beanless.class, "prod");
		prod.withVariable("SHOP_TITLE", "Flagship").assertValid();
		assertThat(prod.problems()).extracting(Problem::key).containsExactly("shop.name");
		assertThat(prod.withVariable("SHOP_TITLE", "${PATH}").problems()).extracting(Problem::kind)
			.containsExactly(Problem.Kind.UNRESOLVED);
	}

	static class Beanless extends Shop.Application {

		@Bean
		Object database() {
			throw new AssertionError("An application bean was made");
		}

	}

}
