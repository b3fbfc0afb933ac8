package dev.layeredconfig.actuate;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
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
		service = Shop.in(dir).start(Shop.Application.class, "--management.endpoint.layers.show-values=always");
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
	void winnerIsHighlightedAndWhatItShadowsIsStruckThrough() {
		open(Shop.LIVE, "?key=shop.workers");
		assertThat(texts("td.won mark")).containsExactly("4");
		assertThat(one("td.won").getCssValue("background-color")).isNotEqualTo("rgba(0, 0, 0, 0)");
		assertThat(texts("#rows s")).containsExactly("2", "8");
		assertThat(one("#rows s").getCssValue("text-decoration-line")).isEqualTo("line-through");
		assertThat(one("#rejected").isDisplayed()).isFalse();
		assertThat(browser.executeScript("return performance.getEntriesByType('resource').length")).isEqualTo(0L);
	}

	@Test
	void rejectedReloadIsOnTop() {
		open("shop.workers: 500", "");
		assertThat(one("#rejected").getText()).contains("shop.workers", "64", "500");
		assertThat(one("#rejected").getLocation().getY()).isLessThan(one("#filter").getLocation().getY());
	}

	@Test
	void warningIsListedWithItsOrigin() {
		open(Shop.LIVE + "\nserver.prot: 1", "");
		assertThat(one("#findings").getText()).contains("1 warning", "did you mean server.port?", "live.yml:");
	}

	@Test
	void keyboardReachesEverything() {
		open(Shop.LIVE, "?key=shop");
		press(Keys.TAB, Keys.ENTER);
		assertThat(one("#layer-rows").getText()).contains("not found");
		press("/", "GREET");
		assertThat(texts("#rows th")).containsExactly("shop.greeting");
		assertThat(one("td.won").getText()).contains("via ${shop.name}");
		press(Keys.ESCAPE);
		assertThat(texts("#rows th")).hasSize(5);
		press(Keys.TAB, Keys.SPACE);
		assertThat(texts("#rows th")).contains("shop.workers").doesNotContain("shop.name");
	}

	@Test
	void markupInKeysAndValuesStaysText() {
		String markup = "</script><!--<b id=bold>%s&amp;</b>";
		open("shop.name: \"" + markup + "\"\n\"other.[<i>x</i>]\": 1", "");
		assertThat(texts("mark")).contains(markup);
		assertThat(texts("#rows th")).anyMatch((key) -> key.contains("<i>x</i>"));
		assertThat(browser.findElements(By.cssSelector("b, i"))).isEmpty();
	}

	@Test
	void fiveThousandKeysAreAllSearchedButDrawnInBatches() {
		open(IntStream.range(0, 5000).mapToObj((i) -> "many.k" + i + ": v" + i).collect(Collectors.joining("\n")),
				"?key=many");
		assertThat(one("#count").getText()).isEqualTo("5000 of 5000 keys, first 200 shown");
		one("#more").sendKeys(Keys.ENTER);
		assertThat(texts("#rows th")).hasSize(400);
		press("/", "v4999");
		assertThat(texts("#rows th")).containsExactly("many.k4999");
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

}
