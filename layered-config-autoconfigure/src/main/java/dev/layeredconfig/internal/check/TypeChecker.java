package dev.layeredconfig.internal.check;

import java.util.List;
import java.util.Map;

import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.bind.BindInputs;
import dev.layeredconfig.internal.bind.BindNode;
import dev.layeredconfig.internal.bind.BindTask;
import dev.layeredconfig.internal.bind.TypeBinder;
import dev.layeredconfig.internal.convert.BinderCustomizations;
import dev.layeredconfig.internal.reference.Failures;
import dev.layeredconfig.internal.schema.Schema;
import dev.layeredconfig.internal.settings.Settings;
import dev.layeredconfig.internal.stack.Stack;

import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.context.properties.bind.BindMethod;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.core.NestedExceptionUtils;

/**
 * Binds and validates properties types with one application's converters and validators.
 * Safe for several threads.
 */
public final class TypeChecker {

	private final BinderCustomizations customizations;

	private final Validation validation;

	private final ClassTrial classTrial;

	public TypeChecker(BinderCustomizations customizations) {
		this.customizations = customizations;
		this.validation = new Validation(customizations);
		this.classTrial = new ClassTrial(customizations, this.validation);
	}

	public BoundRecord bind(Schema record, BindInputs inputs) {
		BindTask task = BindTask.of(record, inputs, this.customizations);
		Bindable<?> target = record.annotate(Bindable.of(record.type()).withBindMethod(BindMethod.VALUE_OBJECT));
		try {
			BindNode root = TypeBinder.bind(task, target, true);
			this.validation.check(root, task.problems());
			if (record.annotated()) {
				new UnknownKeys(inputs.types()).checkRecord(task);
			}
			return BoundRecord.of(root, task);
		}
		catch (RuntimeException | LinkageError ex) {
			if (record.annotated()) {
				throw ex;
			}
			return bindAsBootDoes(BindTask.of(record, inputs, this.customizations), target,
					cannotFollow(record.type(), ex));
		}
	}

	/**
	 * Words the warning that Boot's result stands for a type, because our analysis of it
	 * threw.
	 */
	public static String cannotFollow(Class<?> type, Throwable failure) {
		return "Analysing " + type.getName() + " "
				+ Failures.of(NestedExceptionUtils.getMostSpecificCause(failure)).getMessage()
				+ "; it is bound as Boot binds it";
	}

	private BoundRecord bindAsBootDoes(BindTask task, Bindable<?> target, String warning) {
		Object instance = null;
		try {
			instance = TypeBinder.bindUntracked(task, target, this.validation.bootsValidators(task.schema()));
		}
		catch (BindException ex) {
			task.problems()
				.react(Settings.Reaction.FAIL, new Problem(Problem.Kind.INVALID, ex.getName().toString(), null,
						"binding " + Failures.of(NestedExceptionUtils.getMostSpecificCause(ex)).getMessage()));
		}
		return new BoundRecord(instance, List.of(), null, Map.of(), task.problems().problems(), List.of(warning));
	}

	/**
	 * Returns the problems that a change would give a JavaBean or constructor-bound
	 * class. A trial lacks whatever a bean method sets, so a problem that was there
	 * before does not count.
	 */
	public List<Problem> newProblems(Schema type, BindInputs inputs, Stack before) {
		List<Problem> after = this.classTrial.run(type, inputs);
		List<Problem> known = after.isEmpty() ? List.of() : this.classTrial.run(type, inputs.with(before));
		return after.stream()
			.filter((problem) -> known.stream()
				.noneMatch((old) -> old.key().equals(problem.key()) && old.message().equals(problem.message())))
			.toList();
	}

}
