package dev.layeredconfig.scenario;

import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.annotation.DefaultFrom;
import dev.layeredconfig.annotation.Strict;
import dev.layeredconfig.internal.application.ApplicationConfig;
import dev.layeredconfig.internal.boot.EnvironmentSetup;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.Positive;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.Tag;
import net.jqwik.api.Tuple;
import net.jqwik.api.statistics.Statistics;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.context.properties.bind.Name;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.convert.DurationUnit;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.util.Assert;
import org.springframework.util.unit.DataSize;

import static org.assertj.core.api.Assertions.assertThat;

/** Holds our bind to Boot's and a reload to a fresh start, on a bare environment. */
@Tag("slow")
class BindingPropertyTests {

	private static final List<String> KEYS = List.of("b.name", "b.count", "b.big", "b.on", "b.ratio", "b.wait",
			"b.size", "b.unit", "b.for", "b.maybe", "b.hosts", "b.hosts[0]", "b.hosts[1]", "b.limits.a",
			"b.limits[x.y]", "b.limits.x.y", "b.inner", "b.inner.max-size", "b.inner.maxSize", "b.inner.label",
			"b.inners[0].max-size", "b.inners[1].label", "b.by-name.a.label", "b.any.k[0]", "b.unknown", "other");

	private static final List<String> TEXTS = List.of("", " ", "1", "7", "64", "65", "-1", "007", " 8 ", "+3", "0x10",
			"#1F", "1e2", "1.5", "1,5", "true", "TRUE", "yes", "off", "0", "5s", "PT1M", "2MB", "seconds", "HALF-DAYS",
			"a,b", "1,2", "word", "${other}", "${b.count:3}", "${nope}", "{\"label\":\"x\"}", "[1]");

	private static final List<String> SCALARS = List.of("f.name", "f.count", "f.big", "f.on", "f.ratio", "f.wait",
			"f.size", "f.unit", "f.derived", "f.source", "f.inner.max-size", "f.inner.maxSize", "f.inner.label",
			"f.low", "f.high", "g.copy");

	@Provide
	Arbitrary<Map<String, String>> settings() {
		return Arbitraries
			.maps(Arbitraries.of(KEYS),
					Arbitraries.frequencyOf(Tuple.of(1, Arbitraries.of(TEXTS)), Tuple.of(1, Arbitraries.of("1", "0"))))
			.ofMaxSize(6);
	}

	private static StandardEnvironment environment(Map<String, ?> first, Map<String, ?> second) {
		StandardEnvironment environment = new StandardEnvironment();
		environment.getPropertySources().addFirst(new MapPropertySource("second", new LinkedHashMap<>(second)));
		environment.getPropertySources().addFirst(new MapPropertySource("first", new LinkedHashMap<>(first)));
		ConfigurationPropertySources.attach(environment);
		return environment;
	}

	@Property(tries = 600, seed = "3")
	void plainRecordBindsAsUnderBoot(@ForAll("settings") Map<String, String> first,
			@ForAll("settings") Map<String, String> second) {
		Plain boots;
		try {
			boots = Binder.get(environment(first, second)).bindOrCreate("b", Plain.class);
		}
		catch (BindException ex) {
			Statistics.collect("Boot fails");
			return;
		}
		Statistics.collect("Boot succeeds");
		Statistics.coverage((coverage) -> coverage.check("Boot succeeds").percentage((share) -> share > 25));
		assertThat(EnvironmentSetup.adopt(environment(first, second)).get(Plain.class)).isEqualTo(boots);
	}

	@Provide
	Arbitrary<List<Map.Entry<String, Object>>> changes() {
		return Arbitraries
			.entries(Arbitraries.of(SCALARS),
					Arbitraries.oneOf(Arbitraries.of(TEXTS).map(Object.class::cast), Arbitraries.<Object>of(5, 99, 5L,
							2.5, true, Duration.ofSeconds(3), DataSize.ofBytes(9), java.time.temporal.ChronoUnit.DAYS)))
			.list()
			.ofSize(20);
	}

	@Property(tries = 20, seed = "5")
	void reloadGivesWhatAFreshStartGives(@ForAll("changes") List<Map.Entry<String, Object>> changes) {
		Map<String, Object> values = new HashMap<>();
		LayeredConfig config = start(values);
		for (Map.Entry<String, Object> change : changes) {
			values.put(change.getKey(), change.getValue().toString());
			boolean applied = config.reload().applied();
			Object fresh = outcome(() -> both(start(new HashMap<>(values))));
			assertThat(applied ? both(config) : "refused").as(values.toString())
				.isEqualTo((fresh instanceof Set) ? "refused" : fresh);
			if (!applied) {
				values.remove(change.getKey());
			}
		}
	}

	private static LayeredConfig start(Map<String, Object> top) {
		StandardEnvironment environment = environment(Map.of(), Map.of("other", "2", "f.constant", "c", "f.source", "s",
				"f.derived", "<${f.source}>", "g.copy", "${f.name:none}"));
		environment.getPropertySources().addFirst(new MapPropertySource("top", top));
		LayeredConfig config = EnvironmentSetup.adopt(environment);
		both(config);
		((ApplicationConfig) config).finishStart();
		return config;
	}

	private static List<Object> both(LayeredConfig config) {
		return List.of(config.get(Leader.class), config.get(Follower.class));
	}

	private static Object outcome(Supplier<Object> work) {
		try {
			return work.get();
		}
		catch (InvalidConfigException ex) {
			return Set.copyOf(ex.problems());
		}
	}

	@ConfigurationProperties("b")
	record Plain(String name, int count, Long big, boolean on, @DefaultValue("0.5") double ratio,
			@Name("wait") Duration pause, DataSize size, java.time.temporal.ChronoUnit unit,
			@Name("for") String purpose, Optional<Integer> maybe, List<String> hosts, Map<String, Integer> limits,
			@DefaultValue Inner inner, Set<Inner> inners, Map<String, Inner> byName, Map<String, Object> any) {
	}

	record Inner(@DefaultValue("4") @Max(64) int maxSize,
			@Nullable @jakarta.validation.constraints.Size(max = 3) String label) {
	}

	@Strict
	@ConfigurationProperties("f")
	record Leader(@DefaultValue("n") @NotBlank String name, @DefaultValue("1") @Min(0) @Max(64) int count,
			@Nullable @Positive Long big, @DefaultValue("false") boolean on, @DefaultValue("0.5") double ratio,
			@Name("wait") @DefaultValue("1") @DurationUnit(java.time.temporal.ChronoUnit.SECONDS) Duration pause,
			@Nullable DataSize size, java.time.temporal.@Nullable ChronoUnit unit, String source, String derived,
			String constant, Inner inner, @DefaultValue("1") int low, @DefaultValue("9") int high) {
		Leader {
			Assert.isTrue(low <= high, "low must not exceed high");
		}
	}

	@Strict
	@ConfigurationProperties("g")
	record Follower(String copy, @DefaultFrom("f.count") @Max(10) int count) {
	}

}
