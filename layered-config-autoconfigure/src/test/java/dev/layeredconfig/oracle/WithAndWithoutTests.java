package dev.layeredconfig.oracle;

import java.io.IOException;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import dev.layeredconfig.oracle.SampleApplication.Observation;
import dev.layeredconfig.oracle.SampleApplication.Run;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

/**
 * Generated applications bind the same values with the library as in plain Boot, at
 * start-up and after a refresh.
 * <ul>
 * <li>{@code -Doracle.seeds=500} tries more applications.
 * <li>{@code -Doracle.seed=17} repeats one.
 * <li>{@code -Doracle.modes=DISABLED} compares plain Boot with itself. Run it after a
 * change to a generator: whatever fails then is the fault of these tests.
 * </ul>
 */
@Tag("slow")
class WithAndWithoutTests {

	private static final Integer ONLY_SEED = Integer.getInteger("oracle.seed");

	private static final Map<Mode, List<Comparison>> COMPARISONS = new EnumMap<>(Mode.class);

	static List<Mode> modes() {
		return Stream.of(System.getProperty("oracle.modes", "DORMANT,OPTED_IN").split(",")).map(Mode::valueOf).toList();
	}

	@BeforeAll
	static void runEverySample(@TempDir Path dir) throws IOException {
		IntStream seeds = (ONLY_SEED != null) ? IntStream.of(ONLY_SEED)
				: IntStream.range(0, Integer.getInteger("oracle.seeds", 33));
		List<Sample> samples = seeds.mapToObj(Sample::of).toList();
		modes().forEach((mode) -> COMPARISONS.put(mode, new ArrayList<>()));
		try (URLClassLoader types = CompiledTypes.of(samples, dir.resolve("classes"))) {
			for (Sample sample : samples) {
				Path files = dir.resolve(sample.className());
				SampleApplication plain = new SampleApplication(sample, Mode.DISABLED, types, files);
				Run boot = plain.startAndRefresh();
				Observation restarted = plain.startWithEditedFiles();
				for (Mode mode : modes()) {
					if (mode.promisesBootsValuesFor(sample)) {
						Run ours = new SampleApplication(sample, mode, types, files).startAndRefresh();
						COMPARISONS.get(mode).add(new Comparison(sample, boot, restarted, ours));
					}
				}
			}
		}
	}

	@ParameterizedTest
	@MethodSource("modes")
	void startSucceedsExactlyWhenBootsDoes(Mode mode) {
		check(mode, (it) -> true, (it) -> assertSameOutcome(it.ours().started(), it.boot().started()));
	}

	@ParameterizedTest
	@MethodSource("modes")
	void injectedBeansHaveBootsValues(Mode mode) {
		check(mode, Comparison::bothStarted,
				(it) -> assertSameLines(it.ours().started().beans(), it.boot().started().beans()));
	}

	@ParameterizedTest
	@MethodSource("modes")
	void getGivesTheRecordsThatBootInjects(Mode mode) {
		check(mode, (it) -> it.bothStarted() && it.sample().readsRecordsBeforeRefresh(),
				(it) -> assertSameLines(it.ours().started().currentRecords(), it.boot().started().recordBeans()));
	}

	@ParameterizedTest
	@MethodSource("modes")
	void bootsPropertySourcesKeepTheirNamesAndOrder(Mode mode) {
		check(mode, Comparison::bothStarted,
				(it) -> assertSameLines(withoutOurs(it.ours().started().sources()), it.boot().started().sources()));
	}

	@ParameterizedTest
	@MethodSource("modes")
	void refreshSucceedsWhenBootAcceptsTheEdit(Mode mode) {
		check(mode, Comparison::bootAcceptsTheEdit,
				(it) -> assertSameOutcome(it.ours().refreshed(), it.boot().refreshed()));
	}

	@ParameterizedTest
	@MethodSource("modes")
	void recordsAfterARefreshAreThoseOfAFreshStart(Mode mode) {
		check(mode, Comparison::bothRefreshed,
				(it) -> assertSameLines(it.ours().refreshed().currentRecords(), it.restarted().recordBeans()));
	}

	@ParameterizedTest
	@MethodSource("modes")
	void beansAfterARefreshAreAsSpringCloudLeavesThem(Mode mode) {
		check(mode, Comparison::bothRefreshed,
				(it) -> assertSameLines(it.ours().refreshed().beans(), it.boot().refreshed().beans()));
	}

	@ParameterizedTest
	@MethodSource("modes")
	void propertySourcesAfterARefreshAreAsSpringCloudLeavesThem(Mode mode) {
		check(mode, Comparison::bothRefreshed,
				(it) -> assertSameLines(withoutOurs(it.ours().refreshed().sources()), it.boot().refreshed().sources()));
	}

	@Test
	void editThatWouldStopTheNextStartIsRejectedAndChangesNothing() {
		assumeTrue(modes().contains(Mode.OPTED_IN));
		check(Mode.OPTED_IN, (it) -> it.bothStarted() && !it.restarted().succeeded(), (it) -> {
			assertSameOutcome(it.ours().refreshed(), it.restarted());
			assertSameLines(it.ours().refreshed().beans(), it.ours().started().beans());
			assertSameLines(it.ours().refreshed().currentRecords(), it.ours().started().recordBeans());
		});
	}

	@Test
	void samplesCoverDeepKeysFailedStartsAndEditsThatChangeValues() {
		assumeTrue(ONLY_SEED == null);
		List<Comparison> all = COMPARISONS.get(modes().get(0));
		List<Comparison> started = all.stream().filter((it) -> it.boot().started().succeeded()).toList();
		assertThat(started.size()).as("samples that start").isBetween(all.size() / 2, all.size() - 1);
		assertThat(started).extracting(Comparison::segmentsOfLongestKey).anyMatch((segments) -> segments >= 12);
		assertThat(started.stream().filter(Comparison::editChangesARecord).count()).isGreaterThan(all.size() / 3);
	}

	/** Fails with every seed that differs, and all that is needed to study the first. */
	private static void check(Mode mode, Predicate<Comparison> applies, Consumer<Comparison> assertion) {
		List<Comparison> comparisons = COMPARISONS.get(mode).stream().filter(applies).toList();
		assumeTrue(ONLY_SEED == null || !comparisons.isEmpty());
		assertThat(comparisons).as("samples that this check applies to").isNotEmpty();
		Map<Sample, AssertionError> failures = new LinkedHashMap<>();
		for (Comparison comparison : comparisons) {
			try {
				assertion.accept(comparison);
			}
			catch (AssertionError ex) {
				failures.put(comparison.sample(), ex);
			}
		}
		if (!failures.isEmpty()) {
			StringBuilder text = new StringBuilder(
					"%s: %d of %d samples differ from Boot\n".formatted(mode, failures.size(), comparisons.size()));
			failures
				.forEach((sample, ex) -> text.append("-Doracle.seed=" + sample.seed() + ": " + ex.getMessage() + "\n"));
			Sample first = failures.keySet().iterator().next();
			throw new AssertionError(text + "\n=== Seed " + first.seed() + "\n" + first.describe(),
					failures.get(first));
		}
	}

	private static void assertSameOutcome(Observation ours, Observation boot) {
		if (ours.succeeded() != boot.succeeded()) {
			throw new AssertionError("it " + ours.outcome() + "\n    but Boot " + boot.outcome(),
					ours.succeeded() ? boot.failure() : ours.failure());
		}
	}

	private static void assertSameLines(List<String> actual, List<String> expected) {
		for (int i = 0; i < Math.max(actual.size(), expected.size()); i++) {
			if (!line(actual, i).equals(line(expected, i))) {
				throw new AssertionError("found " + line(actual, i) + "\n    instead of " + line(expected, i));
			}
		}
	}

	private static String line(List<String> lines, int index) {
		return (index < lines.size()) ? lines.get(index) : "nothing more";
	}

	private static List<String> withoutOurs(List<String> sources) {
		return sources.stream().filter((name) -> !name.toLowerCase(Locale.ROOT).startsWith("layered")).toList();
	}

	/**
	 * One sample, with and without the library.
	 *
	 * @param restarted a fresh start of plain Boot with the edited files
	 */
	private record Comparison(Sample sample, Run boot, Observation restarted, Run ours) {

		boolean bothStarted() {
			return this.boot.started().succeeded() && this.ours.started().succeeded();
		}

		boolean bootAcceptsTheEdit() {
			return bothStarted() && this.restarted.succeeded() && this.boot.refreshed().succeeded();
		}

		boolean bothRefreshed() {
			return bootAcceptsTheEdit() && this.ours.refreshed().succeeded();
		}

		boolean editChangesARecord() {
			return this.restarted.succeeded()
					&& !this.restarted.recordBeans().equals(this.boot.started().recordBeans());
		}

		int segmentsOfLongestKey() {
			return this.sample.initial()
				.flat(Inputs.Source.YAML)
				.keySet()
				.stream()
				.mapToInt((key) -> key.replace("[a.b]", "[ab]").split("[.\\[]").length)
				.max()
				.orElseThrow();
		}

	}

}
