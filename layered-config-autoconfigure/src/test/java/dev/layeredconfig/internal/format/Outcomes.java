package dev.layeredconfig.internal.format;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.SourceException;
import org.assertj.core.api.AbstractStringAssert;
import org.assertj.core.api.Assertions;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Looks at what a load gave.
 */
public final class Outcomes {

	private Outcomes() {
	}

	public static Map<String, String> texts(List<Entry> entries) {
		Map<String, String> texts = new LinkedHashMap<>();
		entries.forEach((entry) -> texts.put(entry.key(), entry.text()));
		return texts;
	}

	/** Asserts a failure whose message lacks the tests' secret, and gives the message. */
	public static AbstractStringAssert<?> assertRefused(Kind kind, ThrowingCallable load) {
		SourceException failure = Assertions.assertThatExceptionOfType(SourceException.class).isThrownBy(load).actual();
		assertThat(failure.kind()).as(failure.getMessage()).isEqualTo(kind);
		return assertThat(failure.getMessage()).doesNotContain("hunter2");
	}

}
