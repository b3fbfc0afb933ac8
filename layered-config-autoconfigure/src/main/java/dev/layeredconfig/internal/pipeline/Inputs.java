package dev.layeredconfig.internal.pipeline;

import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

import dev.layeredconfig.internal.bind.BindInputs;
import dev.layeredconfig.internal.check.TypeChecker;
import dev.layeredconfig.internal.load.Load;
import dev.layeredconfig.internal.schema.PropertiesTypes;
import dev.layeredconfig.internal.schema.Schema;
import dev.layeredconfig.internal.stack.Source;
import dev.layeredconfig.internal.stack.Stack;
import org.jspecify.annotations.Nullable;

/**
 * All that a generation is made from.
 *
 * @param sources the sources that the load's layers are ranked among
 * @param overrides the runtime overrides, then each scope from the outermost, then any
 * explicit values
 */
public record Inputs(Load load, List<Source> sources, List<Overrides> overrides, Targets targets, Stage stage) {

	public Overrides runtimeOverrides() {
		return this.overrides.get(0);
	}

	public Inputs withSources(Load other, List<Source> base) {
		return new Inputs(other, base, this.overrides, this.targets, Stage.RUNNING);
	}

	/**
	 * Returns what types are bound from, given the stack that these inputs have led to.
	 */
	public BindInputs forBinding(Stack stack, @Nullable HeldValues held) {
		return new BindInputs(stack, this.targets.types(), this.load.settings(), this.load.configured(),
				this.load.offline(), (held != null) ? held.keys() : Set.of(),
				(held != null) ? held.toSource(false) : List.of());
	}

	public Inputs withRuntimeOverrides(Overrides runtime) {
		return new Inputs(this.load, this.sources, List.of(runtime), this.targets, this.stage);
	}

	public Inputs withOnTop(Overrides top) {
		return new Inputs(this.load, this.sources, Stream.concat(this.overrides.stream(), Stream.of(top)).toList(),
				this.targets, Stage.RUNNING);
	}

	public Inputs with(Targets others) {
		return new Inputs(this.load, this.sources, this.overrides, others, this.stage);
	}

	public Inputs at(Stage other) {
		return new Inputs(this.load, this.sources, this.overrides, this.targets, other);
	}

	/**
	 * What is bound, and how.
	 *
	 * @param records the records to bind. A type keeps its position in every later
	 * generation
	 */
	public record Targets(PropertiesTypes types, List<Class<?>> records, TypeChecker checker, ApplicationBeans beans) {
		/**
		 * Returns these targets with just some records to bind, which need not be known
		 * yet.
		 */
		public Targets binding(Collection<Class<?>> wanted) {
			List<Schema> unknown = wanted.stream()
				.filter((type) -> this.types.record(type) == null)
				.map(this.types::forInstancesOf)
				.toList();
			return new Targets(this.types.and(unknown, List.of()), wanted.stream().distinct().toList(), this.checker,
					this.beans);
		}

		public Targets alsoBinding(Collection<Class<?>> more) {
			return binding(Stream.concat(this.records.stream(), more.stream()).toList());
		}
	}
}
