package dev.layeredconfig.scenario;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;

import dev.layeredconfig.ConfigScope;
import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.Problem;
import dev.layeredconfig.annotation.Strict;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.cloud.autoconfigure.ConfigurationPropertiesRebinderAutoConfiguration;
import org.springframework.cloud.autoconfigure.RefreshAutoConfiguration;
import org.springframework.cloud.context.config.annotation.RefreshScope;
import org.springframework.cloud.context.refresh.ContextRefresher;
import org.springframework.context.annotation.Bean;
import org.springframework.util.FileSystemUtils;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

@Tag("slow")
class TriggerTests {

	private static final String WATCH = "layered-config.watch: { enabled: true, interval: 20ms, debounce: 100ms }\n";

	@RegisterExtension
	final App app = new App().with(Login.class);

	private final List<Login> seen = new CopyOnWriteArrayList<>();

	private void start(String... args) {
		this.app.start(args).config().live(Login.class).onChange((before, after) -> this.seen.add(after));
	}

	private void awaitChanges(int count) {
		await().pollInterval(Duration.ofMillis(10))
			.atMost(Duration.ofSeconds(30))
			.until(() -> this.seen.size() >= count);
	}

	@Test
	void kubernetesSwapsGiveOneReloadEach() throws IOException {
		Path mount = this.app.dir.resolve("mount");
		swap(mount, 0);
		for (String name : List.of("login.user", "login.password")) {
			Files.createSymbolicLink(mount.resolve(name), Path.of("..data", name));
		}
		this.app.yaml(WATCH + "layered-config.layers: dir:{dir}/mount");
		start();
		for (int i = 1; i <= 3; i++) {
			swap(mount, i);
			awaitChanges(i);
		}
		assertThat(this.seen).containsExactly(new Login("u1", "p1"), new Login("u2", "p2"), new Login("u3", "p3"));
	}

	private void swap(Path mount, int generation) throws IOException {
		this.app.file("mount/..g" + generation + "/login.user", "u" + generation)
			.file("mount/..g" + generation + "/login.password", "p" + generation);
		Files.move(Files.createSymbolicLink(mount.resolve("..data_tmp"), Path.of("..g" + generation)),
				mount.resolve("..data"), StandardCopyOption.ATOMIC_MOVE);
		FileSystemUtils.deleteRecursively(mount.resolve("..g" + (generation - 1)));
	}

	@Test
	void editorsThatTruncateOrRenameGiveOneReloadOfTheFinishedFile() throws IOException {
		this.app.file("live.yml", "login.user: a").yaml(WATCH + "layered-config.layers: file:{dir}/live.yml");
		start("--layered-config.watch.debounce=500ms");
		this.app.file("live.yml", "").file("live.yml", "login.user: b");
		awaitChanges(1);
		this.app.file("live.yml~", "login.user: c");
		Files.move(this.app.dir.resolve("live.yml~"), this.app.dir.resolve("live.yml"), StandardCopyOption.ATOMIC_MOVE);
		awaitChanges(2);
		assertThat(this.seen).extracting(Login::user).containsExactly("b", "c");
	}

	@ParameterizedTest
	@CsvSource({ "file:{dir}/live.yml, live.yml, 'login.user: '", "dir:{dir}/mount, mount/login.user, ''" })
	@ExtendWith(OutputCaptureExtension.class)
	void fileThatIsEmptiedAndWrittenSlowlyGoesLiveOnlyWhenItIsWhole(String layer, String file, String start,
			CapturedOutput output) {
		this.app.file(file, start + "a").yaml(WATCH + "layered-config.layers: " + layer);
		start();
		this.app.file(file, "");
		await().until(() -> output.getAll().contains(this.app.dir.resolve(file) + " is now empty"));
		this.app.file(file, start + "b");
		awaitChanges(1);
		assertThat(this.seen).extracting(Login::user).containsExactly("b");
	}

	@Test
	@ExtendWith(OutputCaptureExtension.class)
	void hiddenEmptyFileIsNotTakenForOneThatIsBeingWritten(CapturedOutput output) {
		this.app.file("mount/login.user", "a").yaml(WATCH + "layered-config.layers: dir:{dir}/mount");
		start();
		this.app.file("mount/..2031_01_01/unused", "").file("mount/.lock", "").file("mount/login.user", "b");
		awaitChanges(1);
		assertThat(output).doesNotContain("unused is now empty", ".lock is now empty");
	}

	@Test
	void fileThatStaysEmptyGoesLiveInTheEnd() {
		this.app.file("live.yml", "login.user: a").yaml(WATCH + "layered-config.layers: file:{dir}/live.yml");
		start();
		this.app.file("live.yml", "");
		awaitChanges(1);
		assertThat(this.seen).singleElement().extracting(Login::user).isNotEqualTo("a");
	}

	@Test
	@ExtendWith(OutputCaptureExtension.class)
	void recoveryFromARejectionIsLoggedOnceAlthoughNoKeyChanged(CapturedOutput output) {
		this.app.yaml(WATCH + "login.user: a");
		start();
		this.app.yaml(WATCH + "login.user: [");
		await().until(() -> output.getAll().contains("Reload rejected"));
		this.app.yaml(WATCH + "login.user: a");
		await().until(() -> output.getAll().contains("Reload accepted"));
		this.app.config().reload();
		assertThat(output).containsOnlyOnce("Reload accepted");
	}

	@Test
	void applicationFilesAndOptionalFilesThatAppearAreWatched() {
		String settings = WATCH + "layered-config.layers: optional:dotenv:{dir}/.env\n";
		this.app.yaml(settings);
		start();
		this.app.yaml(settings + "login.user: yaml");
		awaitChanges(1);
		this.app.file(".env", "LOGIN_USER=dotenv");
		awaitChanges(2);
		assertThat(this.seen).extracting(Login::user).containsExactly("yaml", "dotenv");
	}

	@Test
	void pollingGoesOnAfterAFailure() {
		this.app.store.put("pw", "one");
		this.app.yaml("layered-config.poll.interval: 10ms\nlogin.password: ${mem@pw}");
		start();
		this.app.store.fail("pw", Problem.Kind.DENIED);
		int reads = this.app.store.reads.size();
		await().until(() -> this.app.store.reads.size() > reads + 2);
		this.app.store.put("pw", "two");
		awaitChanges(1);
		assertThat(this.seen).extracting(Login::password).containsExactly("two");
	}

	@Test
	void customLayerSignalsItsChanges() {
		this.app.yaml("layered-config.layers: table:t");
		start();
		TableLayers.ROWS.put("login.user", "row");
		TableLayers.WATCHERS.forEach(Runnable::run);
		awaitChanges(1);
		TableLayers.ROWS.clear();
		assertThat(this.seen).extracting(Login::user).containsExactly("row");
	}

	@Test
	void springCloudRefreshIsValidatedAndItsBeansFollow() {
		this.app.with(Cloud.class, ReloadTests.Mutable.class).yaml("login.user: a\nbean.size: 1");
		start();
		Greeter greeter = this.app.bean(Greeter.class);
		assertThat(greeter.user()).isEqualTo("a");
		this.app.yaml("login.user: b\nbean.size: 2\nlogging.level.com.example.follows: trace");
		try (ConfigScope scope = this.app.config().override(Map.of("login.user", "scoped"))) {
			this.app.config().reload();
			assertThat(greeter.user()).isEqualTo("b");
		}
		assertThat(this.app.bean(ReloadTests.Mutable.class).size).isEqualTo(2);
		assertThat(LogFactory.getLog("com.example.follows").isTraceEnabled()).isTrue();
		ContextRefresher refresher = this.app.bean(ContextRefresher.class);
		this.app.yaml("login.user: c\nlogin.typo: x");
		assertThatThrownBy(refresher::refresh).isInstanceOf(InvalidConfigException.class);
		assertThat(this.app.get("login.user") + greeter.user()).isEqualTo("bb");
		this.app.yaml("login.user: c\nbean.size: 2");
		assertThat(refresher.refresh()).contains("login.user");
		assertThat(greeter.user()).isEqualTo("c");
	}

	@Strict
	@ConfigurationProperties("login")
	record Login(@DefaultValue("nobody") String user, @Nullable String password) {
	}

	@ImportAutoConfiguration({ RefreshAutoConfiguration.class, ConfigurationPropertiesRebinderAutoConfiguration.class })
	static class Cloud {

		@Bean
		@RefreshScope
		Greeter greeter(@Value("${login.user}") String user) {
			return () -> user;
		}

	}

	public interface Greeter {

		String user();

	}

}
