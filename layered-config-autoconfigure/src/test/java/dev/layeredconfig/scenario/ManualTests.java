package dev.layeredconfig.scenario;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import dev.layeredconfig.ConfigScope;
import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.Live;
import dev.layeredconfig.Plan;
import dev.layeredconfig.Problem;
import dev.layeredconfig.Secret;
import dev.layeredconfig.annotation.Strict;
import dev.layeredconfig.spi.SecretStore;
import jakarta.validation.constraints.Max;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

import org.springframework.boot.bootstrap.BootstrapRegistry;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

import static org.assertj.core.api.Assertions.assertThat;

/** Runs the manual's examples. */
class ManualTests {

	private static final Path ROOT = Path.of(System.getProperty("project.root"));

	@RegisterExtension
	final App app = new App();

	private static List<String> blocks(Path page, String language) {
		return Pattern.compile("(?s)```" + language + "\n(.*?)```")
			.matcher(App.io(() -> Files.readString(page)))
			.results()
			.map((block) -> block.group(1))
			.toList();
	}

	private App example(String page) {
		return this.app.yaml(blocks(ROOT.resolve("docs").resolve(page), "yaml").get(0));
	}

	private static List<Path> files(String pattern) throws IOException {
		try (Stream<Path> files = Files.walk(ROOT)) {
			return files
				.filter((file) -> ROOT.relativize(file).toString().matches(pattern)
						&& !ROOT.relativize(file).toString().contains("target"))
				.toList();
		}
	}

	static List<Path> pages() throws IOException {
		return files("README.md|docs.*\\.md");
	}

	/** Whole files are compiled as printed, in integration-tests/manual. */
	@Test
	void javaExamplesStandInTheSources() throws IOException {
		List<String> sources = files(".*\\.java").stream()
			.map((file) -> bare(App.io(() -> Files.readString(file))))
			.toList();
		assertThat(pages()).flatMap((page) -> blocks(page, "java"))
			.filteredOn((block) -> !block.startsWith("package "))
			.filteredOn((block) -> sources.stream().noneMatch((source) -> source.contains(bare(block))))
			.isEmpty();
	}

	private static String bare(String code) {
		return code.replaceAll("(?s)/\\*\\*.*?\\*/|\\s+", "");
	}

	@ParameterizedTest
	@MethodSource("pages")
	void linksLeadSomewhere(Path page) throws IOException {
		assertThat(Pattern.compile("]\\((?!http)([^)#]*)#?([^)]*)\\)").matcher(Files.readString(page)).results())
			.allSatisfy((link) -> {
				Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
				assertThat(target).exists();
				if (!link.group(2).isEmpty()) {
					assertThat(anchorsOf(target)).as(link.group()).contains(link.group(2));
				}
			});
	}

	private static Stream<String> anchorsOf(Path page) throws IOException {
		return Files.readAllLines(page)
			.stream()
			.filter((line) -> line.matches("#+ .*"))
			.map((heading) -> heading.toLowerCase(Locale.ROOT).replaceAll("^#+ |[^\\w -]", "").replace(' ', '-'));
	}

	@Test
	void readme() {
		Path readme = ROOT.resolve("README.md");
		this.app.with(Readme.ShopProperties.class)
			.env("ACME_SHOP_WORKERS", "500")
			.file(".env", "ACME_SHOP_NMAE=x")
			.yaml(blocks(readme, "yaml").get(0).replace(":/run", ":{dir}").replace(":.env", ":{dir}/.env"));
		assertThat(this.app.report().replace(this.app.dir + "/", "").split("\n\n"))
			.containsAll(List.of(blocks(readme, "text").get(0).strip().split("\n\n")).subList(1, 4));
	}

	@Test
	void layers() {
		String yaml = blocks(ROOT.resolve("docs/layers.md"), "yaml").get(0);
		this.app.yaml(yaml.replace(":config/", ":{dir}/"))
			.file("shop.yml", "shop: { name: a, size: 0 }")
			.file("shop-eu.yml", "shop.name: b")
			.file("secrets/pw", "c\n")
			.env("ACME_SHOP_SIZE", "1")
			.start("--spring.profiles.active=eu");
		assertThat(Stream.of("shop.size", "shop.name", "shop.database.password").map(this.app::get))
			.containsExactly("1", "b", "c");
	}

	@Test
	void references() {
		MemoryStore vault = new MemoryStore("vault").put("secret/prod/db", "{\"password\":\"pw\"}")
			.put("secret/tls", "{\"key\":\"aGk=\"}");
		this.app.customizers.add((application) -> application.addBootstrapRegistryInitializer((registry) -> registry
			.register(SecretStore[].class, BootstrapRegistry.InstanceSupplier.of(new SecretStore[] { vault }))));
		example("references.md").start();
		assertThat(Stream.of("shop.database.password", "shop.database.url", "shop.banner").map(this.app::get))
			.containsExactly("pw", "jdbc:postgresql://db:5432/shop", null);
		assertThat(Path.of(this.app.get("shop.tls-key"))).hasContent("hi");
	}

	@Test
	void storeSettingsMayHoldReferencesButNotToThemselves() {
		this.app.store.put("where", this.app.dir.toString());
		this.app.file("a", "found").yaml("a: ${keyring@a}").start("--layered-config.keyring.directory=${mem@where}");
		assertThat(this.app.get("a")).isEqualTo("found");
		assertThat(this.app.report("--layered-config.keyring.directory=${keyring@where}"))
			.contains("is needed to read itself");
	}

	private LayeredConfig shop() {
		return example("records.md").with(ShopProperties.class, Orders.class)
			.env("DATABASE_URL", "pg://db")
			.env("DB_PASSWORD", "long enough, this")
			.start()
			.config();
	}

	@Test
	void records() {
		assertThat(shop().get(ShopProperties.class)).isEqualTo(new ShopProperties("Corner Shop", 8, "EUR",
				new ShopProperties.Database(URI.create("pg://db"), Secret.of("long enough, this")),
				new ShopProperties.S3("invoices")));
	}

	@Test
	void live() throws Exception {
		LayeredConfig config = shop();
		Live<ShopProperties> shop = this.app.bean(Orders.class).shop;
		ExecutorService executor = ForkJoinPool.commonPool();
		Future<String> name;
		ShopProperties small = config.get(ShopProperties.class, Map.of("shop.workers", 2));
		List<Problem> problems = config.check(ShopProperties.class, Map.of("shop.workers", "500")).problems();

		try (ConfigScope scope = config.override(Map.of("shop.name", "Outlet"))) {
			name = executor.submit(scope.wrap(() -> shop.get().name()));
		}

		Plan plan = config.plan(Map.of("shop.workers", 4));
		if (plan.problems().isEmpty()) {
			config.apply(plan);
		}
		assertThat(small.workers()).isEqualTo(2);
		assertThat(App.brief(problems)).containsExactly("shop.workers INVALID");
		assertThat(name.get()).isEqualTo("Outlet");
		assertThat(this.app.bean(Orders.class).size).isEqualTo(4);
	}

	interface Readme {

		@Strict
		@ConfigurationProperties("shop")
		public record ShopProperties(String name, @DefaultValue("8") @Max(64) int workers, Secret password) {
		}

	}

	static class Orders {

		final Live<ShopProperties> shop;

		int size;

		Orders(Live<ShopProperties> shop) {
			this.shop = shop;
			shop.onChange((before, after) -> resize(after.workers()));
		}

		private void resize(int workers) {
			this.size = workers;
		}

	}

}
