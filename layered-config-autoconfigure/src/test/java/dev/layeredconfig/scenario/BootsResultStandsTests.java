package dev.layeredconfig.scenario;

import java.util.concurrent.atomic.AtomicBoolean;

import dev.layeredconfig.annotation.Strict;
import dev.layeredconfig.internal.boot.BootBinding;
import jakarta.validation.constraints.Max;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.ConfigurationPropertiesBindHandlerAdvisor;
import org.springframework.boot.context.properties.bind.BindHandler;
import org.springframework.boot.context.properties.bind.ConstructorBinding;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.util.Assert;
import org.springframework.validation.annotation.Validated;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Where the library cannot follow a type without its annotations, it warns and gives way.
 */
@ExtendWith(OutputCaptureExtension.class)
class BootsResultStandsTests {

	@RegisterExtension
	final App app = new App();

	@BeforeEach
	void optIn() {
		this.app.yaml("{ layered-config.timeout: 20s, plain.size: 3, strict.size: 4 }");
	}

	@Test
	void recordThatCannotBeAnalysedIsLeftToBoot(CapturedOutput output) {
		assertThat(this.app.with(WithUnusablePart.class).start().bean(WithUnusablePart.class).size()).isEqualTo(3);
		assertThat(output.getAll()).containsOnlyOnce("it is bound as Boot binds it");
	}

	@Test
	void bindThatThrowsIsRepeatedAsBootDoesIt(CapturedOutput output) {
		assertThat(this.app.with(Plain.class, FailsOnce.class).start().bean(Plain.class).size()).isEqualTo(3);
		assertThat(output.getAll()).containsOnlyOnce("it is bound as Boot binds it");
	}

	@Test
	void bindThatIsRepeatedStillValidates() {
		assertThat(this.app.with(Plain.class, FailsOnce.class).problems("--plain.size=10"))
			.containsExactly("plain INVALID");
	}

	@Test
	void unknownBootKeepsPlainRecordsAndStrictOnesAreStillChecked(CapturedOutput output) {
		this.app.customizers.add((application) -> application
			.setResourceLoader(new DefaultResourceLoader(new FilteredClassLoader(BootBinding.DEDUCER::equals))));
		this.app.with(Plain.class, Checked.class).start();
		assertThat(this.app.bean(Plain.class).size() + this.app.bean(Checked.class).size()).isEqualTo(7);
		assertThat(output.getAll()).containsOnlyOnce("does not know Spring Boot");
		assertThat(this.app.problems("--strict.size=10")).containsExactly("strict.size INVALID");
	}

	@Validated
	@ConfigurationProperties("plain")
	record Plain(@Max(9) int size) {
	}

	@Strict
	@ConfigurationProperties("strict")
	record Checked(@Max(9) int size) {
	}

	@ConfigurationProperties("plain")
	record WithUnusablePart(int size, Ambiguous part) {
	}

	/** Boot objects to two binding constructors only when a key leads here. */
	record Ambiguous(String text) {
		@ConstructorBinding
		Ambiguous {
		}

		@ConstructorBinding
		Ambiguous(int number) {
			this(String.valueOf(number));
		}
	}

	static class FailsOnce implements ConfigurationPropertiesBindHandlerAdvisor {

		private final AtomicBoolean failed = new AtomicBoolean();

		@Override
		public BindHandler apply(BindHandler handler) {
			Assert.state(this.failed.getAndSet(true), "the first call fails");
			return handler;
		}

	}

}
