package dev.layeredconfig.scenario;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.LongStream;

import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.Reload;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Edits a running application's inputs at random, and compares each reload with a fresh
 * start on the same inputs. {@code -Doracle.seeds=200} runs more seeds, and
 * {@code -Doracle.seed=17} runs that one alone.
 */
@Tag("slow")
class ReloadOracleTests {

	private static final int RELOADS = 12;

	private final ReloadInputs inputs = new ReloadInputs();

	private final App app = this.inputs.app;

	private final List<String> history = new ArrayList<>();

	/** The records whose listeners the last reload called. */
	private final List<Class<?>> announced = new ArrayList<>();

	/**
	 * The start-up values of the {@code @Fixed} keys whose elements were never deleted.
	 */
	private final Map<String, String> held = new TreeMap<>();

	static LongStream seeds() {
		return ReloadEdits.seeds(12);
	}

	@AfterEach
	void close() {
		this.inputs.close();
	}

	@ParameterizedTest(name = "seed {0}")
	@MethodSource("seeds")
	void reloadEqualsAFreshStart(long seed) {
		ReloadEdits edits = new ReloadEdits(seed, this.inputs);
		start();
		Runnable backToValid = this.inputs.checkpoint();
		for (int i = 0; i < RELOADS; i++) {
			do {
				this.history.add(edits.edit());
			}
			while (edits.oneIn(2));
			if (reloadAndCompare(seed)) {
				backToValid = this.inputs.checkpoint();
			}
			else if (!edits.oneIn(5)) {
				backToValid.run();
				this.history.add("undo the rejected edits");
			}
		}
	}

	private void start() {
		this.inputs.write();
		LayeredConfig config = this.app.start().config();
		for (Class<?> type : ReloadTypes.RECORDS) {
			config.live(type).onChange((before, after) -> this.announced.add(type));
		}
		this.held.putAll(ConfigObservation.of(this.app).values());
		this.held.keySet().removeIf((key) -> !ConfigObservation.isFixed(key));
	}

	private boolean reloadAndCompare(long seed) {
		try {
			Before before = writeEdits();
			Reload reload = this.app.config().reload();
			this.history.add(reload.applied() ? "-> applied" : "-> rejected " + App.brief(reload.problems()));
			ConfigObservation after = ConfigObservation.of(this.app);
			List<String> faults = new ArrayList<>(after.leaks());
			faults.addAll(reload.applied() ? wrongAnnouncements(before, after) : effectsOfRejection(before, after));
			ReloadInputs.FreshStart fresh = this.inputs.freshStart();
			if (reload.applied() != fresh.started()) {
				faults.add(fresh.started() ? "a fresh start passes, but the reload gave " + reload.problems()
						: "the reload was applied, but a fresh start fails with " + fresh.failure());
			}
			else if (reload.applied()) {
				faults.addAll(differences(reload, after, fresh.observation()));
			}
			if (reload.problems().toString().contains(ReloadInputs.SECRET)) {
				faults.add("a problem shows a secret: " + reload.problems());
			}
			assertThat(faults).isEmpty();
			return reload.applied();
		}
		catch (AssertionError | RuntimeException ex) {
			throw new AssertionError(
					"With -Doracle.seed=%d, after%n  %s%n%s".formatted(seed, String.join("\n  ", this.history), ex),
					ex);
		}
	}

	private Before writeEdits() {
		ConfigObservation observation = ConfigObservation.of(this.app);
		Map<Class<?>, Object> records = new HashMap<>();
		ReloadTypes.RECORDS.forEach((type) -> records.put(type, this.app.config().get(type)));
		Map<String, String> files = ConfigObservation.files(this.app);
		Map<String, String> beans = ConfigObservation.beans(this.app);
		this.inputs.write();
		this.announced.clear();
		// Read after the edits, since the Environment may show a system property at once.
		return new Before(observation, records, files, beans, ConfigObservation.environment(this.app));
	}

	private List<String> differences(Reload reload, ConfigObservation after, ConfigObservation fresh) {
		List<String> faults = after.differencesFrom(fresh, (key) -> !ConfigObservation.isFixed(key));
		this.held.keySet().retainAll(fresh.values().keySet());
		faults.addAll(ConfigObservation.differences("the held", after.values(), this.held, this.held::containsKey));
		faults.addAll(ConfigObservation.differences("not in needsRestart, yet", after.values(), fresh.values(),
				(key) -> ConfigObservation.isFixed(key) && !reload.needsRestart().contains(key)));
		return faults;
	}

	/**
	 * A record's listeners run once if it changed, and otherwise it keeps its identity.
	 */
	private List<String> wrongAnnouncements(Before before, ConfigObservation after) {
		List<String> faults = new ArrayList<>();
		for (Class<?> type : ReloadTypes.RECORDS) {
			List<String> changes = ConfigObservation.differences("now", after.values(), before.observation().values(),
					(key) -> key.startsWith(ConfigObservation.prefix(type)));
			int calls = Collections.frequency(this.announced, type);
			if (calls != (changes.isEmpty() ? 0 : 1)) {
				faults.add("%s's listener ran %d times for the changes %s".formatted(type.getSimpleName(), calls,
						changes));
			}
			if (changes.isEmpty() && this.app.config().get(type) != before.records().get(type)) {
				faults.add(type.getSimpleName() + " did not change, but was replaced");
			}
		}
		faults.addAll(ConfigObservation.differences("the path of", ConfigObservation.files(this.app), before.files(),
				ConfigObservation.FILE_KEYS::contains));
		return faults;
	}

	private List<String> effectsOfRejection(Before before, ConfigObservation after) {
		ConfigObservation old = before.observation();
		List<String> faults = after.differencesFrom(
				new ConfigObservation(old.values(), before.environment(), old.secrecy(), old.winners(), old.leaks()));
		faults.addAll(ConfigObservation.differences("the file", ConfigObservation.files(this.app), before.files()));
		faults.addAll(ConfigObservation.differences("the bean's", ConfigObservation.beans(this.app), before.beans()));
		this.announced.forEach((type) -> faults.add(type.getSimpleName() + "'s listener ran"));
		before.records().forEach((type, record) -> {
			if (this.app.config().get(type) != record) {
				faults.add(type.getSimpleName() + " was replaced");
			}
		});
		return faults.stream().map((fault) -> "after the rejection, " + fault).toList();
	}

	private record Before(ConfigObservation observation, Map<Class<?>, Object> records, Map<String, String> files,
			Map<String, String> beans, Map<String, String> environment) {
	}

}
