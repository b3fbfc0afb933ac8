package dev.layeredconfig.aws.internal;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.extension.ExtendWith;

import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Keys, tokens and marked values start with "hush", and no test may print one.
 */
@ExtendWith(OutputCaptureExtension.class)
interface PrintsNoSecret {

	@AfterEach
	default void checkOutput(CapturedOutput output) {
		assertThat(output).doesNotContain("hush");
	}

}
