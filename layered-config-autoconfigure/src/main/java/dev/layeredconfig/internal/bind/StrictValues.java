package dev.layeredconfig.internal.bind;

import java.lang.reflect.Array;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.key.MalformedKey;
import dev.layeredconfig.internal.key.Spelling;
import dev.layeredconfig.internal.schema.Shape;
import dev.layeredconfig.internal.settings.Settings;
import dev.layeredconfig.internal.stack.Resolved;
import dev.layeredconfig.internal.stack.Source;
import dev.layeredconfig.internal.stack.Value;
import dev.layeredconfig.internal.written.ApplicationJsonText;
import dev.layeredconfig.internal.written.LostEntries;
import dev.layeredconfig.internal.written.NumberChanges;
import dev.layeredconfig.internal.written.VariableEntries;
import dev.layeredconfig.internal.written.YamlText;
import org.jspecify.annotations.Nullable;

import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;

/**
 * Sees that a strict type gets each value as it was written, or a message. Boot lets all
 * of these cases pass in silence.
 */
final class StrictValues {

	private final BindTask task;

	/** The variables that were left to other entries, with the entry that each is for. */
	private final Map<Value, Key> passedOn = new LinkedHashMap<>();

	StrictValues(BindTask task) {
		this.task = task;
	}

	/** Tells whether a node is a map's entry that only a variable's name suggests. */
	boolean isPhantomEntry(BindNode node) {
		BindNode map = node.parent;
		Shape.MapOf shape = node.owningMap();
		if (map == null || !map.strict || shape == null) {
			return false;
		}
		Map<Value, Key> meant = VariableEntries.meantForOthers(map.reading, node.reading, shape,
				this.task.sources().sourcesOf(node.sources));
		this.passedOn.putAll(meant);
		return !meant.isEmpty();
	}

	/**
	 * Tells whether Boot would skip a node, because it is inside an object of its class.
	 */
	boolean isRecursive(BindNode node) {
		return node.strict && node.field != null && node.shape instanceof Shape.Fields
				&& node.owners().contains(node.shape.type().toClass()) && node.hasKeysBelow();
	}

	/**
	 * Reports a recursive node that lies so deep that binding it might exhaust the stack.
	 */
	boolean refusesAsTooDeep(BindNode node) {
		int limit = node.stack.limits().depth();
		if (node.key.size() > limit) {
			this.task.problems()
				.add(Problem.Kind.LIMIT, node, "is nested more than " + limit
						+ " deep; if that is intended, raise layered-config.limits.depth");
			node.failed = true;
		}
		return node.failed;
	}

	/** Checks a node that has been bound. */
	void check(BindNode node, @Nullable Object result) {
		if (node.parent == null) {
			warnOfUnreadVariables(node);
		}
		if (!node.strict || node.failed) {
			return;
		}
		Shape.MapOf map = node.owningMap();
		if (map != null) {
			checkEntry(node, map, result);
		}
		if (node.shape.isAggregate() || (map != null && node.shape.type().toClass() == Object.class)) {
			checkNoKeyIsSkipped(node);
		}
		if (result == null) {
			checkKeysWereRead(node);
		}
		else if (node.resolved != null && node.isOneValue()) {
			checkValue(node, node.resolved, result);
		}
	}

	private void checkValue(BindNode node, Resolved resolved, Object result) {
		Object value = (result instanceof Collection<?> list && list.size() == 1) ? list.iterator().next()
				: (node.shape instanceof Shape.ListOf && result.getClass().isArray() && Array.getLength(result) == 1)
						? Array.get(result, 0) : result;
		String fault = (value != null) ? NumberChanges.faultOf(resolved.content(), value) : null;
		if (fault != null) {
			this.task.problems().invalid(node, fault);
			node.failed = true;
			return;
		}
		if (!resolved.anyValue((part) -> part.served() instanceof Number || part.served() instanceof Boolean)) {
			return;
		}
		Class<?> type = ClassUtils.resolvePrimitiveIfNecessary(node.shape.element().type().toClass());
		resolved.values().forEach((part) -> {
			String inYaml = YamlText.writtenForm(part, this.task.inputs().stack());
			String written = (inYaml != null) ? inYaml
					: ApplicationJsonText.writtenForm(part, this.task.inputs().stack());
			if (written != null && !NumberChanges.isHarmless(written, part.served(), type)) {
				warn(node, part,
						"is changed by " + ((inYaml != null) ? "YAML" : "Boot's JSON parser") + ", which reads it as "
								+ ((part.served() instanceof Boolean) ? "true or false" : "a number")
								+ "; put it in quotes to keep it as written");
			}
		});
	}

	private void checkEntry(BindNode node, Shape.MapOf map, @Nullable Object result) {
		if (result == null && node.resolved != null && node.isSetTo("")) {
			warnOfEmptyEntry(node, node.resolved.value());
		}
		if (map.type().asMap().getGeneric(0).toClass() == Boolean.class) {
			return;
		}
		for (int i = Objects.requireNonNull(node.parent).key.size(); i < node.key.size(); i++) {
			if (node.key.slice(i, i + 1).toString().startsWith("[")) {
				checkYamlKey(node, node.key.word(i));
			}
		}
	}

	void warnOfEmptyEntry(BindNode node, Value value) {
		warn(node, value, "is empty, so the entry is left out; give it a value, or remove it");
	}

	private void checkYamlKey(BindNode node, String loaded) {
		for (BindNode below : node.all()) {
			Value value = (below.resolved != null) ? below.resolved.value() : null;
			String written = (value != null) ? YamlText.writtenKey(loaded, value, this.task.inputs().stack()) : null;
			if (value != null && written != null) {
				warn(node, value, "has the key " + written + ", which YAML reads as " + loaded + "; put it in quotes");
				return;
			}
		}
	}

	private void checkNoKeyIsSkipped(BindNode node) {
		// The keys in a map's JSON text are merged with the others.
		boolean merged = node.shape instanceof Shape.MapOf && node.resolved != null
				&& String.valueOf(node.resolved.text()).stripLeading().startsWith("{");
		Source source = (node.resolved != null && node.property != null && !merged && node.hasKeysBelow())
				? this.task.sources().sourceOf(node.property.getSource()) : null;
		String warning = (source != null) ? LostEntries.besideValue(source, node.reading, node.shape) : null;
		if (warning != null) {
			this.task.problems().warn(warning);
		}
		if (node.shape instanceof Shape.MapOf map) {
			ResolvableType keyType = map.type().asMap().getGeneric(0);
			if (!keyType.toClass().isAssignableFrom(String.class)) {
				LostEntries
					.withEqualKeys(this.task.sources().sourcesOf(node.sources), node.reading, map,
							(text) -> this.task.binder().convert(text, keyType))
					.forEach(this.task.problems()::warn);
			}
		}
	}

	/** Reports the keys below a value that Boot found no constructor or setter for. */
	private void checkKeysWereRead(BindNode node) {
		Class<?> type = node.shape.type().toClass();
		if (!(node.shape instanceof Shape.Opaque) || (type == Object.class && node.field == null)
				|| !node.children.isEmpty() || node.resolved != null) {
			return;
		}
		String reason = (type == Object.class) ? "an Object takes one value; declare it as Map<String, Object>"
				: "Boot finds no setter in " + type.getName()
						+ " and no single constructor to call; put @ConstructorBinding on one";
		for (Source source : this.task.sources().withKeys()) {
			Value value = source.keysBelow(node.reading).stream().findFirst().map(source::find).orElse(null);
			if (value != null) {
				Settings.Reaction reaction = source.info().variables() ? Settings.Reaction.WARN
						: this.task.inputs().settings().unknownKeys();
				this.task.problems()
					.react(reaction, new Problem(Problem.Kind.UNSUPPORTED, node.key.toString(), value.origin(),
							"its keys at " + value.origin() + " cannot be bound, because " + reason));
				node.failed = reaction == Settings.Reaction.FAIL;
				return;
			}
		}
	}

	private void warnOfUnreadVariables(BindNode root) {
		if (this.passedOn.isEmpty()) {
			return;
		}
		Set<String> read = root.all()
			.stream()
			.filter((node) -> node.resolved != null)
			.flatMap((node) -> Stream.concat(Objects.requireNonNull(node.resolved).values(),
					node.stack.findAll(node.reading).stream()))
			.map(Value::name)
			.collect(Collectors.toSet());
		this.passedOn.forEach((variable, entry) -> {
			if (!read.contains(variable.name())) {
				this.task.problems()
					.warn(variable.name() + " has no effect; the variables for " + entry + " start with "
							+ Spelling.variable(null, entry.toString()));
			}
		});
	}

	private void warn(BindNode node, Value value, String message) {
		this.task.problems().warn(MalformedKey.mask(node.key.toString()) + " at " + value.origin() + " " + message);
	}

}
