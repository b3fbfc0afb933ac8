package dev.layeredconfig.actuate;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

import dev.layeredconfig.Secret;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.SecretName;
import dev.layeredconfig.spi.SecretResult;
import dev.layeredconfig.spi.SecretStore;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;

import static org.assertj.core.api.Assertions.assertThat;

/** Runs under the {@code browser} profile, and leaves screenshots in {@code target}. */
class LayersPageInBrowser {

	@TempDir
	static Path dir;

	static Service service;

	static ChromeDriver browser;

	@BeforeAll
	static void start() {
		service = Shop.in(dir);
		service.stores.add(new ExpiringStore());
		service.start(Shop.Application.class, "--management.endpoint.layers.show-values=always");
		// The sandbox does not start in a container, and the only page is our own.
		browser = new ChromeDriver(
				new ChromeDriverService.Builder().usingDriverExecutable(onPath("chromedriver")).build(),
				new ChromeOptions().setBinary(onPath("chromium"))
					.addArguments("--headless=new", "--no-sandbox", "--disable-dev-shm-usage", "--disable-gpu",
							"--window-size=1280,900", "--disable-background-networking", "--no-proxy-server",
							"--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"));
	}

	private static File onPath(String program) {
		return Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
			.map((directory) -> new File(directory, program))
			.filter(File::canExecute)
			.findFirst()
			.orElseThrow(() -> new AssertionError(program + " is not on PATH; install chromium and chromium-driver"));
	}

	@AfterAll
	static void stop() {
		service.close();
		if (browser != null) {
			browser.quit();
		}
	}

	@Test
	void rowShowsKeyValueAndOriginAndOpensToTheRest() {
		open(Shop.LIVE, "?key=shop.workers");
		assertThat(texts(".row summary > span")).containsExactly("shop.workers", "4", "live.yml:1shadows 1");
		assertThat(one(".row dl").isDisplayed()).isFalse();
		one(".row summary").click();
		assertThat(one(".row dl").getText()).containsSubsequence("Shadows", "2 from", "application.yml:4", "Type",
				"int", "Default", "8", "Constraints", "at most 64");
		assertThat(one(".row s").getCssValue("text-decoration-line")).isEqualTo("line-through");
		assertThat(one("#rejected").isDisplayed()).isFalse();
		assertThat(browser.executeScript("return performance.getEntriesByType('resource').length")).isEqualTo(0L);
	}

	@Test
	void bootsKeysAreDescribedFromItsMetadata() {
		open("server.tomcat.threads.max: 50\nlogging.level.com.acme: warn", "");
		assertThat(texts(".row dl")).anyMatch((facts) -> facts.matches("(?s).*worker threads.*Integer.*200.*"))
			.anyMatch((facts) -> facts.matches("(?s).*Log levels.*Map<String,String>.*"));
	}

	@Test
	void applicationsOwnPrefixesComeFirst() {
		open("acme.mode: fast\nspring.application.name: shop\ndebug: false", "");
		assertThat(texts("#groups h2")).startsWith("shop", "acme")
			.contains("layered-config", "server", "spring.application")
			.endsWith("no prefix");
	}

	@ParameterizedTest
	@ValueSource(ints = { 320, 375, 768, 1366 })
	void everyKeyValueAndOriginIsOnTheScreen(int width) {
		String word = "x".repeat(300);
		browser.executeCdpCommand("Emulation.setDeviceMetricsOverride",
				Map.of("width", width, "height", 700, "deviceScaleFactor", 1, "mobile", false));
		try {
			open("shop.greeting: " + word + "\nother." + word + ": 1\nserver.prot: 1\nshop.currency: USD", "");
			browser.executeScript("document.querySelectorAll('details').forEach(each => each.open = true)");
			assertThat(browser.executeScript("""
					return [...document.querySelectorAll('.key, .value, .origin')].filter(node => {
						const box = node.getBoundingClientRect();
						return box.width < 50 || box.left < 0 || box.right > innerWidth;
					}).length""")).isEqualTo(0L);
			assertThat(browser.executeScript("return document.documentElement.scrollWidth <= innerWidth"))
				.isEqualTo(true);
		}
		finally {
			browser.executeCdpCommand("Emulation.clearDeviceMetricsOverride", Map.of());
		}
	}

	@Test
	void whatNeedsAttentionIsOnTop() {
		open(Shop.LIVE + "\nserver.prot: 1\nshop.currency: USD", "");
		open("shop.workers: 500", "");
		assertThat(one("#rejected").getText()).contains("shop.workers", "64", "500");
		assertThat(one("#warnings").getText()).contains("did you mean server.port?", "live.yml:");
		assertThat(one("#restart").getText()).contains("shop.currency");
		assertThat(texts(".tag.warn")).containsExactly("needs a restart", "warning");
		assertThat(one("#restart").getLocation().getY()).isLessThan(one("#filter").getLocation().getY());
	}

	@Test
	void leaseIsOnTopWithItsTimeLeft() {
		open("shop.password: ${expiring@db}", "");
		assertThat(one("#leases").getText()).contains("expiring@db: 3 h left");
		assertThat(one("#leases").getLocation().getY()).isLessThan(one("#filter").getLocation().getY());
		assertThat(browser.getPageSource()).doesNotContain("snow-drop");
	}

	@Test
	void keyboardReachesEverything() {
		open(Shop.LIVE, "?key=shop");
		press(Keys.TAB, Keys.ENTER);
		assertThat(one("#layers").getText()).contains("not found");
		press("/", "GREET", Keys.TAB, Keys.TAB, Keys.ENTER);
		assertThat(texts(".key")).containsExactly("shop.greeting");
		assertThat(one(".row dl").getText()).contains("${shop.name} from");
		press("/", Keys.ESCAPE);
		assertThat(texts(".key")).hasSize(5);
		press(Keys.TAB, Keys.SPACE);
		assertThat(texts(".key")).containsExactly("shop.workers");
	}

	@Test
	void markupInKeysAndValuesStaysText() {
		String markup = "</script><!--<b id=bold>%s&amp;</b>";
		open("shop.name: \"" + markup + "\"\n\"other.[<i>x</i>]\": 1", "");
		assertThat(texts(".value")).contains(markup);
		assertThat(texts(".key")).anyMatch((key) -> key.contains("<i>x</i>"));
		assertThat(browser.findElements(By.cssSelector("b, i"))).isEmpty();
	}

	@Test
	void fiveThousandKeysAreAllSearchedButDrawnInBatches() {
		open(IntStream.range(0, 5000).mapToObj((i) -> "many.k" + i + ": v" + i).collect(Collectors.joining("\n")),
				"?key=many");
		assertThat(one("#count").getText()).isEqualTo("5000 of 5000 keys, first 200 shown");
		one("#more").sendKeys(Keys.ENTER);
		assertThat(texts(".key")).hasSize(400);
		assertThat(texts("#groups h2")).containsExactly("many");
		press("/", "v4999");
		assertThat(texts(".key")).containsExactly("many.k4999");
	}

	@Test
	void coloursFollowTheSystem() throws IOException {
		open(Shop.LIVE, "");
		assertThat(background("dark")).isNotEqualTo(background("light"));
	}

	private static String background(String scheme) throws IOException {
		browser.executeCdpCommand("Emulation.setEmulatedMedia",
				Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", scheme))));
		Files.write(Path.of("target", "layers-" + scheme + ".png"), browser.getScreenshotAs(OutputType.BYTES));
		return one("body").getCssValue("background-color");
	}

	private static void open(String live, String query) {
		service.file("live.yml", live).config().reload();
		browser.get(service.url("layers" + query));
	}

	private static void press(CharSequence... keys) {
		new Actions(browser).sendKeys(keys).perform();
	}

	private static WebElement one(String selector) {
		return browser.findElement(By.cssSelector(selector));
	}

	@SuppressWarnings("unchecked")
	private static List<String> texts(String selector) {
		return (List<String>) browser.executeScript(
				"return [...document.querySelectorAll(arguments[0])].map(node => node.textContent)", selector);
	}

	static final class ExpiringStore implements SecretStore {

		@Override
		public String scheme() {
			return "expiring";
		}

		@Override
		public Map<SecretName, SecretResult> fetch(List<SecretName> names, LoadContext context) {
			context.lease(names.get(0), () -> Duration.ofHours(3));
			return Map.of(names.get(0), new SecretResult.Found(Secret.of("snow-drop-77"), null));
		}

	}

}
