package dev.layeredconfig.scenario;

import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;

import dev.layeredconfig.Checked;
import dev.layeredconfig.ConfigScope;
import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.Problem;
import dev.layeredconfig.annotation.Fixed;
import dev.layeredconfig.annotation.OneOf;
import dev.layeredconfig.annotation.Strict;
import jakarta.validation.constraints.AssertTrue;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotBlank;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.propertyeditors.StringTrimmerEditor;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.ConfigurationPropertiesBinding;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.context.properties.bind.Name;
import org.springframework.boot.convert.DurationUnit;
import org.springframework.core.convert.converter.Converter;
import org.springframework.core.env.Environment;
import org.springframework.util.Assert;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Holds the shortcut for scopes and explicit values equal to the pipeline. The shortcut
 * takes a key only in its canonical spelling, so the same key in upper case goes through
 * the pipeline.
 */
class ShortcutPropertyTests {

	private static final String YAML = """
			layered-config.enabled: true
			s: { name: Shop, workers: 8, ratio: 0.5, mode: fast, base: b, derived: '${s.base}!', currency: EUR, id: 1,
			     pool: { min-size: 1, max-size: 4, wait: 3 } }
			other.size: 1
			""";

	private static final List<String> KEYS = List.of("s.name", "s.workers", "s.ratio", "s.mode", "s.base", "s.derived",
			"s.currency", "s.id", "s.open", "s.limit", "s.pool.min-size", "s.pool.max-size", "s.pool.wait", "s.nmae",
			"other.size");

	private static final List<Object> VALUES = List.of("", " ", " 2 ", "2", 3, 4, 8, "0x10", "010", "-1", 65, "1.5",
			"1e60", "99999999999", "true", "on", "slow", Mode.SLOW, "5s", Duration.ofMinutes(1), "USD", "${s.name}",
			"{cipher}x", "a,b", "{}", "refused", "look", List.of(1));

	private static final AtomicInteger CONSTRUCTED = new AtomicInteger();

	private static Environment environment;

	@RegisterExtension
	final App app = new App().with(Shop.class, Other.class);

	private static Map<String, Object> inUpperCase(Map<String, Object> values) {
		Map<String, Object> respelled = new LinkedHashMap<>();
		values.forEach((key, value) -> respelled.put(key.toUpperCase(Locale.ROOT), value));
		return respelled;
	}

	private static Object explicit(LayeredConfig config, Map<String, Object> values) {
		Checked<Shop> checked = config.check(Shop.class, values);
		return checked.problems().isEmpty() ? checked.value() : kindsOf(checked.problems());
	}

	private Object scoped(LayeredConfig config, Map<String, Object> values) {
		try (ConfigScope scope = config.override(values)) {
			Shop shop = config.get(Shop.class);
			assertThat(config.snapshot().get(Shop.class)).isSameAs(shop);
			return List.of(shop, config.get(Other.class), KEYS.stream().map(this.app::get).toList());
		}
		catch (InvalidConfigException ex) {
			return kindsOf(ex.problems());
		}
	}

	private static List<Problem.Kind> kindsOf(List<Problem> problems) {
		return problems.stream().map(Problem::kind).toList();
	}

	@ParameterizedTest
	@ValueSource(classes = { Object.class, Trimming.class, Counting.class, Editing.class, Reading.class })
	void givesWhatThePipelineGives(Class<?> addition) {
		LayeredConfig config = this.app.with(addition).yaml(YAML).start().config();
		environment = this.app.context.getEnvironment();
		Random random = new Random(1);
		for (int round = 0; round < Integer.getInteger("oracle.seeds", 300); round++) {
			Map<String, Object> values = new LinkedHashMap<>();
			for (int i = 0; i <= random.nextInt(4) / 3; i++) {
				values.put(KEYS.get(random.nextInt(KEYS.size())), VALUES.get(random.nextInt(VALUES.size())));
			}
			assertThat(explicit(config, values)).as("explicit %s", values)
				.isEqualTo(explicit(config, inUpperCase(values)));
			assertThat(scoped(config, values)).as("scope %s", values).isEqualTo(scoped(config, inUpperCase(values)));
		}
	}

	@Test
	void constructsNoRecordButTheOneThatChanges() {
		LayeredConfig config = this.app.yaml(YAML).start().config();
		config.override(Map.of("s.workers", 1)).close();
		CONSTRUCTED.set(0);
		try (ConfigScope scope = config.override(Map.of("s.pool.max-size", 9))) {
			assertThat(config.get(Shop.class).pool().maxSize()).isEqualTo(9);
		}
		assertThat(CONSTRUCTED).hasValue(0);
		config.override(Map.of("S.POOL.MAX-SIZE", 9)).close();
		assertThat(CONSTRUCTED).hasValue(1);
	}

	@Test
	void scopeFollowsAReload() {
		LayeredConfig config = this.app.yaml(YAML).start().config();
		try (ConfigScope scope = config.override(Map.of("s.workers", 1))) {
			this.app.yaml(YAML.replace("Shop", "Outlet"));
			config.reload();
			assertThat(config.get(Shop.class)).extracting(Shop::name, Shop::workers).containsExactly("Outlet", 2);
		}
	}

	enum Mode {

		FAST, SLOW

	}

	@Strict
	@ConfigurationProperties("s")
	record Shop(@NotBlank String name, @Max(64) int workers, float ratio, Mode mode, String base, String derived,
			@OneOf( {
					"EUR", "USD" }) String currency,
			@Fixed long id, @DefaultValue("false") boolean open, @Nullable Integer limit, Pool pool){

		Shop {
			// Applied twice, this would show.
			workers = workers + 1;
			Assert.isTrue(!name.equals("refused"), "is refused");
			name = name.equals("look") ? environment.getProperty("s.name") + environment.getProperty("s.workers")
					: name;
		}

	}

	record Pool(@Min(0) int minSize, int maxSize, @Name("wait") @DurationUnit(ChronoUnit.SECONDS) Duration timeout) {

		@AssertTrue
		boolean isOrdered() {
			return this.minSize <= this.maxSize;
		}

	}

	@Strict
	@ConfigurationProperties("other")
	record Other(int size) {

		Other {
			CONSTRUCTED.incrementAndGet();
		}

	}

	@ConfigurationPropertiesBinding
	static class Trimming implements Converter<String, String> {

		@Override
		public String convert(String text) {
			return text.replaceFirst("^[ 1]", "");
		}

	}

	@ConfigurationPropertiesBinding
	static class Counting implements Converter<String, Integer> {

		@Override
		public Integer convert(String number) {
			return Integer.parseInt(number) + 1;
		}

	}

	static class Editing implements BeanFactoryPostProcessor {

		@Override
		public void postProcessBeanFactory(ConfigurableListableBeanFactory beans) {
			beans.addPropertyEditorRegistrar(
					(editors) -> editors.registerCustomEditor(String.class, new StringTrimmerEditor("2", false)));
		}

	}

	/** Depends on another record's key, which no placeholder gives away. */
	@Strict
	@ConfigurationProperties("reading")
	record Reading(@DefaultValue("1") int size) {

		Reading {
			Assert.isTrue(environment == null || !"3".equals(environment.getProperty("s.limit")), "is refused");
		}

	}

}
