package dev.layeredconfig.test;

import java.util.List;

import dev.layeredconfig.Live;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.core.env.Environment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

@SpringBootTest(classes = Shop.Application.class)
@ConfigOverride("shop.name=Outlet")
class ConfigOverrideTests {

	@Autowired
	Live<Shop> shop;

	String nameBefore;

	@BeforeEach
	void noteName() {
		this.nameBefore = this.shop.get().name();
	}

	@Test
	@ConfigOverride({ "shop.name=a=${b}", "shop.workers=2" })
	void methodWinsOverClassAndValuesArePlainText(@Autowired Environment environment, @Autowired Shop injected) {
		assertThat(this.shop.get()).isEqualTo(new Shop("a=${b}", 2, null));
		assertThat(this.nameBefore).isEqualTo("a=${b}");
		assertThat(environment.getProperty("shop.workers")).isEqualTo("2");
		assertThat(injected.name()).isEqualTo("Corner");
	}

	@Test
	@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
	void overrideFollowsATestToItsOwnThread() {
		assertThat(this.shop.get()).isEqualTo(new Shop("Outlet", 8, null));
	}

	@ParameterizedTest
	@ValueSource(strings = "Outlet")
	void parameterizedTestSeesIt(String name) {
		assertThat(this.shop.get().name()).isEqualTo(name);
	}

	@TestFactory
	@ConfigOverride("shop.workers=3")
	List<DynamicTest> dynamicTestSeesIt() {
		return List.of(DynamicTest.dynamicTest("workers", () -> assertThat(this.shop.get().workers()).isEqualTo(3)));
	}

	@Test
	void entryWithoutANameIsRefused() {
		assertThatThrownBy(() -> Pairs.of(ConfigOverride.class, new String[] { "a=1", "shop.workers" }))
			.hasMessage("Entry 2 of @ConfigOverride must have the form name=value");
	}

	@Nested
	@ConfigOverride("shop.workers=5")
	class Inner {

		@Test
		void enclosingClassStillCounts() {
			assertThat(ConfigOverrideTests.this.shop.get()).isEqualTo(new Shop("Outlet", 5, null));
		}

	}

}
