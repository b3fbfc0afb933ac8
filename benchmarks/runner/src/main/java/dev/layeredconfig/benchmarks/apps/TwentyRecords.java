package dev.layeredconfig.benchmarks.apps;

import java.time.Duration;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotBlank;

import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.ConfigurationPropertiesScan;
import org.springframework.validation.annotation.Validated;

/** An application with twenty validated records. */
@SpringBootConfiguration(proxyBeanMethods = false)
@EnableAutoConfiguration
@ConfigurationPropertiesScan
public class TwentyRecords {

	/** Gives a value for every key, in the properties format. */
	public static String properties(int workers) {
		return IntStream.range(0, 20)
			.mapToObj((i) -> "part%1$d.name=Part %1$d\npart%1$d.workers=%2$d\npart%1$d.timeout=5s\n".formatted(i,
					(i == 0) ? workers : 8))
			.collect(Collectors.joining());
	}

	public static void main(String[] args) {
		Empty.start(TwentyRecords.class, args);
	}

	@Validated
	@ConfigurationProperties("part0")
	public record Part0(@NotBlank String name, @Min(1) @Max(64) int workers, Duration timeout) {
	}

	@Validated
	@ConfigurationProperties("part1")
	public record Part1(@NotBlank String name, @Min(1) @Max(64) int workers, Duration timeout) {
	}

	@Validated
	@ConfigurationProperties("part2")
	public record Part2(@NotBlank String name, @Min(1) @Max(64) int workers, Duration timeout) {
	}

	@Validated
	@ConfigurationProperties("part3")
	public record Part3(@NotBlank String name, @Min(1) @Max(64) int workers, Duration timeout) {
	}

	@Validated
	@ConfigurationProperties("part4")
	public record Part4(@NotBlank String name, @Min(1) @Max(64) int workers, Duration timeout) {
	}

	@Validated
	@ConfigurationProperties("part5")
	public record Part5(@NotBlank String name, @Min(1) @Max(64) int workers, Duration timeout) {
	}

	@Validated
	@ConfigurationProperties("part6")
	public record Part6(@NotBlank String name, @Min(1) @Max(64) int workers, Duration timeout) {
	}

	@Validated
	@ConfigurationProperties("part7")
	public record Part7(@NotBlank String name, @Min(1) @Max(64) int workers, Duration timeout) {
	}

	@Validated
	@ConfigurationProperties("part8")
	public record Part8(@NotBlank String name, @Min(1) @Max(64) int workers, Duration timeout) {
	}

	@Validated
	@ConfigurationProperties("part9")
	public record Part9(@NotBlank String name, @Min(1) @Max(64) int workers, Duration timeout) {
	}

	@Validated
	@ConfigurationProperties("part10")
	public record Part10(@NotBlank String name, @Min(1) @Max(64) int workers, Duration timeout) {
	}

	@Validated
	@ConfigurationProperties("part11")
	public record Part11(@NotBlank String name, @Min(1) @Max(64) int workers, Duration timeout) {
	}

	@Validated
	@ConfigurationProperties("part12")
	public record Part12(@NotBlank String name, @Min(1) @Max(64) int workers, Duration timeout) {
	}

	@Validated
	@ConfigurationProperties("part13")
	public record Part13(@NotBlank String name, @Min(1) @Max(64) int workers, Duration timeout) {
	}

	@Validated
	@ConfigurationProperties("part14")
	public record Part14(@NotBlank String name, @Min(1) @Max(64) int workers, Duration timeout) {
	}

	@Validated
	@ConfigurationProperties("part15")
	public record Part15(@NotBlank String name, @Min(1) @Max(64) int workers, Duration timeout) {
	}

	@Validated
	@ConfigurationProperties("part16")
	public record Part16(@NotBlank String name, @Min(1) @Max(64) int workers, Duration timeout) {
	}

	@Validated
	@ConfigurationProperties("part17")
	public record Part17(@NotBlank String name, @Min(1) @Max(64) int workers, Duration timeout) {
	}

	@Validated
	@ConfigurationProperties("part18")
	public record Part18(@NotBlank String name, @Min(1) @Max(64) int workers, Duration timeout) {
	}

	@Validated
	@ConfigurationProperties("part19")
	public record Part19(@NotBlank String name, @Min(1) @Max(64) int workers, Duration timeout) {
	}

}
