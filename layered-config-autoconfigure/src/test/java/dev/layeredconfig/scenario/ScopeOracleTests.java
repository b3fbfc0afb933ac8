package dev.layeredconfig.scenario;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.LongStream;
import java.util.stream.Stream;

import dev.layeredconfig.Checked;
import dev.layeredconfig.ConfigScope;
import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.Problem;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Compares scopes and explicit values with a fresh start that gets the same values as
 * arguments, on randomly edited inputs. It takes the same system properties as
 * {@link ReloadOracleTests}.
 */
@Tag("slow")
class ScopeOracleTests {

	private static final int EDITS = 8;

	private static final int TRIALS = 8;

	private final ReloadInputs inputs = new ReloadInputs();

	private final App app = this.inputs.app;

	private final List<String> history = new ArrayList<>();

	private ConfigObservation shared;

	private Map<String, String> beans;

	static LongStream seeds() {
		return ReloadEdits.seeds(6);
	}

	@AfterEach
	void close() {
		this.inputs.close();
	}

	@ParameterizedTest(name = "seed {0}")
	@MethodSource("seeds")
	void scopeAndExplicitValuesEqualAStartWithArgumentsAndTouchNothingElse(long seed) {
		ReloadEdits edits = new ReloadEdits(seed, this.inputs);
		startOnValidInputs(edits);
		this.shared = ConfigObservation.of(this.app);
		this.beans = ConfigObservation.beans(this.app);
		for (int i = 0; i < TRIALS; i++) {
			Class<?> type = edits.oneIn(3) ? ReloadTypes.Client.class : ReloadTypes.Shop.class;
			Map<String, String> values = new TreeMap<>();
			do {
				Map.Entry<String, String> value = edits.override(ConfigObservation.prefix(type));
				values.put(value.getKey(), value.getValue());
			}
			while (edits.oneIn(2));
			compare(seed, type, values);
		}
		// Too important to leave to chance: the constructor writes this into its map.
		compare(seed, ReloadTypes.Client.class, Map.of("client.tenant", "other"));
	}

	private void compare(long seed, Class<?> type, Map<String, String> values) {
		this.history.add("try " + values);
		try {
			assertThat(faults(type, values)).isEmpty();
		}
		catch (AssertionError | RuntimeException ex) {
			throw new AssertionError(
					"With -Doracle.seed=%d, after%n  %s%n%s".formatted(seed, String.join("\n  ", this.history), ex),
					ex);
		}
	}

	private void startOnValidInputs(ReloadEdits edits) {
		Runnable undo = this.inputs.checkpoint();
		// The last attempt has no edits, so some attempt starts.
		for (int count = EDITS; count >= 0; count--) {
			undo.run();
			this.history.clear();
			Stream.generate(edits::edit).limit(count).forEach(this.history::add);
			this.inputs.write();
			if (this.inputs.freshStart().started()) {
				break;
			}
		}
		this.app.start();
	}

	private List<String> faults(Class<?> type, Map<String, String> values) {
		ReloadInputs.FreshStart fresh = this.inputs.freshStart(
				values.keySet().stream().map((key) -> "--" + key + "=" + values.get(key)).toArray(String[]::new));
		List<String> faults = new ArrayList<>();
		explicitFaults(type, values, fresh).forEach((fault) -> faults.add("explicit: " + fault));
		effects().forEach((fault) -> faults.add("after the explicit call: " + fault));
		scopeFaults(values, fresh).forEach((fault) -> faults.add("scope: " + fault));
		effects().forEach((fault) -> faults.add("after the scope: " + fault));
		return faults;
	}

	private List<String> explicitFaults(Class<?> type, Map<String, String> values, ReloadInputs.FreshStart fresh) {
		Checked<?> checked = this.app.config().check(type, values);
		if (!checked.valid() || !fresh.started()) {
			return acceptanceFaults(checked.problems(), fresh);
		}
		return ConfigObservation.differences("the value of", ConfigObservation.values(checked.value()),
				fresh.observation().values(), (key) -> key.startsWith(ConfigObservation.prefix(type)));
	}

	private List<String> scopeFaults(Map<String, String> values, ReloadInputs.FreshStart fresh) {
		ConfigScope scope;
		try {
			scope = this.app.config().override(values);
		}
		catch (InvalidConfigException ex) {
			return acceptanceFaults(ex.problems(), fresh);
		}
		try (scope) {
			if (!fresh.started()) {
				return acceptanceFaults(List.of(), fresh);
			}
			List<String> faults = differences(ConfigObservation.of(this.app), fresh.observation());
			CompletableFuture.supplyAsync(this::effects, (task) -> new Thread(task).start())
				.join()
				.forEach((fault) -> faults.add("on another thread, " + fault));
			return faults;
		}
	}

	private List<String> differences(ConfigObservation inside, ConfigObservation fresh) {
		List<String> faults = new ArrayList<>(inside.leaks());
		faults.addAll(ConfigObservation.differences("the value of", inside.values(), fresh.values()));
		faults.addAll(ConfigObservation.differences("the Environment's", inside.environment(), fresh.environment()));
		// An argument keeps an overridden reference from being fetched. Under a scope it
		// has been fetched already, so its key may stay secret.
		faults.addAll(ConfigObservation.differences("the secrecy of", inside.secrecy(), fresh.secrecy(),
				(key) -> !(inside.isSecret(key) && this.shared.isSecret(key))));
		return faults;
	}

	private static List<String> acceptanceFaults(List<Problem> problems, ReloadInputs.FreshStart fresh) {
		if (problems.isEmpty() == fresh.started()) {
			return List.of();
		}
		return List.of(fresh.started() ? "a fresh start passes, but the values gave " + problems
				: "accepted, but a fresh start fails with " + fresh.failure());
	}

	/** Gives what has changed for a thread that has no scope. */
	private List<String> effects() {
		List<String> effects = ConfigObservation.of(this.app).differencesFrom(this.shared);
		effects.addAll(ConfigObservation.differences("the bean's", ConfigObservation.beans(this.app), this.beans));
		return effects;
	}

}
