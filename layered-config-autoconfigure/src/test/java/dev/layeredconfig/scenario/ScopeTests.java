package dev.layeredconfig.scenario;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;

import dev.layeredconfig.ConfigScope;
import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.Live;
import dev.layeredconfig.annotation.Fixed;
import dev.layeredconfig.annotation.Strict;
import jakarta.validation.constraints.Max;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import reactor.core.publisher.Hooks;
import reactor.core.publisher.Mono;

import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.task.support.ContextPropagatingTaskDecorator;
import org.springframework.util.Assert;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

class ScopeTests {

	@RegisterExtension
	final App app = new App().with(Shop.class, Beans.class);

	private final ExecutorService pool = Executors.newSingleThreadExecutor();

	private LayeredConfig config;

	private Live<Shop> shop;

	@BeforeEach
	void start() {
		this.config = this.app.yaml("shop: { name: Main, banner: 'Hi ${shop.name}', region: eu }").start().config();
		this.shop = this.config.live(Shop.class);
	}

	@AfterEach
	void stopPool() {
		this.pool.shutdownNow();
	}

	private String name() {
		return this.shop.get().name();
	}

	@Test
	void explicitValuesAreTypedOrTextAndValidated() {
		assertThat(this.config.get(Shop.class, Map.of("shop.workers", 3)).workers()).isEqualTo(3);
		assertThat(this.config.get(Shop.class,
				Map.of("shop.workers", "4", "shop.name", "${x}", "shop.tags", List.of("a,b"))))
			.isEqualTo(new Shop("${x}", "Hi ${x}", 4, 16, List.of("a,b"), "eu"));
		assertThat(this.shop.get().workers()).isEqualTo(8);
		assertThatThrownBy(() -> this.config.get(Shop.class, Map.of("shop.wrokers", 1)))
			.hasMessageContainingAll("1 configuration problem", "did you mean shop.workers?");
		assertThat(App.brief(this.config.check(Shop.class, Map.of("shop.workers", 65)).problems()))
			.containsExactly("shop.workers INVALID");
		assertThat(this.config.check(Shop.class, Map.of("shop.workers", 17)).problems()).singleElement()
			.asString()
			.contains("more workers than");
	}

	@Test
	void recordThatIsOnlyValidWithExplicitValuesCanBeHad() {
		assertThat(this.config.get(Job.class, Map.of("job.id", "7")).id()).isEqualTo(7);
		assertThatThrownBy(() -> this.config.get(Job.class)).hasMessageContaining("job.id: required");
		assertThat(this.config.reload().applied()).isTrue();
	}

	@Test
	void componentThatTheConstructorDerivesIsValidatedToo() {
		assertThat(this.config.get(Derived.class, Map.of("derived.size", 4)).twice()).isEqualTo(8);
		assertThat(App.brief(this.config.check(Derived.class, Map.of("derived.size", 6)).problems()))
			.containsExactly("derived.twice INVALID");
	}

	@Test
	void scopesNestAndShowOnThisThreadAlone() throws Exception {
		try (ConfigScope outer = this.config.override(Map.of("shop.name", "Outer"))) {
			try (ConfigScope inner = this.config.override(Map.of("shop.workers", 2))) {
				assertThat(this.shop.get()).extracting(Shop::banner, Shop::workers).containsExactly("Hi Outer", 2);
				assertThat(this.app.get("shop.banner") + this.app.get("shop.workers")).isEqualTo("Hi Outer2");
				assertThat(this.config.explain("shop.workers").winner().layer()).isEqualTo("scope");
				assertThat(this.pool.submit(() -> name() + this.app.get("shop.name")).get()).isEqualTo("MainMain");
			}
			assertThat(this.config.snapshot().get(Shop.class)).extracting(Shop::name, Shop::workers)
				.containsExactly("Outer", 8);
		}
		assertThat(this.shop.get()).isSameAs(this.app.bean(Shop.class));
		assertThat(this.app.get("shop.name")).isEqualTo("Main");
	}

	@Test
	void scopeIsValidatedOnEntry() {
		assertThatThrownBy(() -> this.config.override(Map.of("shop.workers", 99)))
			.hasMessageContaining("must be at most 64");
		assertThatThrownBy(() -> this.config.override(Map.of("shop.nmae", "x")))
			.hasMessageContaining("did you mean shop.name?");
		assertThatThrownBy(() -> this.config.override(Map.of("shop.region", "us"))).hasMessageContaining("@Fixed");
		assertThatThrownBy(() -> this.config.override(Map.of("layered-config.skip", "x")))
			.hasMessageContaining("cannot be overridden");
		assertThat(this.shop.get()).isSameAs(this.app.bean(Shop.class));
	}

	@Test
	void closingAnOuterScopeEndsTheInnerOnesAndOnlyOnItsOwnThread() {
		ConfigScope outer = this.config.override(Map.of("shop.name", "Outer"));
		ConfigScope inner = this.config.override(Map.of("shop.name", "Inner"));
		assertThatThrownBy(() -> this.pool.submit(inner::close).get()).hasCauseInstanceOf(IllegalStateException.class);
		outer.close();
		inner.close();
		assertThat(name()).isEqualTo("Main");
	}

	@Test
	void scopesCrossThreadsOnlyOnPurposeAndAreNotKept() throws Exception {
		List<String> names = new CopyOnWriteArrayList<>();
		Runnable forgetful = () -> {
			names.add(name());
			this.config.override(Map.of("shop.name", "Forgotten"));
		};
		try (ConfigScope scope = this.config.override(Map.of("shop.name", "Tenant"))) {
			names.add(this.pool.submit(scope.wrap(this::name)).get());
			this.pool.submit(scope.wrap(forgetful)).get();
			this.pool.submit(this.config.taskDecorator().decorate(forgetful)).get();
			this.pool.submit(new ContextPropagatingTaskDecorator().decorate(forgetful)).get();
			names.add(Mono.just(1)
				.publishOn(reactor.core.scheduler.Schedulers.fromExecutor(this.pool))
				.<String>handle((one, sink) -> sink.next(name()))
				.contextCapture()
				.block());
		}
		assertThat(names).hasSize(5).containsOnly("Tenant");
		assertThat(this.pool.submit(this::name).get()).isEqualTo("Main");
	}

	@Test
	void reactorsMapSeesAScopeOnlyWithAutomaticPropagation() {
		Supplier<String> mapped = () -> Mono.just(1)
			.publishOn(reactor.core.scheduler.Schedulers.fromExecutor(this.pool))
			.map((one) -> name())
			.contextCapture()
			.block();
		try (ConfigScope scope = this.config.override(Map.of("shop.name", "Tenant"))) {
			assertThat(mapped.get()).isEqualTo("Main");
			Hooks.enableAutomaticContextPropagation();
			assertThat(mapped.get()).isEqualTo("Tenant");
		}
		finally {
			Hooks.disableAutomaticContextPropagation();
		}
	}

	@Test
	void sharedBeansMadeInsideAScopeDoNotCaptureIt() {
		try (ConfigScope scope = this.config.override(Map.of("shop.name", "#{1}"))) {
			assertThat(this.app.context.getBean("lazy")).isEqualTo("Main Main");
			assertThatThrownBy(() -> this.app.context.getBean("failing")).hasRootCauseMessage("Main");
			assertThat(this.app.context.getBean("prototype")).isEqualTo("#{1}");
		}
	}

	@Test
	void scopeFollowsAReloadWithoutLeakingIntoIt() {
		List<String> heard = new ArrayList<>();
		this.shop.onChange((before, after) -> heard.add(after.workers() + " " + this.shop.get().workers()));
		try (ConfigScope scope = this.config.override(Map.of("shop.workers", 12))) {
			this.app.yaml("shop: { name: New, banner: b, region: eu }").config().reload();
			assertThat(this.shop.get()).extracting(Shop::name, Shop::workers).containsExactly("New", 12);
			this.app.yaml("shop: { name: Small, banner: b, region: eu, connections: 10 }").config().reload();
			assertThat(name()).as("the last configuration that went with the scope").isEqualTo("New");
		}
		assertThat(this.shop.get()).extracting(Shop::name, Shop::workers).containsExactly("Small", 8);
		assertThat(heard).containsExactly("8 8", "8 8");
	}

	@Strict
	@ConfigurationProperties("shop")
	record Shop(String name, String banner, @DefaultValue("8") @Max(64) int workers,
			@DefaultValue("16") int connections, List<String> tags, @Fixed String region) {
		Shop {
			Assert.isTrue(workers <= connections || workers > 64, "more workers than connections");
		}
	}

	@Strict
	@ConfigurationProperties("job")
	record Job(int id) {
	}

	@Strict
	@ConfigurationProperties("derived")
	record Derived(@DefaultValue("1") int size, @DefaultValue("0") @Max(10) int twice) {
		Derived {
			twice = 2 * size;
		}
	}

	static class Beans {

		@Bean
		@Lazy
		String lazy(@Value("${shop.name}") String name, Live<Shop> shop) {
			return name + " " + shop.get().name();
		}

		@Bean
		@Lazy
		String failing(Live<Shop> shop) {
			throw new IllegalStateException(shop.get().name());
		}

		@Bean
		@org.springframework.context.annotation.Scope("prototype")
		String prototype(@Value("${shop.name}") String name) {
			return name;
		}

	}

}
