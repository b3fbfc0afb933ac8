package dev.layeredconfig.scenario;

import dev.layeredconfig.Secret;
import dev.layeredconfig.annotation.OnlyFrom;
import dev.layeredconfig.annotation.Strict;
import jakarta.validation.constraints.AssertTrue;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Size;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/** The properties types that {@link WritingSecretsTests} sets values for. */
final class WrittenTypes {

	private WrittenTypes() {
	}

	@Strict
	@ConfigurationProperties("shop")
	record Shop(@Size(min = 8) Secret password, @DefaultValue("8") @Max(64) int workers, @DefaultValue("1") int spare,
			@DefaultValue("none") String apiKey, @Nullable Secret blob, @Nullable @OnlyFrom("env") String token) {

		Shop {
			if (password.reveal().endsWith("forbidden")) {
				throw new IllegalArgumentException("not that one: " + password.reveal());
			}
		}

	}

	@Strict
	@ConfigurationProperties("range")
	record Range(@DefaultValue("1") int low, @DefaultValue("5") int high) {

		@AssertTrue(message = "low must be below high")
		boolean isOrdered() {
			return this.low < this.high;
		}

	}

	@ConfigurationProperties("mail")
	static class Mail {

		private int port;

		int getPort() {
			return this.port;
		}

		void setPort(int port) {
			this.port = port;
		}

	}

}
