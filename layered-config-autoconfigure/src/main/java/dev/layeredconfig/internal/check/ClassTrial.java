package dev.layeredconfig.internal.check;

import dev.layeredconfig.internal.bind.BindTask;
import dev.layeredconfig.internal.bind.TypeBinder;
import dev.layeredconfig.internal.schema.Schema;
import dev.layeredconfig.internal.schema.SelfContainedClasses;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.BeanInstantiationException;
import org.springframework.beans.BeanUtils;
import org.springframework.boot.context.properties.bind.BindMethod;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.core.ResolvableType;

/**
 * Finds out whether a JavaBean or constructor-bound class would bind. The latter is
 * simply constructed, as a record is. A JavaBean's setters run on a fresh instance only
 * if that is known to be harmless and like the real bean. Otherwise each value is
 * converted and validated on its own.
 */
record ClassTrial(Validation validation) {

	private static final String POOL = "com.zaxxer.hikari.HikariDataSource";

	void run(BindTask task) {
		Schema schema = task.schema();
		Bindable<?> whole = switch (schema.creation()) {
			case BOUND_CONSTRUCTOR -> Bindable.of(schema.type()).withBindMethod(BindMethod.VALUE_OBJECT);
			case NO_ARGUMENTS -> isHarmless(schema) ? freshInstance(schema.root().type()) : null;
			case INJECTED, BEAN_METHOD -> null;
		};
		if (whole != null) {
			this.validation.check(TypeBinder.bind(task, schema.annotate(whole), true), task.problems());
		}
		else if (!schema.properties().ignoreInvalidFields()) {
			new ValueTrial(task, this.validation).run();
			if (schema.type().getName().equals(POOL) && task.problems().problems().isEmpty()) {
				tryPoolSetters(task);
			}
		}
	}

	/** Boot's own properties classes only hold values. */
	private static boolean isHarmless(Schema schema) {
		return schema.type().getName().matches("org\\.springframework\\.boot\\..*Properties")
				|| SelfContainedClasses.contains(schema.type());
	}

	private static @Nullable Bindable<?> freshInstance(ResolvableType type) {
		try {
			return Bindable.of(type)
				.withExistingValue(BeanUtils.instantiateClass(type.toClass().getDeclaredConstructor()));
		}
		catch (NoSuchMethodException | BeanInstantiationException ex) {
			return null;
		}
	}

	/** Hikari's setters check ranges. Its superclass has them, and opens nothing. */
	private static void tryPoolSetters(BindTask task) {
		ResolvableType settings = task.schema().root().type().getSuperType();
		Bindable<?> fresh = freshInstance(settings);
		if (fresh != null) {
			TypeBinder.bind(task.forValueAt(task.schema().prefix(), settings), fresh, true);
		}
	}

}
