package dev.layeredconfig.scenario;

import java.lang.ref.WeakReference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.Live;
import dev.layeredconfig.Problem;
import dev.layeredconfig.Reload;
import dev.layeredconfig.Secret;
import dev.layeredconfig.Snapshot;
import dev.layeredconfig.Subscription;
import dev.layeredconfig.annotation.Fixed;
import dev.layeredconfig.annotation.Strict;
import dev.layeredconfig.internal.application.ApplicationConfig;
import dev.layeredconfig.spi.SecretResult;
import jakarta.validation.constraints.Min;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;

import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.logging.LoggingSystem;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

@ExtendWith(OutputCaptureExtension.class)
class ReloadTests {

	private static final String LAYER = "layered-config.layers: file:{dir}/live.properties\n";

	@RegisterExtension
	final App app = new App().with(Left.class, Right.class);

	private LayeredConfig start(String properties, String... args) {
		return this.app.yaml(LAYER).file("live.properties", properties).start(args).config();
	}

	private Reload reload(String properties) {
		return this.app.file("live.properties", properties).config().reload();
	}

	@Test
	void liveFollowsWhileInjectedAndUntouchedRecordsStay() {
		this.app.with(User.class);
		LayeredConfig config = start("left.n=1\nright.n=1");
		Snapshot before = config.snapshot();
		Right right = config.get(Right.class);
		assertThat(reload("# moved\nleft.n=2\nright.n=1").changedKeys()).containsExactly("left.n");
		assertThat(this.app.bean(User.class).left.get().n()).isEqualTo(2);
		assertThat(this.app.get("left.n")).isEqualTo("2");
		assertThat(config.get(Right.class)).isSameAs(right);
		assertThat(before.get(Left.class)).isSameAs(this.app.bean(Left.class)).extracting(Left::n).isEqualTo(1);
	}

	@Test
	void oneInvalidRecordRejectsTheWholeReload(CapturedOutput output) {
		LayeredConfig config = start("left.n=1\nright.n=1");
		assertThat(App.brief(reload("left.n=2\nright.n=-1").problems())).containsExactly("right.n INVALID");
		assertThat(config.get(Left.class).n()).isEqualTo(1);
		assertThat(this.app.get("left.n") + this.app.get("right.n")).isEqualTo("11");
		assertThat(output.getAll()).contains("Reload rejected", "right.n: must be at least 0");
		assertThat(reload("left.n=3").changedKeys()).containsExactly("left.n", "right.n");
		assertThat(this.app.get("right.n")).isNull();
	}

	@Test
	void applicationFilesReloadAppearAndMayBeBroken() {
		LayeredConfig config = this.app.yaml("left.n: 1").start("--spring.profiles.active=p").config();
		assertThat(this.app.yaml("left.n: 2").config().reload().changedKeys()).containsExactly("left.n");
		this.app.file("application-p.yml", "left.n: 3").config().reload();
		assertThat(this.app.yaml("left.n: [hunter2").config().reload().problems()).singleElement()
			.asString()
			.doesNotContain("hunter2");
		assertThat(config.get(Left.class).n()).isEqualTo(3);
		App.io(() -> Files.deleteIfExists(this.app.dir.resolve("application-p.yml")));
		this.app.yaml("left.n: 4").config().reload();
		assertThat(this.app.get("left.n")).isEqualTo("4");
	}

	@Test
	void storeThatIsDownChangesNothing() {
		this.app.store.put("n", "5");
		LayeredConfig config = start("left.n=${mem@n}");
		this.app.store.fail("n", Problem.Kind.DENIED);
		assertThat(reload("left.n=${mem@n}\nright.n=9").applied()).isFalse();
		assertThat(config.get(Right.class).n()).isZero();
		this.app.store.put("n", "6");
		assertThat(config.reload().changedKeys()).containsExactly("left.n", "right.n");
		assertThat(config.get(Left.class).n()).isEqualTo(6);
	}

	@Test
	void javaBeanIsTriedOnAFreshInstance() {
		this.app.with(Mutable.class);
		start("bean.size=1");
		assertThat(App.brief(reload("bean.size=many").problems())).containsExactly("bean.size INVALID");
		assertThat(this.app.bean(Mutable.class).size).isEqualTo(1);
	}

	@Test
	void listenersRunInOrderOnlyOnChangeAndHarmNoOther() {
		Live<Left> left = start("left.n=1").live(Left.class);
		List<String> calls = new ArrayList<>();
		left.onChange((before, after) -> {
			calls.add("first sees " + left.get().n());
			throw new IllegalStateException("broken");
		});
		Subscription second = left.onChange((before, after) -> calls.add(before.n() + " to " + after.n()));
		reload("left.n=1\nright.n=5");
		assertThat(reload("left.n=2").applied()).isTrue();
		second.close();
		reload("left.n=3");
		assertThat(calls).containsExactly("first sees 2", "1 to 2", "first sees 3");
	}

	@Test
	void fixedValueIsHeldBackEverywhereUntilItReturns() {
		LayeredConfig config = start("left.url=a\nleft.n=1");
		Reload reload = reload("left.url=b\nleft.n=2");
		assertThat(reload.needsRestart()).containsExactly("left.url");
		assertThat(reload.changedKeys()).containsExactly("left.n");
		assertThat(config.get(Left.class)).isEqualTo(new Left(2, "a"));
		assertThat(this.app.get("left.url")).isEqualTo("a");
		Left held = config.get(Left.class);
		assertThat(config.reload().needsRestart()).containsExactly("left.url");
		assertThat(reload("left.url=a\nleft.n=2").needsRestart()).isEmpty();
		assertThat(config.get(Left.class)).isSameAs(held);
	}

	@Test
	void unchangedLayerKeepsItsSourceAndOldGenerationsAreLetGo() {
		LayeredConfig config = start("left.n=1");
		String name = this.app.expand("file:{dir}/live.properties");
		Object source = this.app.context.getEnvironment().getPropertySources().get(name);
		config.reload();
		assertThat(this.app.context.getEnvironment().getPropertySources().get(name)).isNotNull().isSameAs(source);
		reload("left.n=2");
		List<WeakReference<Object>> old = List.of(new WeakReference<>(config.get(Left.class)),
				new WeakReference<>(((ApplicationConfig) config).generation().stack()));
		reload("left.n=3");
		reload("left.n=4");
		await().until(() -> {
			System.gc();
			return old.stream().allMatch((each) -> each.get() == null);
		});
	}

	@Test
	void randomValuesAreNotDrawnAgain() {
		LayeredConfig config = start("left.n=${random.int(1000000)}");
		Left first = config.get(Left.class);
		assertThat(config.reload().changedKeys()).isEmpty();
		assertThat(config.get(Left.class)).isSameAs(first);
	}

	@Test
	@Tag("slow")
	void tenThousandReloadsAreNeverMixedAndLeakNothing() throws Exception {
		TableLayers.ROWS.putAll(Map.of("left.n", "1", "right.n", "1"));
		this.app.store.put("key", "k");
		LayeredConfig config = this.app.yaml(
				"layered-config.layers: table:t\nfile: ${mem@key|to-file}\nlogging.level.dev.layeredconfig.LayeredConfig: warn")
			.start()
			.config();
		Live<Left> left = config.live(Left.class);
		Live<Right> right = config.live(Right.class);
		AtomicBoolean done = new AtomicBoolean();
		CompletableFuture<Void> reader = CompletableFuture.runAsync(() -> {
			while (!done.get()) {
				Snapshot snapshot = config.snapshot();
				assertThat(snapshot.get(Left.class).n()).isPositive().isEqualTo(snapshot.get(Right.class).n());
				assertThat(left.get().n()).isLessThanOrEqualTo(right.get().n());
				assertThat(this.app.get("left.n")).isNotNull();
				LockSupport.parkNanos(50_000);
			}
		});
		try {
			for (int i = 2; i <= 10_000; i++) {
				TableLayers.ROWS.putAll(Map.of("left.n", "" + i, "right.n", "" + i));
				assertThat(config.reload().applied()).isTrue();
			}
		}
		finally {
			done.set(true);
			TableLayers.ROWS.clear();
			this.app.context.getBean(LoggingSystem.class).setLogLevel(LayeredConfig.class.getName(), null);
		}
		reader.get();
		assertThat(TableLayers.WATCHERS).hasSize(1);
		assertThat(Path.of(this.app.get("file")).getParent().toFile().list()).hasSize(1);
		this.app.stop();
		assertThat(TableLayers.WATCHERS).isEmpty();
		await().until(() -> Thread.getAllStackTraces()
			.keySet()
			.stream()
			.noneMatch((thread) -> thread.getName().startsWith("layered-config")));
	}

	@Test
	void concurrentCallsShareOneReload() throws Exception {
		this.app.store.put("n", "1");
		LayeredConfig config = start("left.n=${mem@n}");
		CountDownLatch release = new CountDownLatch(1);
		this.app.store.secrets.put("n",
				() -> new SecretResult.Found(Secret.of(App.io(() -> release.await(20, TimeUnit.SECONDS)) ? "2" : "x"),
						null));
		List<Thread> callers = Stream.generate(() -> new Thread(config::reload)).limit(8).toList();
		callers.forEach(Thread::start);
		await()
			.until(() -> callers.stream().filter((caller) -> caller.getState() == Thread.State.WAITING).count() == 7);
		release.countDown();
		for (Thread caller : callers) {
			caller.join();
		}
		assertThat(this.app.store.reads).hasSizeBetween(2, 3);
		assertThat(config.get(Left.class).n()).isEqualTo(2);
	}

	@Test
	void viewHasItsOwnLayersAndFollowsReloads() {
		LayeredConfig config = start("left.n=1\nright.n=1");
		LayeredConfig view = this.app.file("other.yml", "left.n: 7")
			.config()
			.withLayers(this.app.expand("file:{dir}/other.yml"));
		Live<Right> right = view.live(Right.class);
		assertThat(view.get(Left.class).n()).isEqualTo(7);
		assertThat(config.get(Left.class).n() + this.app.get("left.n")).isEqualTo("11");
		reload("left.n=2\nright.n=2");
		assertThat(view.get(Left.class).n() + " " + right.get().n()).isEqualTo("7 2");
		assertThatThrownBy(() -> config.withLayers("file:gone.yml")).isInstanceOf(InvalidConfigException.class);
	}

	@Strict
	@ConfigurationProperties("left")
	record Left(@DefaultValue("0") int n, @Fixed @Nullable String url) {
	}

	@Strict
	@ConfigurationProperties("right")
	record Right(@DefaultValue("0") @Min(0) int n) {
	}

	static class User {

		@Autowired
		Live<Left> left;

	}

	@ConfigurationProperties("bean")
	public static class Mutable {

		int size;

		public void setSize(int size) {
			this.size = size;
		}

	}

}
