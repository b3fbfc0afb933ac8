package dev.layeredconfig.internal.bind;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

import dev.layeredconfig.Problem;
import dev.layeredconfig.annotation.DefaultFrom;
import dev.layeredconfig.internal.schema.Field;
import dev.layeredconfig.internal.schema.Schema;
import dev.layeredconfig.internal.schema.Shape;
import dev.layeredconfig.internal.stack.Level;
import dev.layeredconfig.internal.stack.Names;
import dev.layeredconfig.internal.stack.Settings;
import dev.layeredconfig.internal.stack.Stack;
import dev.layeredconfig.internal.stack.Value;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.BeanUtils;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;

/**
 * Finds keys that mean nothing, and what they were meant to be.
 */
public record UnknownKeys(Catalog catalog) {

	/** Reports the unknown keys that some levels have under a record's prefix. */
	void check(Schema schema, List<Level> levels, Settings.Reaction reaction, Findings findings) {
		for (Level level : levels) {
			for (ConfigurationPropertyName name : level.namesUnder(schema.prefix())) {
				KeyPath path = KeyPath.follow(schema, name);
				boolean closed = !schema.properties().ignoreUnknownFields();
				if (path.known() || !(path.strict() || closed) || belongsElsewhere(schema, name)) {
					continue;
				}
				String meant = suggestion(schema, name, path);
				Value value = level.find(name);
				// Plain variables are shared with everything else on the machine.
				boolean shared = level.role() == Level.Role.VARIABLES;
				boolean slip = meant != null && !Names.squash(meant).equals(Names.squash(name.toString()));
				if (value != null && (!shared || slip) && !isDeclaredElsewhere(schema, name)) {
					findings.react(shared ? Settings.Reaction.WARN : closed ? Settings.Reaction.FAIL : reaction,
							problem(Names.key(name), value.origin(), meant));
				}
			}
		}
	}

	/**
	 * Reports the keys of overrides that nothing would read.
	 * @param only the one record that they are for, or null if for the whole application
	 */
	public List<Problem> inOverrides(Collection<String> keys, @Nullable Schema only, Stack stack) {
		Collection<Schema> records = (only != null) ? List.of(only) : this.catalog.records();
		List<Problem> problems = new ArrayList<>();
		for (String key : keys) {
			ConfigurationPropertyName name = Names.of(key);
			if (key.startsWith(Settings.PREFIX + ".") || name.toString().startsWith("layeredconfig.")) {
				problems.add(new Problem(Problem.Kind.UNTRUSTED, key, null,
						"the library's own settings cannot be overridden; set this in a local application file"));
			}
			else if (records.stream().noneMatch((schema) -> KeyPath.follow(schema, name).known())
					&& !isReadOtherwise(name, key, only, stack)) {
				problems.add(problem(key, null,
						records.stream()
							.map((schema) -> suggestion(schema, name, KeyPath.follow(schema, name)))
							.filter(Objects::nonNull)
							.findFirst()
							.orElse(null)));
			}
		}
		return problems;
	}

	private boolean isReadOtherwise(ConfigurationPropertyName name, String key, @Nullable Schema only, Stack stack) {
		if (only != null) {
			return isAlias(only, name);
		}
		// Without a context, no record is known until one has been asked for.
		return (this.catalog.records().isEmpty() && this.catalog.beans().isEmpty()) || stack.lookUp(key) != null
				|| stack.levels().stream().anyMatch((level) -> level.holds(name))
				|| name.toString().startsWith("logging.level.")
				|| this.catalog.records().stream().anyMatch((schema) -> isAlias(schema, name))
				|| this.catalog.beans().stream().anyMatch((bean) -> hasProperty(bean, name));
	}

	private static Problem problem(String key, @Nullable String origin, @Nullable String meant) {
		return new Problem(Problem.Kind.UNKNOWN_KEY, key, origin,
				"unknown key" + ((origin != null) ? " at " + origin : "")
						+ ((meant != null) ? "; did you mean " + meant + "?" : "; remove it, or add it to a record"));
	}

	private boolean belongsElsewhere(Schema schema, ConfigurationPropertyName name) {
		for (Schema other : this.catalog.records()) {
			boolean deeper = schema.prefix().isAncestorOf(other.prefix())
					&& (other.prefix().isAncestorOf(name) || other.prefix().equals(name));
			if (deeper || KeyPath.follow(other, name).known() || isAlias(other, name)) {
				return true;
			}
		}
		return this.catalog.beans()
			.stream()
			.anyMatch((bean) -> hasProperty(bean, name)
					|| (schema.prefix().isAncestorOf(bean.prefix()) && bean.prefix().isAncestorOf(name)));
	}

	/** A record that a test slice or a condition left out still owns its keys. */
	private boolean isDeclaredElsewhere(Schema schema, ConfigurationPropertyName name) {
		return this.catalog.descriptions()
			.declarers(name)
			.stream()
			.anyMatch((
					type) -> schema.records().stream().noneMatch((own) -> own.type().toClass().getName().equals(type)));
	}

	private static boolean hasProperty(Schema bean, ConfigurationPropertyName name) {
		if (!bean.prefix().isAncestorOf(name)) {
			return false;
		}
		String word = name.getElement(bean.prefix().getNumberOfElements(), ConfigurationPropertyName.Form.UNIFORM);
		return Arrays.stream(BeanUtils.getPropertyDescriptors(bean.type()))
			.anyMatch((property) -> Names.squash(property.getName()).equals(word));
	}

	private static boolean isAlias(Schema schema, ConfigurationPropertyName name) {
		return schema.annotated()
				&& schema.records().stream().flatMap((record) -> record.fields().stream()).flatMap((field) -> {
					DefaultFrom from = field.annotation(DefaultFrom.class);
					return Stream.concat(Stream.ofNullable(field.oldName(ConfigurationPropertyName.EMPTY)),
							Stream.ofNullable(from).map((annotation) -> Names.of(annotation.value())));
				}).anyMatch((alias) -> alias.equals(name) || alias.isAncestorOf(name));
	}

	private static @Nullable String suggestion(Schema schema, ConfigurationPropertyName name, KeyPath path) {
		if (path.shape() instanceof Shape.Fields record && path.depth() < name.getNumberOfElements()) {
			List<String> fields = record.fields().stream().map(Field::name).toList();
			String above = Names.key(name.chop(path.depth()));
			String whole = Names.closest(name.subName(path.depth()).toString(), fields);
			String first = Names.closest(name.getElement(path.depth(), ConfigurationPropertyName.Form.DASHED), fields);
			if (whole != null) {
				return Names.join(above, whole);
			}
			String mended = (first != null)
					? Names.join(Names.join(above, first), Names.key(name.subName(path.depth() + 1))) : null;
			if (mended != null && KeyPath.follow(schema, Names.of(mended)).known()) {
				return mended;
			}
		}
		List<String> keys = schema.keys().stream().filter(Schema.Key::concrete).map(Schema.Key::key).toList();
		String close = Names.closest(name.toString(), keys);
		String last = "." + name.getLastElement(ConfigurationPropertyName.Form.DASHED);
		return (close != null || path.shape() == null) ? close
				: keys.stream().filter((key) -> key.endsWith(last)).findFirst().orElse(null);
	}

}
