package dev.layeredconfig.scenario;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

import dev.layeredconfig.ConfigScope;
import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.Secret;
import dev.layeredconfig.annotation.Strict;
import dev.layeredconfig.internal.application.ApplicationConfig;
import jakarta.validation.constraints.Max;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;

import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Features where they meet.
 */
@ExtendWith(OutputCaptureExtension.class)
class CombinationTests {

	@RegisterExtension
	final App app = new App();

	@Test
	void propertySourceFilesMayHoldReferencesAndRankAboveJarDefaults() {
		this.app.store.put("s", "fetched");
		this.app.with(WithFile.class, Text.class).file("extra.properties", "t.text=${mem@s}").start("--where={dir}");
		assertThat(this.app.bean(Text.class).text()).isEqualTo("fetched");
		assertThat(this.app.config().reload().changedKeys()).isEmpty();
		assertThat(this.app.get("t.text")).isEqualTo("fetched");
	}

	@Test
	void referencesWorkInVariablesArgumentsAndJson() {
		this.app.store.put("s", "a${b}");
		this.app.env("ONE", "${mem@s}")
			.env("SPRING_APPLICATION_JSON", "{\"two\":\"${mem@s}\"}")
			.start("--three=${mem@s}");
		assertThat(Stream.of("one", "two", "three").map(this.app::get)).containsOnly("a${b}");
		this.app.store.put("s", "next");
		assertThat(this.app.config().reload().changedKeys()).containsExactly("one", "three", "two");
		assertThat(((ApplicationConfig) this.app.config()).refresh().changedKeys()).isEmpty();
		assertThat(Stream.of("one", "two", "three").map(this.app::get)).containsOnly("next");
	}

	@Test
	void optionalReferenceUncoversALowerValue() {
		this.app.with(Text.class).yaml("t.text: lower").start("--t.text=${mem@gone|optional}");
		assertThat(this.app.bean(Text.class).text() + this.app.get("t.text")).isEqualTo("lowerlower");
	}

	@Test
	void removingAnOverrideUncoversAReferenceThatWasFetched() {
		this.app.store.put("s", "fetched");
		this.app.with(Text.class)
			.yaml("t.text: ${mem@s}")
			.start()
			.config()
			.apply(this.app.config().plan(Map.of("t.text", "x")));
		this.app.config().reload();
		this.app.config().apply(this.app.config().plan(Collections.singletonMap("t.text", null)));
		assertThat(this.app.config().get(Text.class).text()).isEqualTo("fetched");
	}

	@Test
	void layersThatAReloadAddsOrRemovesTakeEffect() {
		this.app.with(Text.class).file("a.yml", "t.text: a").start();
		this.app.yaml("layered-config.layers: file:{dir}/a.yml").config().reload();
		assertThat(this.app.get("t.text")).isEqualTo("a");
		this.app.yaml("").config().reload();
		assertThat(this.app.get("t.text")).isNull();
		assertThat(this.app.config().get(Text.class).text()).isNull();
	}

	@Test
	void configTreeAndSystemPropertyChangesAreSeenByAReload() {
		this.app.with(Text.class)
			.file("tree/t/text", "one\n")
			.yaml("spring.config.import: configtree:{dir}/tree/")
			.start();
		assertThat(this.app.file("tree/t/text", "two\n").config().reload().changedKeys()).containsExactly("t.text");
		assertThat(this.app.config().get(Text.class).text()).isEqualTo("two");
		System.setProperty("t.text", "three");
		try {
			assertThat(this.app.config().reload().changedKeys()).containsExactly("t.text");
		}
		finally {
			System.clearProperty("t.text");
		}
		assertThat(this.app.config().get(Text.class).text()).isEqualTo("three");
	}

	@Test
	void scopeReplacesAListWholeAndTakesRecordsAsValues() {
		this.app.with(Text.class).yaml("t: { list: [a, b, c], inner.n: 1 }").start();
		try (ConfigScope scope = this.app.config()
			.override(Map.of("t.list", List.of("x"), "t.inner", new Inner(5), "t.map", Map.of("a/b", 2)))) {
			assertThat(this.app.config().get(Text.class))
				.isEqualTo(new Text(null, List.of("x"), new Inner(5), Map.of("a/b", 2)));
		}
		assertThat(this.app.config().check(Text.class, Map.of("t.inner", new Inner(50))).valid()).isFalse();
	}

	@Test
	void nonAsciiKeysOfALayerStayApart() {
		this.app.with(Text.class)
			.file("a.yml", "t.map: { \"[gr\u00fcn]\": 1, \"[gr\u00f6n]\": 2 }\n\u00e4: x\n\u00f6: y")
			.yaml("layered-config.layers: file:{dir}/a.yml")
			.start();
		assertThat(this.app.bean(Text.class).map()).isEqualTo(Map.of("gr\u00fcn", 1, "gr\u00f6n", 2));
		assertThat(this.app.get("\u00e4") + this.app.get("\u00f6")).isEqualTo("xy");
	}

	@Test
	void listenerMayReloadAndReadWithoutDeadlock() {
		this.app.with(Text.class).yaml("t.text: a").start();
		List<String> seen = new ArrayList<>();
		this.app.config().live(Text.class).onChange((before, after) -> {
			seen.add(after.text());
			this.app.yaml("t.text: c").config().reload();
		});
		this.app.yaml("t.text: b").config().reload();
		assertThat(seen).containsExactly("b", "c");
	}

	@Test
	void afterTheEndValuesStayAndAReloadThatNeedsAStoreIsRefused() {
		this.app.store.put("s", "x");
		LayeredConfig config = this.app.with(Text.class).yaml("t.text: ${mem@s}").start().config();
		this.app.stop();
		assertThat(config.reload().applied()).isFalse();
		assertThat(config.get(Text.class).text()).isEqualTo("x");
	}

	@Test
	void secretInALocationIsNotPrinted(CapturedOutput output) {
		this.app.store.put("s", "hidden-name");
		this.app.yaml("layered-config.layers: file:{dir}/${mem@s}.yml");
		assertThat(this.app.report() + output.getAll()).doesNotContain("hidden-name");
	}

	@Test
	void secretFeedsAJavaBeanAndATypedValue() {
		this.app.store.put("n", "12").put("s", "a${b}#{c}");
		this.app.with(ReloadTests.Mutable.class, Typed.class).yaml("bean.size: ${mem@n}\ns: ${mem@s}").start();
		assertThat(this.app.bean(ReloadTests.Mutable.class).size).isEqualTo(12);
		assertThat(this.app.bean(Typed.class).secret.reveal()).isEqualTo("a${b}#{c}");
	}

	static class Typed {

		@Value("${s}")
		Secret secret;

	}

	@org.springframework.context.annotation.PropertySource("file:${where}/extra.properties")
	static class WithFile {

	}

	@Strict
	@ConfigurationProperties("t")
	record Text(@Nullable String text, List<String> list, @Nullable Inner inner, Map<String, Integer> map) {
	}

	record Inner(@Max(9) int n) {
	}

}
