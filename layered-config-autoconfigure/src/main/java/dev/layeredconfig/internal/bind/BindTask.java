package dev.layeredconfig.internal.bind;

import java.util.ArrayList;
import java.util.List;

import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.convert.BinderCustomizations;
import dev.layeredconfig.internal.convert.SwitchingBinder;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.schema.Schema;
import dev.layeredconfig.internal.written.ExactMapKeys;

import org.springframework.core.ResolvableType;

/** The state of binding one type once. */
public record BindTask(Schema schema, BindInputs inputs, SwitchingBinder binder, BindSources sources,
		ProblemCollector problems) {
	public static BindTask of(Schema schema, BindInputs given, SwitchingBinder binder) {
		List<Problem> ofKeys = new ArrayList<>(0);
		BindInputs inputs = given.with(ExactMapKeys.forType(schema, given.stack(), ofKeys::add));
		BindSources sources = new BindSources(inputs.stack());
		ProblemCollector problems = new ProblemCollector(inputs, sources);
		ofKeys.forEach(problems::add);
		return new BindTask(schema, inputs, binder, sources, problems);
	}

	public BinderCustomizations customizations() {
		return this.binder.customizations();
	}

	/**
	 * Returns the task of binding one of the type's values on its own. Its problems join
	 * this task's.
	 */
	public BindTask forValueAt(Key key, ResolvableType type) {
		return new BindTask(Schema.ofValue(key, type), this.inputs, this.binder, this.sources, this.problems);
	}

	/**
	 * Tells whether the application asked for our rules, so that we may bind a value
	 * where Boot would silently bind another.
	 */
	boolean extendsBoot() {
		return this.schema.annotated() || (this.inputs.configured() && this.schema.type().isRecord());
	}
}
