package dev.layeredconfig.internal.bind;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;

import dev.layeredconfig.Problem;
import dev.layeredconfig.annotation.DefaultFrom;
import dev.layeredconfig.annotation.EnvName;
import dev.layeredconfig.internal.schema.Field;
import dev.layeredconfig.internal.schema.Shape;
import dev.layeredconfig.internal.stack.Level;
import dev.layeredconfig.internal.stack.Names;
import dev.layeredconfig.internal.stack.Stack;
import dev.layeredconfig.internal.stack.Value;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;

/**
 * Finds the other keys and variables that a field may take its value from.
 */
final class Fallbacks {

	private final Stack stack;

	private final Catalog catalog;

	private final Findings findings;

	private final Set<String> asked = new HashSet<>();

	Fallbacks(Binding.Task task) {
		this.stack = task.stack();
		this.catalog = task.catalog();
		this.findings = task.findings();
	}

	/** Gives the names outside the record that were looked at. */
	Set<String> asked() {
		return this.asked;
	}

	/** Gives the variable or old key that outranks the field's own key, if one does. */
	@Nullable Place alias(Frame frame, Field field) {
		ConfigurationPropertyName old = field.oldName(Objects.requireNonNull(frame.parent).reading);
		EnvName variable = field.annotation(EnvName.class);
		if (old == null && variable == null) {
			return null;
		}
		note(old, variable);
		for (ConfigurationPropertySource source : frame.sources) {
			Level level = this.stack.levelOf(source);
			boolean hasOld = old != null && Level.holds(source, old);
			Place oldPlace = (hasOld && old != null) ? place(old, level, frame.sources) : null;
			if (oldPlace != null && old != null) {
				this.findings
					.warn(Names.key(old) + ((oldPlace.value() != null) ? " at " + oldPlace.value().origin() : "")
							+ " has been renamed; write " + frame.key() + " instead");
			}
			Value named = (variable != null && level != null) ? level.get(variable.value()) : null;
			if (Level.holds(source, frame.reading)) {
				return null;
			}
			if (named != null || oldPlace != null) {
				return (named != null) ? new Place(frame.name, named, List.of()) : oldPlace;
			}
		}
		return null;
	}

	private static Place place(ConfigurationPropertyName name, @Nullable Level level,
			Iterable<ConfigurationPropertySource> sources) {
		return new Place(name, (level != null) ? level.find(name) : null, sources);
	}

	private void note(@Nullable ConfigurationPropertyName old, @Nullable EnvName variable) {
		if (old != null) {
			this.asked.add(old.toString());
		}
		if (variable != null) {
			this.asked.add(variable.value());
		}
	}

	/** Tells whether a record that has no key of its own is set through an alias. */
	boolean anyAliasSet(ConfigurationPropertyName name, Shape.Fields record, Set<Shape> seen) {
		for (Field field : seen.add(record) ? record.fields() : List.<Field>of()) {
			ConfigurationPropertyName old = field.oldName(name);
			EnvName variable = field.annotation(EnvName.class);
			note(old, variable);
			if ((old != null && this.stack.levels().stream().anyMatch((level) -> level.holds(old)))
					|| (variable != null && this.stack.lookUp(variable.value()) != null)
					|| (field.shape() instanceof Shape.Fields nested
							&& anyAliasSet(name.append(field.path()), nested, seen))) {
				return true;
			}
		}
		return false;
	}

	/** Follows {@code @DefaultFrom} to a key that is set, or that has a default. */
	@Nullable Place defaultFrom(Frame frame, Field start) {
		List<String> way = new ArrayList<>(List.of(frame.key()));
		Field field = start;
		while (field != null && field.annotation(DefaultFrom.class) != null) {
			String key = Objects.requireNonNull(field.annotation(DefaultFrom.class)).value();
			if (way.contains(key)) {
				this.findings.add(Problem.Kind.CYCLE, frame, "defaults form a cycle: " + String.join(" -> ", way)
						+ " -> " + key + "; set one of these keys");
				frame.failed = true;
				throw new Supplied(null);
			}
			way.add(key);
			ConfigurationPropertyName name = Names.of(key);
			field = this.catalog.field(name);
			Place set = firstSet(name, field);
			if (set != null) {
				return set;
			}
			List<String> defaults = (field != null && field.annotation(DefaultFrom.class) == null) ? field.defaults()
					: null;
			if (defaults != null && !defaults.isEmpty()) {
				return new Place(name, Stack.loose(key, String.join(",", defaults)), List.of());
			}
		}
		return null;
	}

	private @Nullable Place firstSet(ConfigurationPropertyName name, @Nullable Field field) {
		ConfigurationPropertyName old = (field != null) ? field.oldName(name.getParent()) : null;
		EnvName variable = (field != null) ? field.annotation(EnvName.class) : null;
		note(name, variable);
		note(old, null);
		for (Level level : this.stack.levels()) {
			Value named = (variable != null) ? level.get(variable.value()) : null;
			if (level.holds(name)) {
				return place(name, level, this.stack.sources());
			}
			if (named != null) {
				return new Place(name, named, List.of());
			}
			if (old != null && level.holds(old)) {
				return place(old, level, this.stack.sources());
			}
		}
		return null;
	}

	/**
	 * Where else to read: one value, or else all that some sources have below a name.
	 */
	record Place(ConfigurationPropertyName name, @Nullable Value value, Iterable<ConfigurationPropertySource> sources) {
	}

}
