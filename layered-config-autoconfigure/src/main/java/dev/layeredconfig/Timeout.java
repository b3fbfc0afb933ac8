package dev.layeredconfig;

import java.time.Duration;
import java.util.Objects;
import java.util.Optional;

import com.fasterxml.jackson.annotation.JsonValue;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.convert.DurationStyle;
import org.springframework.util.Assert;

/**
 * A duration that may be {@code infinite}. It is written as Boot writes durations
 * ({@code 30s}, {@code PT2M}), or as that word. <pre>{@code
 * record Client(@DefaultValue("infinite") Timeout read) {}
 *
 * client.read().duration().ifPresent(request::timeout);
 * }</pre>
 */
public final class Timeout {

	/** Never expires. */
	public static final Timeout INFINITE = new Timeout(null);

	private final @Nullable Duration duration;

	private Timeout(@Nullable Duration duration) {
		this.duration = duration;
	}

	/**
	 * Makes a finite timeout.
	 * @param duration zero or more
	 * @return the timeout
	 */
	public static Timeout of(Duration duration) {
		Assert.isTrue(!duration.isNegative(), "a timeout cannot be negative; for none, write 'infinite'");
		return new Timeout(duration);
	}

	/**
	 * Parses a duration or {@code infinite}. A bare number is milliseconds.
	 * @param text the text
	 * @return the timeout
	 */
	public static Timeout of(String text) {
		String word = text.strip();
		return word.equalsIgnoreCase("infinite") ? INFINITE : of(DurationStyle.detectAndParse(word));
	}

	/**
	 * Gives the duration.
	 * @return empty if infinite
	 */
	public Optional<Duration> duration() {
		return Optional.ofNullable(this.duration);
	}

	@Override
	public boolean equals(@Nullable Object other) {
		return other instanceof Timeout timeout && Objects.equals(this.duration, timeout.duration);
	}

	@Override
	public int hashCode() {
		return Objects.hashCode(this.duration);
	}

	@JsonValue
	@Override
	public String toString() {
		return (this.duration != null) ? this.duration.toString() : "infinite";
	}

}
