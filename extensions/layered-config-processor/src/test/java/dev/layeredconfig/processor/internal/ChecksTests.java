package dev.layeredconfig.processor.internal;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Period;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import org.springframework.boot.convert.ApplicationConversionService;
import org.springframework.core.convert.ConversionException;
import org.springframework.util.unit.DataSize;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

class ChecksTests {

	private static final String QUIET = "-Alayeredconfig.descriptions=ignore";

	private Project project;

	@BeforeEach
	void createProject(@TempDir Path directory) throws IOException {
		this.project = new Project(directory);
	}

	@ParameterizedTest
	@CsvSource({ "-g,WARNING", "-Alayeredconfig.descriptions=error,ERROR" })
	void missingDescriptionIsReportedOnceAtItsLine(String option, String kind) throws IOException {
		assertThat(this.project.source("Shop", """
				/** @param a First.
				  * @param b Second. */
				@ConfigurationProperties("shop") record Shop(List<Item> a, Map<String, Item> b) {}
				record Item(
					String sku) {}
				record Unrelated(String other) {}
				""").compile(option))
			.containsExactly(kind + " 5: Item.sku has no description; add \"@param sku ...\" to the record's Javadoc");
	}

	@Test
	void unknownOptionValueIsAnError() throws IOException {
		assertThat(shop("").compile("-Alayeredconfig.defaults=loud")).singleElement()
			.asString()
			.contains("must be error, warn or ignore");
	}

	@Test
	void defaultsAreJudgedAsBootConvertsThem() throws IOException {
		List<Class<?>> types = List.of(Byte.class, Integer.class, Long.class, BigInteger.class, Double.class,
				BigDecimal.class, Boolean.class, Character.class, Duration.class, Period.class, DataSize.class,
				DayOfWeek.class, UUID.class);
		List<String> texts = List.of("0", "1", "-128", "128", "0x1F", "#ff", "1 000", "1_000", "3000000000", "1.5",
				"1e3", "YES", "maybe", "30s", "30S", "30 s", "30sec", "PT2M", "pt2m", "P2M", "1y3d", "10MB", "10 MB",
				"10mb", "mon-day", "Friday", "123e4567-e89b-12d3-a456-426614174000");
		StringBuilder source = new StringBuilder();
		List<String> rejected = new ArrayList<>();
		for (Class<?> type : types) {
			String name = "Of" + type.getSimpleName();
			List<String> components = new ArrayList<>();
			for (String text : texts) {
				String component = "c" + components.size();
				components.add("@DefaultValue(\"%s\") %s %s".formatted(text, type.getName(), component));
				if (catchThrowableOfType(ConversionException.class,
						() -> ApplicationConversionService.getSharedInstance().convert(text, type)) != null) {
					rejected.add("%s.%s has @DefaultValue(\"%s\")".formatted(name, component, text));
				}
			}
			source.append("@ConfigurationProperties record %s(%s) {}".formatted(name, String.join(",", components)));
		}
		assertThat(this.project.source("All", source.toString())
			.compile(List.of(new PropertiesProcessor()), QUIET, "-Xmaxerrs", "1000"))
			.map((message) -> message.replaceAll("^ERROR 1: |, which is not.*", ""))
			.isNotEmpty()
			.containsExactlyInAnyOrderElementsOf(rejected);
	}

	@Test
	void defaultsOfListsTimeoutsAndChoicesAreJudged() throws IOException {
		assertThat(
				shop("""
						@DefaultValue("1s, soon") List<Duration> waits, @DefaultValue("never") Timeout read,
						@OneOf({"EUR", "USD"}) @DefaultValue("GBP") String currency,
						@DefaultValue("infinite") Timeout fine, @DefaultValue("text") byte[] bytes, @DefaultValue List<Long> none,
						@ParseWith({}) @DefaultValue("soon") Duration own
						""")
					.compile(QUIET))
			.containsExactly(
					"ERROR 1: Shop.waits has @DefaultValue(\"soon\"), which is not a duration, such as 30s or PT2M",
					"ERROR 1: Shop.read has @DefaultValue(\"never\"), which is not a duration of zero or more, or infinite",
					"ERROR 2: Shop.currency has @DefaultValue(\"GBP\"), which is not in its @OneOf: EUR, USD");
	}

	@Test
	void applicationWithItsOwnConvertersCanSwitchTheDefaultsCheckOff() throws IOException {
		assertThat(shop("@DefaultValue(\"soon\") Duration pause").compile(QUIET, "-Alayeredconfig.defaults=ignore"))
			.isEmpty();
	}

	@Test
	void requiredIfMustNameASibling() throws IOException {
		assertThat(shop("""
				boolean useTls, @RequiredIf(field = "useTls", is = "true") String a,
				@RequiredIf(field = "use-tls", is = "true") String b,
				@RequiredIf(field = "tls", is = "true") String c
				""").compile(QUIET)).containsExactly(
				"ERROR 3: Shop.c has @RequiredIf(field = \"tls\"), which names no sibling; it has [useTls, a, b]");
	}

	@Test
	void defaultFromWarnsOfAKeyThatCannotBeMeant() throws IOException {
		assertThat(shop("""
				Duration timeout, Map<String, String> tags, @DefaultFrom("shop.timeout") Duration a,
				@DefaultFrom("server.port") int b, @DefaultFrom("shop.tags.team") String c,
				@DefaultFrom("shop.timout") Duration d,
				@DefaultFrom("timeout") Duration e
				""").compile(QUIET)).containsExactly(
				"WARNING 3: Shop.d has @DefaultFrom(\"shop.timout\"), but no properties type has that key",
				"WARNING 4: Shop.e has @DefaultFrom(\"timeout\"), a sibling's name; give the full key, with its prefix");
	}

	private Project shop(String components) throws IOException {
		return this.project.source("Shop", "@ConfigurationProperties(\"shop\") record Shop(" + components + ") {}");
	}

}
