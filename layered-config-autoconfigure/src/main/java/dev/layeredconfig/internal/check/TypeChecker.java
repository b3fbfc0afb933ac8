package dev.layeredconfig.internal.check;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

import dev.layeredconfig.Problem;
import dev.layeredconfig.annotation.RequiredIf;
import dev.layeredconfig.internal.bind.BindInputs;
import dev.layeredconfig.internal.bind.BindNode;
import dev.layeredconfig.internal.bind.BindTask;
import dev.layeredconfig.internal.bind.TypeBinder;
import dev.layeredconfig.internal.convert.BinderCustomizations;
import dev.layeredconfig.internal.convert.SwitchingBinder;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.reference.Failures;
import dev.layeredconfig.internal.schema.Schema;
import dev.layeredconfig.internal.settings.Settings;
import dev.layeredconfig.internal.written.SimilarKeys;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.context.properties.bind.BindMethod;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.logging.LogLevel;
import org.springframework.core.NestedExceptionUtils;

/**
 * Binds and validates properties types with one application's converters and validators.
 * Safe for several threads.
 */
public final class TypeChecker {

	public static final Key LOG_LEVELS = Key.of("logging.level");

	private final BinderCustomizations customizations;

	private final SwitchingBinder recordBinder;

	private final SwitchingBinder generalBinder;

	private final Validation validation;

	public TypeChecker(BinderCustomizations customizations) {
		this.customizations = customizations;
		this.recordBinder = SwitchingBinder.forRecords(customizations);
		this.generalBinder = SwitchingBinder.forAnyType(customizations);
		this.validation = new Validation(customizations);
	}

	private BindTask taskFor(Schema type, BindInputs inputs) {
		return BindTask.of(type, inputs, type.mayHoldJavaBean() ? this.generalBinder : this.recordBinder);
	}

	/** Makes a new instance of a type. */
	public BoundRecord bind(Schema type, BindInputs inputs) {
		return bind(type,
				(type.creation() == Schema.Creation.BOUND_CONSTRUCTOR)
						? Bindable.of(type.type()).withBindMethod(BindMethod.VALUE_OBJECT)
						: type.existing(type.freshInstance()),
				inputs);
	}

	/** Binds into the target's instance, if it has one. */
	public BoundRecord bind(Schema type, Bindable<?> plain, BindInputs inputs) {
		BindTask task = taskFor(type, inputs);
		Bindable<?> target = type.annotate(plain);
		try {
			BindNode root = TypeBinder.bind(task, target, true);
			this.validation.check(root, task.problems());
			checkAnnotations(task);
			return BoundRecord.of(root, task);
		}
		catch (RuntimeException | LinkageError ex) {
			if (type.annotated()) {
				throw ex;
			}
			return bindAsBootDoes(taskFor(type, inputs), target, cannotFollow(type.type(), ex));
		}
	}

	/** Binds a valid record once more, and returns its recipe if it has one. */
	public @Nullable RecordRecipe recipeOf(Schema type, BindInputs inputs) {
		// These make one component depend on another.
		if (this.customizations.interceptsValues() || !type.type().isRecord() || type.fields()
			.anyMatch((field) -> field.annotation(RequiredIf.class) != null || !field.otherKeys().isEmpty())) {
			return null;
		}
		BindNode root = TypeBinder.bind(taskFor(type, inputs),
				type.annotate(Bindable.of(type.type()).withBindMethod(BindMethod.VALUE_OBJECT)), true);
		return RecordRecipe.of(root, this.validation, this.customizations);
	}

	private static void checkAnnotations(BindTask task) {
		Schema type = task.schema();
		if (!type.annotated()) {
			return;
		}
		List<String> faults = new ArrayList<>(type.misplaced());
		Schema held = task.inputs().types().record(type.type());
		if (type.hasFixedPart() && (held == null || !held.prefix().equals(type.prefix()))) {
			faults.add("@Fixed cannot hold the values of " + type.type().getName()
					+ ", because only Spring can make its bean; give the class a constructor without arguments, nothing injected and one bean, or remove @Fixed");
		}
		faults.forEach((fault) -> task.problems()
			.react(Settings.Reaction.FAIL,
					new Problem(Problem.Kind.UNSUPPORTED, type.prefix().toString(), null, fault)));
		if (type.misplaced().isEmpty()) {
			new UnknownKeys(task.inputs().types()).checkRecord(task);
			SimilarKeys.outsideLayers(type, task.sources().withKeys()).forEach(task.problems()::warn);
		}
	}

	/** Binds something that Boot binds without a bean of its own. */
	public BoundRecord bindValue(Key key, Bindable<?> target, BindInputs inputs) {
		BindTask task = taskFor(Schema.ofValue(key, target.getType()), inputs);
		return BoundRecord.of(TypeBinder.bind(task, target, false), task);
	}

	public List<Problem> logLevelProblems(BindInputs inputs) {
		return bindValue(LOG_LEVELS, Bindable.mapOf(String.class, LogLevel.class), inputs).problems();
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
	 * Finds out whether a class would bind, with no effect on the application.
	 * @param mayUseBeans whether a constraint's validator may be given the beans that it
	 * needs
	 */
	public Trial tryClass(Schema type, BindInputs inputs, boolean mayUseBeans) {
		BindTask task = taskFor(type, inputs);
		try {
			new ClassTrial(mayUseBeans ? this.validation : this.validation.withoutBeans()).run(task);
			checkAnnotations(task);
			return new Trial(task.problems().problems(), task.problems().warnings());
		}
		catch (RuntimeException | LinkageError ex) {
			if (type.annotated()) {
				throw ex;
			}
			return new Trial(List.of(), List.of(cannotFollow(type.type(), ex)));
		}
	}

	/** What trying a class has found. */
	public record Trial(List<Problem> problems, List<String> warnings) {
	}

}
