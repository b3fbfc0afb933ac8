package dev.layeredconfig.internal.bind;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.schema.Field;
import dev.layeredconfig.internal.schema.Schema;
import dev.layeredconfig.internal.stack.Difference;
import dev.layeredconfig.internal.stack.Names;
import dev.layeredconfig.internal.stack.Resolved;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;

/**
 * A record as one bind made it, with the values that went into it.
 */
public final class Bound {

	private final Schema schema;

	private final Frame root;

	private final List<Problem> problems;

	private final List<String> warnings;

	private final Set<String> outside = new HashSet<>();

	private final Map<String, Leaf> leaves = new LinkedHashMap<>();

	private final Map<ConfigurationPropertyName, Frame> fixed = new HashMap<>();

	private final String prefix;

	private @Nullable Object instance;

	Bound(Schema schema, Frame root, List<Problem> problems, List<String> warnings, Set<String> asked) {
		this.schema = schema;
		this.root = root;
		this.problems = problems;
		this.warnings = warnings;
		this.prefix = Names.squash(schema.prefix().toString());
		this.instance = problems.isEmpty() ? root.result : null;
		asked.forEach((name) -> this.outside.add(Names.squash(name)));
		for (Frame frame : root.all()) {
			// These would keep every source of this generation alive.
			frame.sources = List.of();
			Field field = frame.field;
			if (frame.isFixedRoot() && !frame.probing) {
				this.fixed.put(frame.name, frame);
			}
			if (frame.resolved != null) {
				frame.resolved.asked().forEach((name) -> this.outside.add(Names.squash(name)));
				this.leaves.put(frame.key(), new Leaf(frame.resolved, frame.property));
			}
			else if (field != null && field.defaults() != null) {
				field.defaults()
					.forEach((text) -> Stream.of(text.split("\\$\\{"))
						.skip(1)
						.forEach((rest) -> this.outside.add(Names.squash(rest.split("[:}]", 2)[0]))));
			}
		}
	}

	/** Gives an equal bind, whose instance {@link #keepIdentity} may still replace. */
	public Bound copy() {
		Bound copy = new Bound(this.schema, this.root, this.problems, this.warnings, this.outside);
		copy.instance = this.instance;
		return copy;
	}

	public Schema schema() {
		return this.schema;
	}

	/** Gives the record, or null if it has problems or a value could not be read. */
	public @Nullable Object instance() {
		return this.instance;
	}

	public List<Problem> problems() {
		return this.problems;
	}

	public List<String> warnings() {
		return this.warnings;
	}

	/** Gives the values that were read, by the key that each sets. */
	public Map<String, Leaf> leaves() {
		return this.leaves;
	}

	Frame root() {
		return this.root;
	}

	Map<ConfigurationPropertyName, Frame> fixedFrames() {
		return this.fixed;
	}

	/**
	 * Takes over an earlier bind's instance if nothing differs, before anyone sees it.
	 */
	public Bound keepIdentity(Bound earlier) {
		if (this.instance != null && earlier.instance != null && (this.instance.equals(earlier.instance)
				|| (!this.leaves.isEmpty() && this.outside.isEmpty() && readsTheSame(earlier)))) {
			this.instance = earlier.instance;
		}
		return this;
	}

	/** Arrays and many other types have no useful equals. */
	private boolean readsTheSame(Bound earlier) {
		return this.leaves.size() == earlier.leaves.size() && this.leaves.entrySet().stream().allMatch((leaf) -> {
			Leaf before = earlier.leaves.get(leaf.getKey());
			return before != null && before.resolved().identity().equals(leaf.getValue().resolved().identity());
		}) && values(this.root).equals(values(earlier.root));
	}

	private static Map<String, Object> values(Frame top) {
		Map<String, Object> values = new HashMap<>();
		for (Frame frame : top.all()) {
			if (frame.resolved != null) {
				values.put(frame.key(),
						(frame.result instanceof byte[] bytes) ? ByteBuffer.wrap(bytes) : frame.resolved.identity());
			}
		}
		return values;
	}

	public boolean isAffectedBy(Difference difference) {
		return difference.touches(this.prefix) || this.outside.stream().anyMatch(difference::touches);
	}

	/** Tells whether a key is one of the record's own. */
	public boolean owns(ConfigurationPropertyName key) {
		return KeyPath.follow(this.schema, key).known();
	}

	/** Tells whether a key may be one of the record's own. */
	public boolean mayOwn(String squashedKey) {
		return squashedKey.startsWith(this.prefix);
	}

	/**
	 * Tells whether a key may reach the record through a placeholder, alias or default.
	 */
	public boolean mayRead(String squashedKey) {
		return this.outside.stream().anyMatch((name) -> squashedKey.startsWith(name) || name.startsWith(squashedKey));
	}

	/** Tells whether a key sets something {@code @Fixed}. */
	public boolean isFixed(ConfigurationPropertyName key) {
		return this.fixed.keySet().stream().anyMatch((name) -> name.equals(key) || name.isAncestorOf(key));
	}

	/**
	 * Gives the {@code @Fixed} keys that differ from an earlier bind's.
	 */
	public Set<String> fixedChanges(Bound earlier) {
		Set<String> changes = new TreeSet<>();
		earlier.fixed.forEach((name, before) -> {
			Frame after = this.fixed.get(name);
			if (after != null && !Objects.deepEquals(before.result, after.result)) {
				Map<String, Object> then = values(before);
				Map<String, Object> now = values(after);
				Stream.concat(then.keySet().stream(), now.keySet().stream())
					.filter((key) -> !Objects.equals(then.get(key), now.get(key)))
					.forEach(changes::add);
			}
		});
		return changes;
	}

	/** Gives the values that went into {@code @Fixed} components. */
	public Map<String, Resolved> fixedValues() {
		Map<String, Resolved> values = new LinkedHashMap<>();
		this.leaves.forEach((key, leaf) -> {
			if (isFixed(Names.of(key))) {
				values.put(key, leaf.resolved());
			}
		});
		return values;
	}

	/**
	 * One value that was read.
	 *
	 * @param property the same as Boot describes it
	 */
	public record Leaf(Resolved resolved, @Nullable ConfigurationProperty property) {
	}

}
