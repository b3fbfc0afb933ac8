package dev.layeredconfig.benchmarks;

import java.util.Map;
import java.util.stream.IntStream;

import dev.layeredconfig.ConfigScope;
import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.Live;
import io.smallrye.config.ConfigValidator;
import io.smallrye.config.PropertiesConfigSource;
import io.smallrye.config.validator.BeanValidationConfigValidator;
import jakarta.validation.Validation;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

import jakarta.validation.Validator;

/** Replacing one constrained value of twenty. */
@State(Scope.Thread)
public class Overrides {

	private final LayeredConfig config = Wide.ours();

	private final Live<Wide> live = this.config.live(Wide.class);

	private final PropertiesConfigSource values = new PropertiesConfigSource(Wide.values(), "values", 100);

	private final String[] texts = IntStream.rangeClosed(1, 64).mapToObj(String::valueOf).toArray(String[]::new);

	private final Validator constraints = Validation.buildDefaultValidatorFactory().getValidator();

	private final BeanValidationConfigValidator validator = () -> this.constraints;

	private int round;

	private Map<String, String> next() {
		return Map.of("wide.workers", this.texts[this.round++ & 63]);
	}

	@Benchmark
	public Wide explicit() {
		return this.config.get(Wide.class, next());
	}

	@Benchmark
	public int scope() {
		try (ConfigScope scope = this.config.override(next())) {
			return this.live.get().workers();
		}
	}

	@Benchmark
	public Wide.Mapping smallRye() {
		return Wide.smallRye(this.validator, this.values, new PropertiesConfigSource(next(), "explicit", 200));
	}

	@Benchmark
	public Wide.Mapping smallRyeUnvalidated() {
		return Wide.smallRye(ConfigValidator.EMPTY, this.values, new PropertiesConfigSource(next(), "explicit", 200));
	}

}
