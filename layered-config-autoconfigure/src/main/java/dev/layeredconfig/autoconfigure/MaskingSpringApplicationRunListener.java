package dev.layeredconfig.autoconfigure;

import java.time.Duration;

import dev.layeredconfig.internal.command.Command;
import dev.layeredconfig.internal.logging.LogMasking;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.SpringApplicationRunListener;
import org.springframework.boot.bootstrap.BootstrapRegistry;
import org.springframework.boot.bootstrap.ConfigurableBootstrapContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;

/**
 * Gives a start its {@link LogMasking}, and tells that of a failure before any other
 * listener can log it.
 */
@Order(Ordered.HIGHEST_PRECEDENCE)
final class MaskingSpringApplicationRunListener implements SpringApplicationRunListener {

	private final SpringApplication application;

	private @Nullable LogMasking masking;

	MaskingSpringApplicationRunListener(SpringApplication application) {
		this.application = application;
	}

	@Override
	public void starting(ConfigurableBootstrapContext bootstrap) {
		LogMasking masking = LogMasking.ofStart(this.application.getClassLoader(),
				() -> bootstrap.isRegistered(Command.class));
		bootstrap.register(LogMasking.class, BootstrapRegistry.InstanceSupplier.of(masking));
		this.masking = masking;
	}

	@Override
	public void failed(@Nullable ConfigurableApplicationContext context, Throwable failure) {
		if (this.masking != null) {
			this.masking.failed();
		}
	}

	/** Comes last, since any other listener can still fail the start. */
	@Order(Ordered.LOWEST_PRECEDENCE)
	static final class ReadySpringApplicationRunListener implements SpringApplicationRunListener {

		private @Nullable LogMasking masking;

		@Override
		public void starting(ConfigurableBootstrapContext bootstrap) {
			this.masking = bootstrap.get(LogMasking.class);
		}

		@Override
		public void ready(ConfigurableApplicationContext context, @Nullable Duration timeTaken) {
			if (this.masking != null) {
				this.masking.ready();
			}
		}

	}

}
