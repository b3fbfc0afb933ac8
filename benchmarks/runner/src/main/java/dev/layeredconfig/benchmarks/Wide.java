package dev.layeredconfig.benchmarks;

import java.lang.reflect.RecordComponent;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;

import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.annotation.Strict;
import io.smallrye.config.ConfigMapping;
import io.smallrye.config.ConfigValidator;
import io.smallrye.config.PropertiesConfigSource;
import io.smallrye.config.SmallRyeConfigBuilder;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.Positive;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.StandardEnvironment;

/** Twenty settings, as our record and as SmallRye's mapping. */
@Strict
@ConfigurationProperties("wide")
public record Wide(@Min(1) @Max(64) int workers, @NotBlank String name, String host, String region, String user,
		String queue, String topic, String bucket, @Positive int port, int retries, int batch, int depth, int width,
		long quota, long offset, boolean secure, boolean verbose, boolean cached, double ratio, double weight) {

	static Map<String, String> values() {
		Map<String, String> values = new LinkedHashMap<>();
		for (RecordComponent component : Wide.class.getRecordComponents()) {
			values.put("wide." + component.getName(), (component.getType() == boolean.class) ? "true" : "8");
		}
		return values;
	}

	static LayeredConfig ours() {
		Scratch.quiet();
		StandardEnvironment environment = new StandardEnvironment();
		environment.getPropertySources().addLast(new MapPropertySource("values", new HashMap<>(values())));
		return LayeredConfig.of(environment);
	}

	/**
	 * SmallRye's way to replace a value is to build again.
	 */
	static Mapping smallRye(ConfigValidator validator, PropertiesConfigSource... sources) {
		return new SmallRyeConfigBuilder().withValidator(validator)
			.withSources(sources)
			.withMapping(Mapping.class)
			.build()
			.getConfigMapping(Mapping.class);
	}

	@ConfigMapping(prefix = "wide")
	public interface Mapping {

		@Min(1)
		@Max(64)
		int workers();

		@NotBlank
		String name();

		String host();

		String region();

		String user();

		String queue();

		String topic();

		String bucket();

		@Positive
		int port();

		int retries();

		int batch();

		int depth();

		int width();

		long quota();

		long offset();

		boolean secure();

		boolean verbose();

		boolean cached();

		double ratio();

		double weight();

	}

}
