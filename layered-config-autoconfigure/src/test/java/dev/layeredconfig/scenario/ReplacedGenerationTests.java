package dev.layeredconfig.scenario;

import java.lang.ref.WeakReference;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.Secret;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

import org.springframework.boot.context.properties.ConfigurationProperties;

import static org.assertj.core.api.Assertions.assertThat;

/** Nothing of a configuration outlasts the reload that replaces it. */
class ReplacedGenerationTests {

	private static final String YAML = """
			layered-config.enabled: true
			pool.size: 1
			""";

	@RegisterExtension
	final App app = new App().with(Database.class, Pool.class);

	@Test
	void rotatedSecretIsNotKeptForExplicitValues() {
		LayeredConfig config = this.app.yaml(YAML + "db.password: first").start().config();
		WeakReference<Secret> rotated = rotate(config, "second");
		config.get(Pool.class, Map.of("pool.size", 3));
		rotate(config, "third");
		rotate(config, "fourth");
		assertCollected(rotated);
	}

	@Test
	void secretThatIsRotatedDuringTheFirstExplicitValueIsNotKept() throws InterruptedException {
		LayeredConfig config = this.app.yaml(YAML + "db.password: first").start().config();
		WeakReference<Secret> rotated = rotate(config, "second");
		PausingThread asker = new PausingThread(() -> config.get(Pool.class, Map.of("pool.size", 2)));
		asker.start();
		App.io(() -> asker.paused.get(10, TimeUnit.SECONDS));
		rotate(config, "third");
		rotate(config, "fourth");
		asker.resumed.complete(true);
		asker.join(10_000);
		assertCollected(rotated);
	}

	private static void assertCollected(WeakReference<Secret> rotated) {
		for (int i = 0; i < 5 && rotated.get() != null; i++) {
			System.gc();
		}
		assertThat(rotated.get()).isNull();
	}

	private WeakReference<Secret> rotate(LayeredConfig config, String password) {
		this.app.yaml(YAML + "db.password: " + password);
		config.reload();
		return new WeakReference<>(config.get(Database.class).password());
	}

	@ConfigurationProperties("db")
	record Database(Secret password) {
	}

	@ConfigurationProperties("pool")
	record Pool(int size) {

		Pool {
			if (Thread.currentThread() instanceof PausingThread thread) {
				thread.paused.complete(true);
				App.io(() -> thread.resumed.get(10, TimeUnit.SECONDS));
			}
		}

	}

	/** Pauses when it constructs a {@link Pool}. */
	static class PausingThread extends Thread {

		final CompletableFuture<Boolean> paused = new CompletableFuture<>();

		final CompletableFuture<Boolean> resumed = new CompletableFuture<>();

		PausingThread(Runnable task) {
			super(task);
		}

	}

}
