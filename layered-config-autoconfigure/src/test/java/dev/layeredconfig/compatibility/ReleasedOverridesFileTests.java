package dev.layeredconfig.compatibility;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;

import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.annotation.Strict;
import dev.layeredconfig.autoconfigure.LayeredConfigAutoConfiguration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

import org.springframework.boot.Banner;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Configuration;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

/**
 * Opens the overrides file that commit 4396eb2 wrote when it applied a plan with the
 * values below. Users have such files, so the resource must never be edited or written
 * again.
 */
class ReleasedOverridesFileTests {

	private static final Map<String, String> TEXTS = Map.ofEntries(
			entry("unicode", "Gr\u00fc\u00dfe \u65e5\u672c \ud83d\udcda"), entry("lines", "one\ntwo\r\nthree\n"),
			entry("backslashes", "C:\\new\\u0041\\"), entry("placeholders", "${x} ${absent:d} \\${x} #{1+1} ${open"),
			entry("reference", "${file@absent.txt}"), entry("spaces", "  a\tb  "), entry("syntax", "#a=b:c!"),
			entry("controls", "\u0000\u001b\u0085\u2028\ufeff\ufffd"), entry("empty", ""));

	private static final Map<String, Integer> ROUTES = Map.of("/files/*", 1, "eu.West", 2, "a b=c:d", 3, "caf\u00e9",
			4);

	private static final List<String> HOSTS = List.of("a,b", "c");

	private static final Shop STORED = new Shop(4, Duration.ofSeconds(90), TEXTS, ROUTES, HOSTS, List.of(80, 443),
			List.of(new Mirror("eu", true), new Mirror("us", false)));

	@TempDir
	Path directory;

	private Path file;

	@BeforeEach
	void copyFile() throws IOException {
		this.file = this.directory.resolve("overrides.properties");
		try (InputStream released = getClass().getResourceAsStream("/compatibility/overrides-4396eb2.bin")) {
			Files.copy(released, this.file);
		}
	}

	private ConfigurableApplicationContext start() {
		return new SpringApplicationBuilder(Application.class).web(WebApplicationType.NONE)
			.bannerMode(Banner.Mode.OFF)
			.registerShutdownHook(false)
			.run("--spring.config.location=optional:file:" + this.directory + "/",
					"--layered-config.overrides.file=" + this.file, "--shop.workers=2", "--x=expanded");
	}

	@Test
	void everyStoredValueArrivesUnchangedAndOutranksArguments() {
		try (ConfigurableApplicationContext context = start()) {
			assertThat(context.getBean(Shop.class)).isEqualTo(STORED);
			TEXTS.forEach((name, text) -> assertThat(context.getEnvironment().getProperty("shop.texts." + name))
				.isEqualTo(text));
			assertThat(context.getBean(LayeredConfig.class).explain("shop.workers").winner().layer())
				.isEqualTo("overrides");
		}
	}

	@Test
	void reloadKeepsTheStoredValues() {
		try (ConfigurableApplicationContext context = start()) {
			LayeredConfig config = context.getBean(LayeredConfig.class);
			assertThat(config.reload().problems()).isEmpty();
			assertThat(config.get(Shop.class)).isEqualTo(STORED);
		}
	}

	@Test
	void removingOneOverrideKeepsTheOthersAcrossARestart() {
		try (ConfigurableApplicationContext context = start()) {
			LayeredConfig config = context.getBean(LayeredConfig.class);
			assertThat(config.apply(config.plan(Collections.singletonMap("shop.workers", null))).changedKeys())
				.containsExactly("shop.workers");
		}
		try (ConfigurableApplicationContext context = start()) {
			Shop shop = context.getBean(Shop.class);
			assertThat(shop.workers()).isEqualTo(2);
			assertThat(shop).usingRecursiveComparison().ignoringFields("workers").isEqualTo(STORED);
		}
	}

	@Strict
	@ConfigurationProperties("shop")
	record Shop(int workers, @DefaultValue("1s") Duration timeout, Map<String, String> texts,
			Map<String, Integer> routes, List<String> hosts, List<Integer> ports, List<Mirror> mirrors) {
	}

	record Mirror(String region, boolean primary) {
	}

	@Configuration(proxyBeanMethods = false)
	@EnableConfigurationProperties(Shop.class)
	@ImportAutoConfiguration(LayeredConfigAutoConfiguration.class)
	static class Application {

	}

}
