package dev.layeredconfig.internal.application;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.check.BoundRecord;
import dev.layeredconfig.internal.live.BaseSources;
import dev.layeredconfig.internal.live.CurrentGeneration;
import dev.layeredconfig.internal.live.OverridesFile;
import dev.layeredconfig.internal.load.Load;
import dev.layeredconfig.internal.load.Notices;
import dev.layeredconfig.internal.pipeline.ApplicationBeans;
import dev.layeredconfig.internal.pipeline.Candidate;
import dev.layeredconfig.internal.pipeline.Generation;
import dev.layeredconfig.internal.pipeline.Inputs;
import dev.layeredconfig.internal.pipeline.Overrides;
import dev.layeredconfig.internal.pipeline.Stage;
import dev.layeredconfig.internal.report.ExplanationText;
import dev.layeredconfig.internal.schema.PropertiesTypes;
import dev.layeredconfig.internal.schema.Schema;
import dev.layeredconfig.internal.stack.Source;
import org.jspecify.annotations.Nullable;

/**
 * Decides the pipeline's inputs from the first load until the application runs, and for
 * records that are first asked for later. On the way, types become known and Spring adds
 * sources. In an application that has not opted in, there is no generation until
 * something needs one.
 */
public final class Startup {

	private final CurrentGeneration current;

	private final BaseSources base;

	private final Notices notices;

	/** The records whose {@code Live} was injected, but that could not be bound. */
	private final Set<Class<?>> invalid = ConcurrentHashMap.newKeySet();

	private final KnownTargets targets;

	private volatile boolean checked;

	private volatile boolean running;

	private volatile @Nullable Generation started;

	Startup(CurrentGeneration current, BaseSources base, Notices notices, Inputs.Targets targets) {
		this.current = current;
		this.base = base;
		this.notices = notices;
		this.targets = new KnownTargets(targets);
	}

	/**
	 * Commits the first generation. It has no records, and its problems wait for
	 * {@link #check}.
	 */
	public void begin(Load load) {
		this.current.update((before) -> new Inputs(load, this.base.current(), List.of(storedOverrides(load)),
				this.targets.lastFound(), Stage.LOADING));
	}

	public ApplicationBeans beans() {
		return this.targets.beans();
	}

	/** Takes the properties types of an application context. */
	public void use(ApplicationBeans beans) {
		this.targets.use(beans);
	}

	/**
	 * Records that the bean post-processors exist, so that the application's converters
	 * and validators are final.
	 */
	public void beansAreReady() {
		this.targets.noteBeansReady();
	}

	/** Returns the current generation, and makes the first if there is none. */
	public Generation wake() {
		if (this.current.peek() == null) {
			List<Source> sources = this.base.atStart();
			Load load = this.base.load(sources);
			Inputs first = new Inputs(load, sources, List.of(storedOverrides(load)), this.targets.forFirstGeneration(),
					Stage.LOADING);
			this.current.update((before) -> (before != null) ? before.inputs() : first);
		}
		return this.current.get();
	}

	/** Returns a generation that has every valid record which is in use. */
	Generation withRecordsInUse() {
		Inputs.Targets bound = wake().inputs().targets();
		List<Class<?>> missing = new ArrayList<>(this.targets.beans().recordsInUse());
		missing.removeAll(bound.records());
		missing.removeAll(this.invalid);
		if (!missing.isEmpty()
				|| (this.targets.areBeansReady() && bound.checker() != this.targets.current().checker())) {
			missing.forEach(this::createBean);
			Generation tried = update(missing, stage()).generation();
			missing.stream()
				.filter((type) -> Objects.requireNonNull(tried.record(type)).instance() == null)
				.forEach(this.invalid::add);
			if (missing.removeAll(this.invalid)) {
				update(missing, stage());
			}
		}
		return this.current.get();
	}

	private void createBean(Class<?> type) {
		if (this.targets.areBeansReady()) {
			this.targets.beans().createBean(type);
		}
	}

	/**
	 * Binds the records that must be valid before the first bean, and returns all
	 * problems so far.
	 */
	public List<Problem> check(Collection<Class<?>> due, boolean forCommand) {
		Candidate candidate = update(due, forCommand ? Stage.COMMAND : this.running ? Stage.RUNNING : Stage.CHECKING);
		this.checked = true;
		// A warning may well name the cause of a problem.
		candidate.warnings().forEach(this.notices::warnOnce);
		if (candidate.generation().stack().layers().findAny().isPresent()) {
			this.notices.log().info(ExplanationText.ofLayers(candidate.generation().stack()));
		}
		Inputs inputs = candidate.generation().inputs();
		OverridesFile file = OverridesFile.of(inputs.load().settings());
		if (file == null || candidate.problems().isEmpty() || inputs.runtimeOverrides().values().isEmpty()) {
			return candidate.problems();
		}
		List<Problem> anyway = this.current.preview(inputs.withRuntimeOverrides(Overrides.NONE), null).problems();
		return candidate.problems()
			.stream()
			.map((problem) -> anyway.contains(problem) ? problem : file.explained(problem))
			.toList();
	}

	/** Returns the loading problems that no report has shown yet. */
	public List<Problem> unreported() {
		Generation generation = this.current.peek();
		return (this.checked || generation == null) ? List.of() : generation.loaded().problems();
	}

	/**
	 * Returns a record as it was at the end of the start, or else binds it now.
	 * @throws InvalidConfigException if it is invalid, in which case no generation takes
	 * it
	 */
	public BoundRecord require(Class<?> type) {
		Generation known = (this.started != null) ? this.started : this.current.peek();
		BoundRecord record = (this.running && known != null) ? known.record(type) : null;
		if (record != null) {
			return record;
		}
		createBean(type);
		return Objects.requireNonNull(update(List.of(type), stage()).orThrow().record(type));
	}

	/**
	 * Binds some records from the sources as they are now, as Boot would, and commits
	 * nothing.
	 */
	public Candidate bindSeparately(Collection<Class<?>> types) {
		return previewCurrentSources(types, Stage.STARTING);
	}

	/**
	 * Returns every problem of the sources as they are now, for a start that is failing.
	 */
	public List<Problem> allProblems(Collection<Class<?>> records) {
		return previewCurrentSources(records, Stage.EXPLAINING).problems();
	}

	/** Words what is wrong with the log levels, before there is a context. */
	public List<Problem> logLevelProblems() {
		Inputs first = wake().inputs();
		Inputs inputs = first.withSources(first.load(), this.base.current()).at(Stage.LOADING);
		return inputs.targets()
			.checker()
			.logLevelProblems(inputs.forBinding(this.current.preview(inputs, null).generation().stack(), null));
	}

	/**
	 * Binds the bean of a JavaBean that has our annotations.
	 * @throws InvalidConfigException if it is invalid
	 */
	public BoundRecord bindBean(Schema type, Object bean) {
		if (!this.running || this.current.peek() == null) {
			update(List.of(), stage()).orThrow();
		}
		BoundRecord bound = this.current.bindInto(type, bean);
		bound.warnings().forEach(this.notices::warnOnce);
		if (!bound.problems().isEmpty()) {
			throw new InvalidConfigException(bound.problems());
		}
		return bound;
	}

	private Candidate previewCurrentSources(Collection<Class<?>> types, Stage stage) {
		List<Source> sources = this.base.current();
		Generation now = this.current.peek();
		// A store is not asked twice for a report.
		boolean loaded = stage == Stage.EXPLAINING && now != null && now.inputs().load().hasSettingsOf(sources);
		Load load = (loaded && now != null) ? now.inputs().load() : this.base.load(sources);
		try {
			return this.current.preview(
					new Inputs(load, sources, List.of((now != null) ? now.inputs().runtimeOverrides() : Overrides.NONE),
							this.targets.current().binding(types), stage),
					null);
		}
		finally {
			if (!loaded) {
				load.discard();
			}
		}
	}

	/** Ends the start. From here on, only a reload reads a source. */
	void finish() {
		if (!this.running && this.current.peek() != null) {
			this.targets.noteBeansMade();
			// What the start itself added, such as the port, should be no news to the
			// first reload.
			update(List.of(), Stage.STARTED);
			this.started = this.current.peek();
		}
		else if (!this.running) {
			this.base.rememberStart();
		}
		this.running = true;
	}

	boolean isRunning() {
		return this.running;
	}

	/** Returns the generation that the injected records come from. */
	public Generation started() {
		Generation generation = this.started;
		if (generation == null) {
			generation = wake();
			this.started = this.running ? generation : null;
		}
		return generation;
	}

	private Stage stage() {
		return this.running ? Stage.RUNNING : Stage.STARTING;
	}

	private Candidate update(Collection<Class<?>> more, Stage stage) {
		wake();
		Inputs.Targets known = this.targets.current();
		Candidate candidate = this.current
			.update((before) -> inputs(Objects.requireNonNull(before).inputs(), known, more, stage));
		if (candidate.generation().inputs().load() != this.current.get().inputs().load()) {
			candidate.generation().inputs().load().discard();
		}
		this.current.announce();
		return candidate;
	}

	/**
	 * Takes in the sources that have been added during the start, which may even hold our
	 * settings.
	 */
	private Inputs inputs(Inputs before, Inputs.Targets known, Collection<Class<?>> more, Stage stage) {
		PropertiesTypes types = before.targets().types().and(known.types().records(), known.types().classes());
		Inputs.Targets all = new Inputs.Targets(types, before.targets().records(), known.checker(), known.beans())
			.alsoBinding(more);
		List<Source> sources = this.running ? before.sources() : this.base.current();
		if (sources.equals(before.sources()) || before.load().hasSettingsOf(sources)) {
			return new Inputs(before.load(), sources, before.overrides(), all, stage);
		}
		before.load().discard();
		Load load = this.base.load(sources);
		return new Inputs(load, sources, List.of(storedOverrides(load)), all, stage);
	}

	private Overrides storedOverrides(Load load) {
		OverridesFile file = this.base.storesOverrides() ? OverridesFile.of(load.settings()) : null;
		return (file != null) ? file.read(load.settings().limits().forReading()) : Overrides.NONE;
	}

}
