package dev.layeredconfig.benchmarks.strict;

import java.time.Duration;

import dev.layeredconfig.annotation.Strict;
import dev.layeredconfig.benchmarks.apps.Empty;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotBlank;

import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.ConfigurationPropertiesScan;

/** An application with twenty strict records. */
@SpringBootConfiguration(proxyBeanMethods = false)
@EnableAutoConfiguration
@ConfigurationPropertiesScan
public class StrictRecords {

	public static void main(String[] args) {
		Empty.start(StrictRecords.class, args);
	}

	@Strict
	@ConfigurationProperties("part0")
	public record Part0(@NotBlank String name, @Min(1) @Max(64) int workers, Duration timeout) {
	}

	@Strict
	@ConfigurationProperties("part1")
	public record Part1(@NotBlank String name, @Min(1) @Max(64) int workers, Duration timeout) {
	}

	@Strict
	@ConfigurationProperties("part2")
	public record Part2(@NotBlank String name, @Min(1) @Max(64) int workers, Duration timeout) {
	}

	@Strict
	@ConfigurationProperties("part3")
	public record Part3(@NotBlank String name, @Min(1) @Max(64) int workers, Duration timeout) {
	}

	@Strict
	@ConfigurationProperties("part4")
	public record Part4(@NotBlank String name, @Min(1) @Max(64) int workers, Duration timeout) {
	}

	@Strict
	@ConfigurationProperties("part5")
	public record Part5(@NotBlank String name, @Min(1) @Max(64) int workers, Duration timeout) {
	}

	@Strict
	@ConfigurationProperties("part6")
	public record Part6(@NotBlank String name, @Min(1) @Max(64) int workers, Duration timeout) {
	}

	@Strict
	@ConfigurationProperties("part7")
	public record Part7(@NotBlank String name, @Min(1) @Max(64) int workers, Duration timeout) {
	}

	@Strict
	@ConfigurationProperties("part8")
	public record Part8(@NotBlank String name, @Min(1) @Max(64) int workers, Duration timeout) {
	}

	@Strict
	@ConfigurationProperties("part9")
	public record Part9(@NotBlank String name, @Min(1) @Max(64) int workers, Duration timeout) {
	}

	@Strict
	@ConfigurationProperties("part10")
	public record Part10(@NotBlank String name, @Min(1) @Max(64) int workers, Duration timeout) {
	}

	@Strict
	@ConfigurationProperties("part11")
	public record Part11(@NotBlank String name, @Min(1) @Max(64) int workers, Duration timeout) {
	}

	@Strict
	@ConfigurationProperties("part12")
	public record Part12(@NotBlank String name, @Min(1) @Max(64) int workers, Duration timeout) {
	}

	@Strict
	@ConfigurationProperties("part13")
	public record Part13(@NotBlank String name, @Min(1) @Max(64) int workers, Duration timeout) {
	}

	@Strict
	@ConfigurationProperties("part14")
	public record Part14(@NotBlank String name, @Min(1) @Max(64) int workers, Duration timeout) {
	}

	@Strict
	@ConfigurationProperties("part15")
	public record Part15(@NotBlank String name, @Min(1) @Max(64) int workers, Duration timeout) {
	}

	@Strict
	@ConfigurationProperties("part16")
	public record Part16(@NotBlank String name, @Min(1) @Max(64) int workers, Duration timeout) {
	}

	@Strict
	@ConfigurationProperties("part17")
	public record Part17(@NotBlank String name, @Min(1) @Max(64) int workers, Duration timeout) {
	}

	@Strict
	@ConfigurationProperties("part18")
	public record Part18(@NotBlank String name, @Min(1) @Max(64) int workers, Duration timeout) {
	}

	@Strict
	@ConfigurationProperties("part19")
	public record Part19(@NotBlank String name, @Min(1) @Max(64) int workers, Duration timeout) {
	}

}
