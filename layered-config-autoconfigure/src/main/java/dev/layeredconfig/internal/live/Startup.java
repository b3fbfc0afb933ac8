package dev.layeredconfig.internal.live;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.bind.Binding;
import dev.layeredconfig.internal.bind.Bound;
import dev.layeredconfig.internal.bind.Catalog;
import dev.layeredconfig.internal.bind.Tools;
import dev.layeredconfig.internal.schema.Schema;
import dev.layeredconfig.internal.stack.Layer;
import dev.layeredconfig.internal.stack.Level;
import dev.layeredconfig.internal.stack.Load;
import dev.layeredconfig.internal.stack.Pipeline;
import dev.layeredconfig.internal.stack.Stack;
import org.jspecify.annotations.Nullable;

/**
 * Takes a configuration from its first load to a running application. Records become
 * known and Spring adds sources on the way, and the problems are carried until the check.
 */
public final class Startup {

	private final State state;

	private final Triggers triggers;

	private volatile boolean running;

	private volatile @Nullable Stack checkedStack;

	Startup(State state, Triggers triggers) {
		this.state = state;
		this.triggers = triggers;
	}

	static Overrides storedOverrides(Load load) {
		OverridesFile file = OverridesFile.of(load.settings());
		return (file != null) ? file.read(load.settings().limits().forReading()) : Overrides.NONE;
	}

	/** Gives the loading problems that no report has shown yet. */
	public List<Problem> unreported() {
		return (this.checkedStack != null) ? List.of() : this.state.current().problems;
	}

	/**
	 * Binds an application's records. The result stands even if it has problems, so that
	 * a command can explain it.
	 * @param due the records that must be valid now
	 */
	public List<Problem> check(List<Schema> records, List<Schema> beans, Collection<Class<?>> due, Tools tools) {
		return this.state.change(() -> {
			Generation current = this.state.current();
			Inputs inputs = inputs(current.inputs.catalog().with(records, beans)).with(new Binding(tools));
			Generation next = new Generation(current, inputs, due, !this.running);
			List<Problem> problems = next.audit(null, pipeline().notices());
			OverridesFile file = OverridesFile.of(next.stack.settings());
			if (file != null && !problems.isEmpty() && !inputs.overrides().values().isEmpty()) {
				List<Problem> anyway = new Generation(current, inputs.with(Overrides.NONE), due, true).audit(null,
						pipeline().notices());
				problems = problems.stream()
					.map((problem) -> anyway.contains(problem) ? problem : file.explained(problem))
					.toList();
			}
			if (problems.isEmpty() || !this.running) {
				this.state.swap(next);
			}
			this.checkedStack = Objects.requireNonNullElse(this.checkedStack, next.stack);
			summarize(next.stack);
			return problems;
		});
	}

	/** Gives the stack that the injected records were bound from. */
	public Stack stack() {
		return Objects.requireNonNullElse(this.checkedStack, this.state.current().stack);
	}

	/** Lets the files of {@code to-file} steps take their places. */
	public void commit() {
		this.state.current().inputs.load().commit();
	}

	private Pipeline pipeline() {
		return this.state.ground().pipeline();
	}

	/** Takes in the sources that were added since, which may even hold our settings. */
	private Inputs inputs(Catalog catalog) {
		Inputs inputs = this.state.current().inputs;
		List<Level> below = this.running ? inputs.below() : pipeline().sources().current();
		if (below.equals(inputs.below()) && catalog == inputs.catalog()) {
			return inputs;
		}
		if (this.running || inputs.load().follows(below)) {
			inputs.load().restartClock();
			return inputs.loaded(inputs.load(), below, catalog);
		}
		inputs.load().discard();
		Load load = pipeline().load(below);
		return inputs.loaded(load, below, catalog).with(storedOverrides(load));
	}

	/**
	 * Gives a record as it was first bound, which may be now.
	 * @param tools what to bind it with; null for what is in use
	 * @throws InvalidConfigException if it is invalid, in which case it stays unknown
	 */
	public Bound first(Class<?> type, @Nullable Tools tools) {
		Bound known = this.running ? this.state.current().first.get(type) : null;
		return (known != null) ? known : this.state.change(() -> {
			Generation current = this.state.current();
			Catalog catalog = current.inputs.catalog();
			Inputs inputs = inputs(
					(catalog.record(type) != null) ? catalog : catalog.with(List.of(Schema.of(type)), List.of()));
			inputs = (tools != null) ? inputs.with(new Binding(tools)) : inputs;
			Generation next = (inputs == current.inputs && current.bounds.containsKey(type)) ? current
					: new Generation(current, inputs, List.of(type), !this.running);
			if (!next.problems.isEmpty()) {
				throw new InvalidConfigException(next.problems);
			}
			if (next != current) {
				this.state.swap(next);
			}
			return Objects.requireNonNull(next.first.get(type));
		});
	}

	/** Ends the start: from here on only a reload reads a source. */
	public void finish() {
		this.state.change(() -> {
			Generation current = this.state.current();
			if (!this.running) {
				// What the start itself added, such as the port, is no news to a reload.
				Inputs inputs = inputs(current.inputs.catalog());
				Generation next = (inputs != current.inputs) ? new Generation(current, inputs, List.of(), false)
						: current;
				if (next != current && next.problems.isEmpty()) {
					this.state.swap(next);
				}
				commit();
				this.state.listeners().add((swap) -> this.triggers.adjust());
			}
			this.running = true;
			return current;
		});
		this.triggers.adjust();
	}

	/** A view has no start of its own. */
	void skip() {
		this.running = true;
	}

	private void summarize(Stack stack) {
		List<String> parts = new ArrayList<>();
		for (Level level : stack.levels()) {
			Layer layer = level.layer();
			if (layer != null) {
				parts.add(0,
						layer.name() + " ("
								+ ((layer.status() == Layer.Status.LOADED) ? level.keys().size()
										+ ((level.keys().size() == 1) ? " key, " : " keys, ") + layer.millis() + " ms"
										: layer.status())
								+ ")");
			}
		}
		if (!parts.isEmpty()) {
			pipeline().notices().log().info("Layers, lowest first: " + String.join(", ", parts));
		}
	}

}
