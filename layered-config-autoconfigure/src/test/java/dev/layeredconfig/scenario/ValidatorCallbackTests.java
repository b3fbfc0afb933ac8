package dev.layeredconfig.scenario;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;

import dev.layeredconfig.ConfigScope;
import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.Live;
import dev.layeredconfig.Problem;
import dev.layeredconfig.annotation.Strict;
import jakarta.validation.Constraint;
import jakarta.validation.ConstraintValidator;
import jakarta.validation.ConstraintValidatorContext;
import jakarta.validation.Payload;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.env.Environment;

import static org.assertj.core.api.Assertions.assertThat;

/** Validators and constructors that use the application while a record is being made. */
class ValidatorCallbackTests {

	private static final long PATIENCE_SECONDS = 20;

	/** Runs whenever a {@link Gate} is made. */
	private static volatile Runnable onGate;

	@RegisterExtension
	final App app = new App().with(Shop.class, Stock.class, Beans.class);

	private final RecursionGuard guard = new RecursionGuard();

	@BeforeEach
	void registerGuard() {
		this.app.customizers.add((application) -> application
			.addInitializers((context) -> context.getBeanFactory().registerSingleton("guard", this.guard)));
	}

	@AfterEach
	void clearStaticFieldAndCheckForRecursion() {
		onGate = null;
		assertThat(this.guard.tripped).as("whether a read of the configuration kept calling itself").isFalse();
	}

	@Test
	void reloadThatCreatesAValidatorAndRequestThatFirstUsesARecordBothFinish() throws Exception {
		bothFinish(() -> this.app.yaml("shop.gate.code: open").config().reload().problems());
		assertThat(this.app.config().get(Shop.class).gate().code()).isEqualTo("open");
	}

	@Test
	void planThatCreatesAValidatorAndRequestThatFirstUsesARecordBothFinish() throws Exception {
		bothFinish(() -> this.app.config().plan(Map.of("shop.gate.code", "open")).problems());
	}

	/**
	 * The request is inside a bean's creation, and so holds Spring's singleton lock, when
	 * the change starts. It first uses a record once the change is under way, and the
	 * change then needs that lock for the validator's bean.
	 */
	private void bothFinish(Callable<List<Problem>> change) throws Exception {
		this.app.yaml("stock.size: 3").start("--spring.main.lazy-initialization=true").config().get(Shop.class);
		Steps steps = this.app.bean(Steps.class);
		onGate = steps.changeIsUnderWay::countDown;
		Future<Integer> request = inDaemonThread(() -> this.app.bean(Orders.class).stock());
		assertThat(steps.requestIsCreatingABean.await(PATIENCE_SECONDS, TimeUnit.SECONDS)).isTrue();
		Future<List<Problem>> problems = inDaemonThread(change);
		try {
			assertThat(request.get(PATIENCE_SECONDS, TimeUnit.SECONDS)).isPositive();
			assertThat(problems.get(PATIENCE_SECONDS, TimeUnit.SECONDS)).isEmpty();
		}
		catch (TimeoutException ex) {
			// Closing the context would wait for the same locks.
			this.app.context = null;
			throw new AssertionError("The change and the request wait for each other", ex);
		}
	}

	private static <T> Future<T> inDaemonThread(Callable<T> work) {
		FutureTask<T> task = new FutureTask<>(work);
		Thread thread = new Thread(task);
		thread.setDaemon(true);
		thread.start();
		return task;
	}

	@Test
	void openScopeFollowsAReloadThoughAValidatorReadsTheEnvironment() {
		LayeredConfig config = this.app.yaml("shop: { name: Old, gate.code: open }").start().config();
		try (ConfigScope scope = config.override(Map.of("shop.gate.code", "scoped"))) {
			assertThat(this.app.yaml("shop: { name: New, gate.code: open }").config().reload().problems()).isEmpty();
			assertThat(config.get(Shop.class)).isEqualTo(new Shop("New", new Gate("scoped")));
		}
	}

	@Test
	void environmentInAnOpenScopeFollowsAReloadThoughAValidatorReadsIt() {
		LayeredConfig config = this.app.yaml("shop: { name: Old, gate.code: open }").start().config();
		try (ConfigScope scope = config.override(Map.of("shop.gate.code", "scoped"))) {
			this.app.yaml("shop: { name: New, gate.code: open }").config().reload();
			assertThat(this.app.get("shop.name") + " " + this.app.get("shop.gate.code")).isEqualTo("New scoped");
		}
	}

	@Test
	void wrappedTaskFollowsAReloadThoughAValidatorReadsTheEnvironment() throws Exception {
		LayeredConfig config = this.app.yaml("shop: { name: Old, gate.code: open }").start().config();
		Callable<Shop> task;
		try (ConfigScope scope = config.override(Map.of("shop.gate.code", "scoped"))) {
			task = scope.wrap(() -> config.get(Shop.class));
		}
		this.app.yaml("shop: { name: New, gate.code: open }").config().reload();
		assertThat(task.call()).isEqualTo(new Shop("New", new Gate("scoped")));
	}

	@Test
	void nestedScopesFollowAReloadThoughAConstructorReadsAnotherRecord() {
		LayeredConfig config = this.app.yaml("shop: { name: Old, gate.code: open }").start().config();
		Live<Stock> stock = config.live(Stock.class);
		onGate = () -> this.guard.read(stock::get);
		try (ConfigScope outer = config.override(Map.of("stock.size", 7));
				ConfigScope inner = config.override(Map.of("shop.gate.code", "scoped"))) {
			this.app.yaml("shop: { name: New, gate.code: open }").config().reload();
			assertThat(config.get(Shop.class)).isEqualTo(new Shop("New", new Gate("scoped")));
			assertThat(stock.get().size()).isEqualTo(7);
		}
	}

	@Strict
	@ConfigurationProperties("shop")
	record Shop(@DefaultValue("Shop") String name, @Nullable Gate gate) {
	}

	record Gate(@Permitted String code) {

		Gate {
			if (onGate != null) {
				onGate.run();
			}
		}

	}

	/** Has none of our annotations, so it may stay unbound until its first use. */
	@ConfigurationProperties("stock")
	record Stock(@DefaultValue("1") int size) {
	}

	@Retention(RetentionPolicy.RUNTIME)
	@Target(ElementType.FIELD)
	@Constraint(validatedBy = PermittedValidator.class)
	@interface Permitted {

		String message() default "is banned";

		Class<?>[] groups() default {};

		Class<? extends Payload>[] payload() default {};

	}

	public static class PermittedValidator implements ConstraintValidator<Permitted, String> {

		private final Bans bans;

		public PermittedValidator(Bans bans) {
			this.bans = bans;
		}

		@Override
		public boolean isValid(String code, ConstraintValidatorContext context) {
			return !code.equals(this.bans.code());
		}

	}

	record Bans(Environment environment, RecursionGuard guard) {

		String code() {
			return this.guard.read(() -> this.environment.getProperty("banned-code"));
		}

	}

	/**
	 * Ends a recursion early. A real stack overflow may be caught and retried at every
	 * level, which would hang the build.
	 */
	static class RecursionGuard {

		private int depth;

		volatile boolean tripped;

		<T> T read(Supplier<T> read) {
			this.tripped |= ++this.depth > 10;
			try {
				return this.tripped ? null : read.get();
			}
			finally {
				this.depth--;
			}
		}

	}

	record Orders(int stock) {
	}

	static class Steps {

		final CountDownLatch requestIsCreatingABean = new CountDownLatch(1);

		final CountDownLatch changeIsUnderWay = new CountDownLatch(1);

	}

	static class Beans {

		@Bean
		Steps steps() {
			return new Steps();
		}

		@Bean
		Bans bans(Environment environment, RecursionGuard guard) {
			return new Bans(environment, guard);
		}

		@Bean
		@Lazy
		Orders orders(Steps steps, ObjectProvider<Stock> stock, LayeredConfig config) throws InterruptedException {
			steps.requestIsCreatingABean.countDown();
			// If the change needs the singleton lock earlier, it goes on after this wait.
			steps.changeIsUnderWay.await(PATIENCE_SECONDS / 4, TimeUnit.SECONDS);
			return new Orders(Math.min(stock.getObject().size(), config.get(Stock.class).size()));
		}

	}

}
