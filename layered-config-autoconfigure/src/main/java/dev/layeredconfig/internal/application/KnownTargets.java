package dev.layeredconfig.internal.application;

import java.util.List;

import dev.layeredconfig.internal.check.TypeChecker;
import dev.layeredconfig.internal.pipeline.ApplicationBeans;
import dev.layeredconfig.internal.pipeline.Inputs;

/**
 * An application's properties types and converters, as far as its start has shown them.
 */
final class KnownTargets {

	private volatile Inputs.Targets targets;

	private volatile boolean beansReady;

	private volatile boolean complete;

	KnownTargets(Inputs.Targets targets) {
		this.targets = targets;
	}

	ApplicationBeans beans() {
		return this.targets.beans();
	}

	void use(ApplicationBeans beans) {
		this.beansReady = false;
		this.complete = false;
		this.targets = new Inputs.Targets(this.targets.types().and(beans.records(), List.of()), List.of(),
				this.targets.checker(), beans);
	}

	void noteBeansReady() {
		this.beansReady = true;
	}

	boolean areBeansReady() {
		return this.beansReady;
	}

	/** Returns the targets. They are looked for afresh until the beans are ready. */
	Inputs.Targets current() {
		if (this.complete) {
			return this.targets;
		}
		boolean ready = this.beansReady;
		Inputs.Targets known = this.targets;
		ApplicationBeans beans = known.beans();
		Inputs.Targets found = (beans == ApplicationBeans.NONE) ? known
				: new Inputs.Targets(known.types().and(List.of(), ready ? beans.classes() : List.of()), List.of(),
						new TypeChecker(beans.customizations()), beans);
		if (ready) {
			this.targets = found;
			this.complete = true;
		}
		return found;
	}

	/** Returns all types so far, and does not ask the beans for their converters. */
	Inputs.Targets forFirstGeneration() {
		return withClasses(this.targets);
	}

	/**
	 * Adds the classes of beans whose methods return an interface, which only the made
	 * beans show.
	 */
	void noteBeansMade() {
		this.targets = withClasses(current());
	}

	private static Inputs.Targets withClasses(Inputs.Targets known) {
		return new Inputs.Targets(known.types().and(List.of(), known.beans().classes()), List.of(), known.checker(),
				known.beans());
	}

	/** Returns the targets as they were last found. */
	Inputs.Targets lastFound() {
		return this.targets;
	}

}
