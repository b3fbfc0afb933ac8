package dev.layeredconfig.internal.application;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

import dev.layeredconfig.Checked;
import dev.layeredconfig.ConfigScope;
import dev.layeredconfig.Explanation;
import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.Live;
import dev.layeredconfig.Plan;
import dev.layeredconfig.Problem;
import dev.layeredconfig.Reload;
import dev.layeredconfig.Snapshot;
import dev.layeredconfig.Subscription;
import dev.layeredconfig.internal.check.TypeChecker;
import dev.layeredconfig.internal.convert.BinderCustomizations;
import dev.layeredconfig.internal.key.Spelling;
import dev.layeredconfig.internal.live.BaseSources;
import dev.layeredconfig.internal.live.CurrentGeneration;
import dev.layeredconfig.internal.live.LiveRecord;
import dev.layeredconfig.internal.live.ThreadScopes;
import dev.layeredconfig.internal.load.LoadServices;
import dev.layeredconfig.internal.pipeline.ApplicationBeans;
import dev.layeredconfig.internal.pipeline.Generation;
import dev.layeredconfig.internal.pipeline.Inputs;
import dev.layeredconfig.internal.reload.Followers;
import dev.layeredconfig.internal.reload.LeaseReplacement;
import dev.layeredconfig.internal.reload.Plans;
import dev.layeredconfig.internal.reload.ReloadStatus;
import dev.layeredconfig.internal.reload.ReloadThread;
import dev.layeredconfig.internal.reload.Reloads;
import dev.layeredconfig.internal.reload.Triggers;
import dev.layeredconfig.internal.report.Explainer;
import dev.layeredconfig.internal.report.Fingerprint;
import dev.layeredconfig.internal.report.Manual;
import dev.layeredconfig.internal.schema.Descriptions;
import dev.layeredconfig.internal.schema.PropertiesTypes;
import dev.layeredconfig.internal.schema.Schema;
import dev.layeredconfig.internal.schema.Shape;
import dev.layeredconfig.internal.settings.Settings;

import org.springframework.core.task.TaskDecorator;

/**
 * The {@link LayeredConfig} of an application or of a view, and what the wiring and the
 * actuator need beyond that interface.
 */
public final class ApplicationConfig implements LayeredConfig {

	private final BaseSources base;

	private final LoadServices services;

	private final CurrentGeneration current;

	private final Startup startup;

	private final Reloads reloads;

	private final ReloadThread thread;

	private final Followers followers;

	private final Triggers triggers;

	private final Map<Class<?>, LiveRecord<?>> records = new ConcurrentHashMap<>();

	/** Held weakly, so that a view lives no longer than its user needs it. */
	private final Set<ApplicationConfig> views = Collections
		.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

	/** Makes a configuration that has read nothing yet. */
	public ApplicationConfig(BaseSources base, LoadServices services) {
		this(base, services, new Inputs.Targets(new PropertiesTypes(new Descriptions(services.classLoader())),
				List.of(), new TypeChecker(BinderCustomizations.NONE), ApplicationBeans.NONE));
		this.current.listeners().add((change) -> adjustTriggers());
		this.current.listeners().add((change) -> services.masking().follow(settings().maskLogs()));
	}

	private ApplicationConfig(BaseSources base, LoadServices services, Inputs.Targets targets) {
		this.base = base;
		this.services = services;
		this.current = new CurrentGeneration(base, services.notices());
		this.startup = new Startup(this.current, base, services.notices(), targets);
		this.thread = new ReloadThread(services);
		this.followers = new Followers(this.current, this.thread, services.notices().log());
		this.reloads = new Reloads(this.current, base, this.followers, this.thread, services.notices().log(),
				this.startup::withRecordsInUse);
		this.triggers = new Triggers(this.current, this.reloads, this.thread);
		this.current.listeners().add((change) -> {
			Inputs before = change.before().inputs();
			Inputs after = change.after().inputs();
			boolean loaded = before.load() != after.load();
			if (loaded ? !after.load().onlyReplacesLeases() : before.overrides() != after.overrides()) {
				directViews().forEach(ApplicationConfig::reload);
			}
			else if (!change.changedKeys().isEmpty()) {
				// A bad edit of a view's own files must not leave it with a revoked
				// secret.
				directViews().forEach((view) -> view.reloads.followParent());
			}
		});
	}

	private List<ApplicationConfig> directViews() {
		return List.of(this.views.toArray(new ApplicationConfig[0]));
	}

	private Stream<ApplicationConfig> allViews() {
		return directViews().stream().flatMap((view) -> Stream.concat(Stream.of(view), view.allViews()));
	}

	@Override
	public <T> T get(Class<T> type) {
		return lazyLive(type).get();
	}

	@Override
	public <T> T get(Class<T> type, Map<String, ?> explicit) {
		return check(type, explicit).value();
	}

	@Override
	public <T> Checked<T> check(Class<T> type, Map<String, ?> explicit) {
		try {
			lazyLive(type).bind();
		}
		catch (InvalidConfigException ex) {
			// It may be valid only with the explicit values.
			this.services.notices().log().trace(type.getName() + " is not valid without explicit values");
		}
		return lazyLive(type).check(this.current.forThread(), explicit);
	}

	@Override
	public <T> Live<T> live(Class<T> type) {
		lazyLive(type).bind();
		return lazyLive(type);
	}

	/** Returns a record's handle without binding the record. */
	@SuppressWarnings("unchecked")
	public <T> LiveRecord<T> lazyLive(Class<T> type) {
		LiveRecord<?> known = this.records.get(type);
		return (LiveRecord<T>) ((known != null) ? known : this.records.computeIfAbsent(type,
				(absent) -> new LiveRecord<>(type, this.current, this.startup::require)));
	}

	@Override
	public Snapshot snapshot() {
		Generation generation = generation();
		return new Snapshot() {
			@Override
			public <T> T get(Class<T> type) {
				T instance = lazyLive(type).instanceIn(generation);
				return (instance != null) ? instance : lazyLive(type).check(generation, Map.of()).value();
			}
		};
	}

	@Override
	public LayeredConfig withLayers(String... locations) {
		Inputs.Targets own = this.startup.withRecordsInUse().inputs().targets();
		BaseSources parent = new ParentSources(this.current, this.base.profiles(), this.services, List.of(locations));
		ApplicationConfig view = new ApplicationConfig(parent, this.services,
				new Inputs.Targets(own.types(), List.of(), own.checker(), ApplicationBeans.NONE));
		Generation first = view.startup.wake();
		if (!first.loaded().problems().isEmpty()) {
			first.inputs().load().discard();
			throw new InvalidConfigException(first.loaded().problems());
		}
		this.views.add(view);
		view.startup.finish();
		return view;
	}

	@Override
	public ConfigScope override(Map<String, ?> values) {
		return scopes().open(values, this.startup.withRecordsInUse());
	}

	@Override
	public TaskDecorator taskDecorator() {
		return scopes()::wrap;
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
		this.startup.withRecordsInUse();
		return plans().plan(desired);
	}

	@Override
	public Reload apply(Plan plan) {
		return plans().apply(plan);
	}

	private Plans plans() {
		return new Plans(this.current, this.base, this.followers, this.services.notices().log());
	}

	/** Adds a listener that gets the changed keys of each change that has any. */
	public Subscription onChange(Consumer<Set<String>> listener) {
		return this.current.listeners().add((change) -> {
			if (!change.changedKeys().isEmpty()) {
				listener.accept(new TreeSet<>(change.changedKeys()));
			}
		});
	}

	/**
	 * Returns the generation under this thread's scopes, with every record that is in
	 * use.
	 */
	public Generation generation() {
		this.startup.withRecordsInUse();
		return this.current.forThread();
	}

	public Explainer explainer() {
		Generation generation = generation();
		return new Explainer(generation.inEffect(), generation.types());
	}

	/** Returns the documentation of the application's own properties types. */
	public Manual manual() {
		PropertiesTypes types = generation().types();
		List<Schema> own = types.all()
			.filter((schema) -> !this.startup.beans().isSprings(schema) && schema.root() instanceof Shape.Fields)
			.sorted(Comparator.comparing((schema) -> schema.prefix().name()))
			.toList();
		String prefix = settings().envPrefix();
		return new Manual(own, types.descriptions(), (key) -> Spelling.variable(prefix, key));
	}

	public String fingerprint() {
		return Fingerprint.of(this.startup.withRecordsInUse());
	}

	/**
	 * Returns the generation's holder, which can be asked without making the pipeline
	 * run.
	 */
	public CurrentGeneration current() {
		return this.current;
	}

	public Settings settings() {
		Generation generation = this.current.peek();
		return (generation != null) ? generation.settings() : Settings.DEFAULTS;
	}

	/** Returns the keys whose new values wait for a restart. */
	public Set<String> needsRestart() {
		Generation generation = this.current.peek();
		return (generation != null) ? generation.needsRestart() : Set.of();
	}

	public List<Problem> followerFailures() {
		return this.followers.failures();
	}

	public ReloadStatus status() {
		return this.reloads.status();
	}

	public ThreadScopes scopes() {
		return this.current.scopes();
	}

	public Startup startup() {
		return this.startup;
	}

	public BaseSources base() {
		return this.base;
	}

	public LoadServices services() {
		return this.services;
	}

	/** Ends the start, and begins to watch and poll. */
	public void finishStart() {
		this.startup.finish();
		adjustTriggers();
	}

	private void adjustTriggers() {
		if (this.startup.isRunning() && this.current.peek() != null) {
			this.triggers.adjust();
			this.services.leases()
				.serve(new LeaseReplacement(this.current, this.reloads, this.followers, this.services.leases(),
						() -> allViews().map((view) -> view.reloads).toList()));
		}
	}

	/** Stops the triggers, closes the stores, and removes temporary files. */
	public void shutDown() {
		this.triggers.close();
		this.thread.close();
		Stream.ofNullable(this.current.peek()).forEach((generation) -> generation.inputs().load().discard());
		this.services.close();
	}

}
