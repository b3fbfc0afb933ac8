package dev.layeredconfig.scenario;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

import jakarta.validation.constraints.NotNull;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.CompositePropertySource;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.PropertySource;
import org.springframework.validation.annotation.Validated;

import static dev.layeredconfig.scenario.WithAndWithoutTheLibrary.DISABLED;
import static dev.layeredconfig.scenario.WithAndWithoutTheLibrary.DORMANT;
import static dev.layeredconfig.scenario.WithAndWithoutTheLibrary.OPTED_IN;
import static org.assertj.core.api.Assertions.assertThat;

/** An application's own property sources are read as Boot reads them. */
class SafeToAddSourcesTests {

	private static final String LAZY = "--spring.main.lazy-initialization=true";

	@RegisterExtension
	final App app = new App();

	@WithAndWithoutTheLibrary
	void sourceThatABeanAddsMakesALaterRecordValid(String mode) {
		this.app.with(AddsSource.class, UsesRequired.class).start(mode);
		assertThat(this.app.bean(UsesRequired.class).db().url()).isEqualTo("added");
	}

	@WithAndWithoutTheLibrary
	void sourceThatABeanAddsShadowsAValueThatDoesNotConvert(String mode) {
		this.app.with(AddsSource.class, UsesDb.class).yaml("db.pool: ${POOL_SIZE}").start(mode);
		assertThat(this.app.bean(UsesDb.class).db()).isEqualTo(new Db("added", 20));
	}

	@WithAndWithoutTheLibrary
	void sourceThatABeanAddsBeatsTheDefault(String mode) {
		this.app.with(AddsSource.class, UsesDb.class).start(mode);
		assertThat(this.app.bean(UsesDb.class).db()).isEqualTo(new Db("added", 20));
	}

	@WithAndWithoutTheLibrary
	void sourceThatABeanFactoryPostProcessorAddsMakesARecordValid(String mode) {
		this.app.with(Required.class, AddsSourceEarly.class).start(mode);
		assertThat(this.app.bean(Required.class).url()).isEqualTo("added");
	}

	@WithAndWithoutTheLibrary
	void sourceAddedAfterTheStartMakesALazyRecordValid(String mode) {
		this.app.with(Required.class).start(mode, LAZY);
		addSource(this.app.context.getEnvironment());
		assertThat(this.app.bean(Required.class).url()).isEqualTo("added");
	}

	@WithAndWithoutTheLibrary
	void sourceAddedAfterTheStartBeatsTheDefaultOfALazyRecord(String mode) {
		this.app.with(Db.class).start(mode, LAZY);
		addSource(this.app.context.getEnvironment());
		assertThat(this.app.bean(Db.class)).isEqualTo(new Db("added", 20));
	}

	@WithAndWithoutTheLibrary
	void valuePutIntoAnExistingSourceReachesALazyRecord(String mode) {
		Map<String, Object> values = new HashMap<>(Map.of("db.url", "first"));
		withSource(new MapPropertySource("own", values)).start(mode, LAZY);
		values.put("db.url", "second");
		assertThat(this.app.bean(Db.class).url()).isEqualTo("second");
	}

	@Test
	void getSeesASourceThatABeanAdded() {
		this.app.with(AddsSource.class, UsesDb.class).start();
		assertThat(this.app.config().get(Db.class)).isEqualTo(new Db("added", 20));
	}

	@Test
	void reloadKeepsASourceThatABeanAdded() {
		this.app.with(AddsSource.class, UsesDb.class).yaml("db.url: a").start().yaml("db.url: b");
		assertThat(this.app.config().reload().problems()).isEmpty();
		assertThat(this.app.config().get(Db.class)).isEqualTo(new Db("added", 20));
		assertThat(this.app.get("db.url")).isEqualTo("added");
	}

	@ParameterizedTest
	@ValueSource(strings = { DISABLED, DORMANT, OPTED_IN })
	void mapSourceThatServesItsMapUnderAPrefixIsRead(String mode) {
		withSource(new PrefixedPropertySource()).start(mode);
		assertBound(mode, new Db("prefixed", 20));
	}

	@ParameterizedTest
	@ValueSource(strings = { DISABLED, DORMANT, OPTED_IN })
	void mapSourceThatDecodesItsValuesIsRead(String mode) {
		withSource(new MapPropertySource("own", Map.of("db.url", "ENCODED")) {
			@Override
			public Object getProperty(String name) {
				return (super.getProperty(name) instanceof String text) ? text.toLowerCase(Locale.ROOT) : null;
			}
		}).start(mode);
		assertBound(mode, new Db("encoded", 5));
	}

	@ParameterizedTest
	@ValueSource(strings = { DISABLED, DORMANT, OPTED_IN })
	void prefixedSourceInsideACompositeIsRead(String mode) {
		CompositePropertySource composite = new CompositePropertySource("composite");
		composite.addPropertySource(new PrefixedPropertySource());
		withSource(composite).start(mode);
		assertBound(mode, new Db("prefixed", 20));
	}

	@ParameterizedTest
	@ValueSource(strings = { DISABLED, DORMANT, OPTED_IN })
	void sourceThatCannotListItsKeysIsRead(String mode) {
		withSource(new PropertySource<Object>("own") {
			@Override
			public Object getProperty(String name) {
				return name.equals("db.url") ? "answered" : null;
			}
		}).start(mode);
		assertBound(mode, new Db("answered", 5));
	}

	/** With the library, the record also has to come out of its API, and of a reload. */
	private void assertBound(String mode, Db expected) {
		assertThat(this.app.bean(Db.class)).isEqualTo(expected);
		if (!mode.equals(DISABLED)) {
			assertThat(this.app.config().get(Db.class)).isEqualTo(expected);
			assertThat(this.app.yaml("db.url: shadowed").config().reload().problems()).isEmpty();
			assertThat(this.app.config().get(Db.class)).isEqualTo(expected);
		}
	}

	private App withSource(PropertySource<?> source) {
		this.app.customizers.add((application) -> application
			.addInitializers((context) -> context.getEnvironment().getPropertySources().addFirst(source)));
		return this.app.with(Db.class);
	}

	private static void addSource(ConfigurableEnvironment environment) {
		environment.getPropertySources()
			.addFirst(new MapPropertySource("added", Map.of("db.url", "added", "db.pool", "20")));
	}

	@ConfigurationProperties("db")
	record Db(@DefaultValue("default") String url, @DefaultValue("5") int pool) {
	}

	@Validated
	@ConfigurationProperties("db")
	record Required(@NotNull String url) {
	}

	static class AddsSource {

		AddsSource(ConfigurableEnvironment environment) {
			addSource(environment);
		}

	}

	static class AddsSourceEarly {

		@Bean
		static BeanFactoryPostProcessor addsSource(ConfigurableEnvironment environment) {
			return (beans) -> addSource(environment);
		}

	}

	/**
	 * Registers its record itself, so that the record is made after the source is added.
	 */
	@EnableConfigurationProperties(Db.class)
	record UsesDb(AddsSource first, Db db) {
	}

	@EnableConfigurationProperties(Required.class)
	record UsesRequired(AddsSource first, Required db) {
	}

	static class PrefixedPropertySource extends MapPropertySource {

		private static final String PREFIX = "db.";

		PrefixedPropertySource() {
			super("prefixed", Map.of("url", "prefixed", "pool", "20"));
		}

		@Override
		public String[] getPropertyNames() {
			return getSource().keySet().stream().map(PREFIX::concat).toArray(String[]::new);
		}

		@Override
		public boolean containsProperty(String name) {
			return getProperty(name) != null;
		}

		@Override
		public Object getProperty(String name) {
			return name.startsWith(PREFIX) ? super.getProperty(name.substring(PREFIX.length())) : null;
		}

	}

}
