package dev.layeredconfig.integration.leaks;

import java.net.URI;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;

import dev.layeredconfig.Secret;
import dev.layeredconfig.annotation.Fixed;
import dev.layeredconfig.annotation.OneOf;
import dev.layeredconfig.annotation.Strict;
import dev.layeredconfig.autoconfigure.LayeredConfigAutoConfiguration;
import jakarta.validation.constraints.Size;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.autoconfigure.context.PropertyPlaceholderAutoConfiguration;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.validation.annotation.Validated;

/** An application in which each key fails in a way of its own, but for {@code r.fine}. */
@ImportAutoConfiguration({ PropertyPlaceholderAutoConfiguration.class, LayeredConfigAutoConfiguration.class })
@EnableConfigurationProperties({ Demands.Values.class, Demands.JavaBean.class, Demands.Constructed.class })
class Demands {

	static final List<String> FAILING_KEYS = List.of("r.sized", "r.number", "r.url", "r.list", "r.choice", "r.unit",
			"r.picky.text", "r.unknown", "bean.number", "bean.sized", "made.number", "made.sized", "made.picky");

	@Value("${injected:1}")
	int injected;

	@Value("${r.fine:}")
	String fine;

	@Strict
	@ConfigurationProperties("r")
	record Values(@Nullable Secret fine, @Nullable @Fixed Secret fixed, @Nullable @Size(max = 3) Secret sized,
			@Nullable Integer number, @Nullable URI url, List<Integer> list, @Nullable @OneOf("a") String choice,
			@Nullable TimeUnit unit, @Nullable Picky picky, @DefaultValue("0") int round) {
	}

	record Picky(String text) {

		Picky {
			throw new IllegalArgumentException("cannot use " + text.toUpperCase(Locale.ROOT));
		}

	}

	@Validated
	@ConfigurationProperties("made")
	static class Constructed {

		@Size(max = 3, message = "${validatedValue} is too long")
		private final @Nullable String sized;

		Constructed(@Nullable Integer number, @Nullable String sized, @Nullable String picky) {
			if (picky != null) {
				throw new IllegalArgumentException("cannot use " + picky);
			}
			this.sized = sized;
		}

	}

	@Validated
	@ConfigurationProperties("bean")
	public static class JavaBean {

		@Size(max = 3, message = "${validatedValue} is too long")
		private String sized;

		public void setSized(String sized) {
			this.sized = sized;
		}

		public void setNumber(int number) {
		}

		public void setFine(String fine) {
		}

	}

}
