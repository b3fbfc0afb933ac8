package dev.layeredconfig.internal.pipeline;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;

import dev.layeredconfig.Subscription;
import dev.layeredconfig.internal.bind.BindInputs;
import dev.layeredconfig.internal.check.BoundRecord;
import dev.layeredconfig.internal.load.Load;
import dev.layeredconfig.internal.stack.Source;
import dev.layeredconfig.internal.stack.Stack;
import dev.layeredconfig.internal.stack.Value;
import org.jspecify.annotations.Nullable;

/**
 * Turns inputs into a candidate: stack, bind, hold, check. The start, late records,
 * reloads, plans and commands all come through here, so all get the same checks. So do
 * scopes and explicit values, except for the simplest. A run replaces nothing that the
 * application uses, and takes no lock.
 */
public final class Pipeline {

	private final Inputs inputs;

	private final @Nullable Generation previous;

	private final EnvironmentView environment;

	private Pipeline(Inputs inputs, @Nullable Generation previous, EnvironmentView environment) {
		this.inputs = inputs;
		this.previous = previous;
		this.environment = environment;
	}

	/**
	 * Runs the pipeline.
	 * @param previous the generation whose {@code @Fixed} values stand, and whose
	 * unchanged records keep their identity
	 */
	public static Candidate run(Inputs inputs, @Nullable Generation previous, EnvironmentView environment) {
		return new Pipeline(inputs, previous, environment).run();
	}

	/** Returns a generation with other instances of its records, which equal its own. */
	public static Generation withInstances(Generation made, @Nullable Object[] instances) {
		Map<Class<?>, BoundRecord> records = new LinkedHashMap<>();
		made.inEffect()
			.records()
			.forEach((type, record) -> records.put(type,
					record.with(Objects.requireNonNull(instances[records.size()]))));
		return new Generation(made.inputs(), made.loaded(), made.afterRestart(),
				new Configuration(made.stack(), records), made.held(), made.pending(), instances);
	}

	private Candidate run() {
		Load load = this.inputs.load();
		Load.LoadedStack loaded = (this.previous != null && hasSameSources(this.previous.inputs()))
				? this.previous.loaded() : assemble(false);
		Stack wanted = withOverrides(loaded.stack());
		// Scopes and explicit values come too often to remember their secrets.
		if (this.inputs.overrides().size() == 1
				&& (this.previous == null || this.previous.afterRestart().stack() != wanted)) {
			if (this.previous != null && load.settings().maskLogs() && !this.previous.settings().maskLogs()) {
				// Nobody has kept the secrets that this change replaces or holds.
				load.maskInLogs(this.previous.stack());
			}
			load.maskInLogs(wanted);
		}
		// A changed to-file file is not replaced until it is accepted, so the records get
		// a copy.
		boolean copies = load.files().hasCopies() && this.inputs.stage() != Stage.LOADING;
		Stack tried = copies ? withOverrides(assemble(true).stack()) : wanted;
		Configuration afterRestart = new Configuration(wanted,
				bindRecords(this.inputs.forBinding(tried, null), !copies));
		Generation fixed = (this.inputs.stage().compareTo(Stage.STARTED) >= 0) ? this.previous : null;
		HeldValues held = new HeldValues((fixed != null) ? fixed.inEffect().records() : Map.of(),
				afterRestart.records(), (fixed != null) ? fixed.held() : null);
		List<Source> heldOnTop = held.toSource(true);
		BindInputs holding = this.inputs.forBinding(tried.withOnTop(heldOnTop), held);
		Configuration inEffect = held.keys().isEmpty() ? afterRestart
				: new Configuration(wanted.withOnTop(heldOnTop), bindRecords(holding, false));
		Object[] instances = inEffect.records().values().stream().map(BoundRecord::instance).toArray();
		Generation next = new Generation(this.inputs, loaded, afterRestart, inEffect, held,
				(this.previous != null) ? this.previous.pending() : PendingRestart.NONE, instances);
		try (Subscription visible = this.environment.answerFrom(holding.stack()::lookUp)) {
			CandidateCheck check = new CandidateCheck(next, this.previous);
			PendingRestart pending = check.run(holding);
			return check.candidate(
					new Generation(this.inputs, loaded, afterRestart, inEffect, held, pending, instances), copies);
		}
	}

	private boolean hasSameSources(Inputs other) {
		return other.load() == this.inputs.load() && other.sources().equals(this.inputs.sources())
				&& other.targets().types() == this.inputs.targets().types();
	}

	private Load.LoadedStack assemble(boolean useCopies) {
		if (this.previous != null && this.previous.inputs().load() == this.inputs.load()) {
			this.inputs.load().restartClock();
		}
		return this.inputs.load()
			.assemble(this.inputs.sources(), this.inputs.targets().types(),
					(this.previous != null) ? this.previous.loaded().stack() : null, useCopies);
	}

	private Stack withOverrides(Stack stack) {
		return this.inputs.overrides()
			.stream()
			.map(Overrides::sources)
			.reduce(stack, Stack::withOnTop, (one, other) -> other);
	}

	/**
	 * Binds every record.
	 * @param reuse whether the previous results stand if nothing but the list of records
	 * differs
	 */
	private Map<Class<?>, BoundRecord> bindRecords(BindInputs from, boolean reuse) {
		Inputs.Targets targets = this.inputs.targets();
		Inputs before = (this.previous != null) ? this.previous.inputs() : null;
		boolean same = reuse && before != null && hasSameSources(before)
				&& before.overrides().equals(this.inputs.overrides())
				&& before.targets().checker() == targets.checker();
		Map<Class<?>, BoundRecord> records = new LinkedHashMap<>();
		for (Class<?> type : targets.records()) {
			BoundRecord known = (same && this.previous != null) ? this.previous.afterRestart().records().get(type)
					: null;
			BoundRecord bound = (known != null) ? known : bind(type, from);
			BoundRecord earlier = (this.previous != null) ? this.previous.record(type) : null;
			records.put(type, (earlier != null) ? bound.keepingIdentityOf(earlier) : adoptBean(type, bound));
		}
		return records;
	}

	private BoundRecord bind(Class<?> type, BindInputs from) {
		List<Value> read = new ArrayList<>();
		try (Subscription visible = this.environment.answerFrom((name) -> {
			Value value = from.stack().lookUp(name);
			Stream.ofNullable(value).forEach(read::add);
			return value;
		})) {
			BoundRecord bound = this.inputs.targets()
				.checker()
				.bind(Objects.requireNonNull(from.types().record(type)), from);
			// Resolving may read more: spring.application.json asks the Environment for
			// its origin.
			return bound.alsoReading(List.copyOf(read).stream().map(from.stack()::resolve).toList());
		}
	}

	/**
	 * A record that Boot has bound enters its first generation as that very bean.
	 */
	private BoundRecord adoptBean(Class<?> type, BoundRecord bound) {
		ApplicationBeans.ExistingBean bean = (this.previous != null && this.inputs.overrides().size() == 1)
				? this.inputs.targets().beans().existingBean(type) : null;
		return (bean != null) ? bound.adopting(bean.instance(), bean.inputs()) : bound;
	}

	/**
	 * Lets the converters and validators that read the {@code Environment} see the values
	 * being checked.
	 */
	public interface EnvironmentView {

		/**
		 * Makes the {@code Environment} ask a function first, on this thread and until
		 * the result is closed.
		 */
		Subscription answerFrom(Function<String, @Nullable Value> values);

	}

}
