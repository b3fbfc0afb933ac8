package dev.layeredconfig.internal.live;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Consumer;

import dev.layeredconfig.Checked;
import dev.layeredconfig.ConfigScope;
import dev.layeredconfig.Explanation;
import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.Live;
import dev.layeredconfig.Plan;
import dev.layeredconfig.Reload;
import dev.layeredconfig.Snapshot;
import dev.layeredconfig.Subscription;
import dev.layeredconfig.internal.bind.Binding;
import dev.layeredconfig.internal.bind.Catalog;
import dev.layeredconfig.internal.bind.Tools;
import dev.layeredconfig.internal.schema.Descriptions;
import dev.layeredconfig.internal.stack.Level;
import dev.layeredconfig.internal.stack.Load;
import dev.layeredconfig.internal.stack.OverrideLevels;
import dev.layeredconfig.internal.stack.Pipeline;
import dev.layeredconfig.internal.stack.Stack;

import org.springframework.core.task.TaskDecorator;

/** The {@link LayeredConfig}, and what the wiring and the actuator need beyond it. */
public final class LiveConfig implements LayeredConfig {

	private final State state;

	private final Reloads reloads;

	private final Triggers triggers;

	private final Startup startup;

	/** Weakly, so that a view lives no longer than its user needs it. */
	private final Set<LiveConfig> views = Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

	private LiveConfig(Ground ground, Inputs inputs) {
		this.state = new State(ground, new Generation(inputs));
		this.reloads = new Reloads(this.state);
		this.triggers = new Triggers(this.state, this.reloads);
		this.startup = new Startup(this.state, this.triggers);
		this.state.listeners()
			.add((swap) -> List.of(this.views.toArray(new LiveConfig[0])).forEach(LiveConfig::reload));
	}

	/** Loads the layers, and puts them in the environment. Problems are carried. */
	public static LiveConfig start(Pipeline pipeline) {
		Load load = pipeline.start();
		List<Level> below = pipeline.sources().current();
		Catalog catalog = new Catalog(new Descriptions(pipeline.classLoader()));
		LiveConfig config = new LiveConfig(new Ground.OfEnvironment(pipeline), new Inputs(load, below,
				load.assemble(below, catalog.keys()), Startup.storedOverrides(load), catalog, new Binding(Tools.NONE)));
		pipeline.sources().front().serve(config, (key) -> config.state.view().property(key));
		return config;
	}

	@Override
	public <T> T get(Class<T> type) {
		return handle(type).get();
	}

	@Override
	public <T> T get(Class<T> type, Map<String, ?> explicit) {
		return check(type, explicit).value();
	}

	@Override
	public <T> Checked<T> check(Class<T> type, Map<String, ?> explicit) {
		int index = indexOf(type);
		return this.state.view().check(type, index, explicit);
	}

	/**
	 * Gives -1 for a record that is only valid with more values than the sources have.
	 */
	private int indexOf(Class<?> type) {
		try {
			return handle(type).index;
		}
		catch (InvalidConfigException ex) {
			return -1;
		}
	}

	@Override
	public <T> Live<T> live(Class<T> type) {
		return handle(type);
	}

	private <T> Handle<T> handle(Class<T> type) {
		Handle<T> handle = this.state.handle(type);
		if (handle == null) {
			this.startup.first(type, null);
			handle = this.state.handle(type);
		}
		return Objects.requireNonNull(handle);
	}

	@Override
	public Snapshot snapshot() {
		View view = this.state.view();
		return new Snapshot() {

			@Override
			public <T> T get(Class<T> type) {
				return view.get(type, indexOf(type));
			}

		};
	}

	@Override
	public LayeredConfig withLayers(String... locations) {
		Ground ground = new Ground.OfParent(this.state, List.of(locations));
		Inputs own = this.state.current().inputs.with(Overrides.NONE);
		List<Level> below = ground.reread(false);
		Load load = ground.load(below);
		Inputs inputs = own.loaded(load, below, own.catalog());
		if (!inputs.base().problems().isEmpty()) {
			load.discard();
			throw new InvalidConfigException(inputs.base().problems());
		}
		load.commit();
		LiveConfig view = new LiveConfig(ground, inputs);
		view.startup.skip();
		this.views.add(view);
		return view;
	}

	@Override
	public ConfigScope override(Map<String, ?> values) {
		return this.state.open(OverrideLevels.flatten(values));
	}

	@Override
	public TaskDecorator taskDecorator() {
		return (task) -> scopes().wrap(scopes().current(), task);
	}

	@Override
	public Explanation explain(String key) {
		return explainer().explain(key);
	}

	@Override
	public Reload reload() {
		return this.reloads.reload(false);
	}

	/**
	 * Reloads, and runs every post-processor even if none of Boot's files has changed.
	 */
	public Reload refresh() {
		return this.reloads.reload(true);
	}

	@Override
	public Plan plan(Map<String, ?> desired) {
		return new Plans(this.state).plan(desired);
	}

	@Override
	public Reload apply(Plan plan) {
		return new Plans(this.state).apply(plan);
	}

	/** Adds a listener that gets the changed keys of each swap that has any. */
	public Subscription onChange(Consumer<Set<String>> listener) {
		return this.state.listeners().add((swap) -> {
			if (!swap.changedKeys().isEmpty()) {
				listener.accept(swap.changedKeys());
			}
		});
	}

	/** Gives an explainer for one thread's use, with that thread's scopes. */
	public Explainer explainer() {
		View view = this.state.view();
		return new Explainer(view.stack(), view.generation.inputs.catalog(), view.generation.bounds.values());
	}

	/** Gives the stack with this thread's scopes. */
	public Stack stack() {
		return this.state.view().stack();
	}

	public Catalog catalog() {
		return this.state.current().inputs.catalog();
	}

	public ReloadStatus status() {
		return this.reloads.status();
	}

	/** Gives the {@code @Fixed} keys whose new values wait for a restart. */
	public Set<String> needsRestart() {
		return Collections.unmodifiableSet(this.state.current().needsRestart);
	}

	/** Counts the changes so far. A plan holds for one revision. */
	public long revision() {
		return this.state.revision();
	}

	public String fingerprint() {
		return Fingerprint.of(this.state.current());
	}

	public Scopes scopes() {
		return this.state.scopes();
	}

	public Startup startup() {
		return this.startup;
	}

	public Pipeline pipeline() {
		return this.state.ground().pipeline();
	}

	/** Stops the triggers, closes the stores, and removes temporary files. */
	public void shutDown() {
		this.triggers.close();
		this.state.current().inputs.load().discard();
		pipeline().close();
	}

}
