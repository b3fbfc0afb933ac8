package dev.layeredconfig.internal.bind;

import java.lang.annotation.Annotation;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

import dev.layeredconfig.annotation.Fixed;
import dev.layeredconfig.annotation.OnlyFrom;
import dev.layeredconfig.annotation.Strict;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.schema.OurAnnotations;
import dev.layeredconfig.internal.schema.Schema;
import dev.layeredconfig.internal.schema.Shape;
import dev.layeredconfig.internal.schema.Shape.Field;
import dev.layeredconfig.internal.stack.Resolved;
import dev.layeredconfig.internal.stack.Stack;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertyState;
import org.springframework.core.ResolvableType;

/**
 * One key that the binder visits, and what became of it. The nodes of a bind form a tree
 * like the type's.
 */
public final class BindNode {

	final Key key;

	final @Nullable BindNode parent;

	/** Null for the root and for elements. */
	final @Nullable Field field;

	final List<BindNode> children = new ArrayList<>(0);

	/** The steps that were taken for this node. Each is taken at most once. */
	final Set<Step> steps = EnumSet.noneOf(Step.class);

	Shape shape;

	/**
	 * The key that is read. It differs from the own key under an old name or a default's
	 * key.
	 */
	Key reading;

	/** Where other keys are looked for. */
	Stack stack;

	List<ConfigurationPropertySource> sources = List.of();

	boolean strict;

	boolean validated;

	boolean fixed;

	@Nullable OnlyFrom onlyFrom;

	/**
	 * No source lists a key here, so no rule applies unless a value turns up all the
	 * same.
	 */
	boolean tentative;

	boolean failed;

	boolean finished;

	@Nullable ConfigurationProperty property;

	@Nullable Resolved resolved;

	@Nullable Object result;

	/** What its object holds for it when no key sets it, if that is known. */
	@Nullable Object initial;

	/** Whether its object has a value for it, or may have, although no key sets it. */
	boolean preset;

	BindNode(Schema schema, Stack stack) {
		this.key = schema.prefix();
		this.reading = this.key;
		this.parent = null;
		this.field = null;
		this.shape = schema.root();
		this.stack = stack;
		this.validated = schema.validated() != null;
		become(schema.root());
	}

	BindNode(BindNode parent, Key reading) {
		Key path = reading.from(parent.reading.size());
		this.key = (parent.key == parent.reading) ? reading : parent.key.append(path);
		this.reading = reading;
		this.parent = parent;
		this.field = (parent.shape instanceof Shape.Fields record) ? record.at(path) : null;
		this.shape = (this.field != null) ? this.field.shape() : parent.shape.isAggregate() ? parent.shape.element()
				: new Shape.Opaque(ResolvableType.forClass(Object.class));
		this.stack = parent.stack;
		this.strict = parent.strict;
		this.fixed = parent.fixed;
		this.onlyFrom = parent.onlyFrom;
		this.tentative = parent.tentative;
		this.validated = parent.validated && (this.field == null || parent.strict || this.field.cascades());
		if (this.field != null) {
			this.preset = this.field.initialized();
			takeRulesOf(this.field.annotation(Fixed.class), this.field.annotation(OnlyFrom.class));
		}
		become(this.shape);
		parent.children.add(this);
	}

	/** Takes a shape, and the rules that its class declares. */
	void become(Shape next) {
		this.shape = next;
		if (next instanceof Shape.Fields object) {
			this.strict |= object.annotation(Strict.class) != null;
			this.validated |= this.strict;
			OnlyFrom own = (this.field != null) ? this.field.annotation(OnlyFrom.class) : null;
			takeRulesOf(object.annotation(Fixed.class), (own != null) ? own : object.annotation(OnlyFrom.class));
		}
	}

	private void takeRulesOf(@Nullable Fixed fixedBy, @Nullable OnlyFrom only) {
		this.fixed |= fixedBy != null;
		this.onlyFrom = (only != null) ? only : this.onlyFrom;
	}

	/** Tells whether {@link #value} is final. An unread default might be anything. */
	boolean isKnown() {
		return value() != null || !this.preset;
	}

	/** Returns what was bound, or else what its object holds for it. */
	@Nullable Object value() {
		return (this.result != null) ? this.result : this.initial;
	}

	/**
	 * Returns the map that this is an entry of. Boot binds the keys below a map's
	 * {@code Object} as a further map.
	 */
	Shape.@Nullable MapOf owningMap() {
		if (this.parent == null) {
			return null;
		}
		return (this.parent.shape instanceof Shape.MapOf map) ? map
				: (this.parent.shape.type().toClass() == Object.class) ? this.parent.owningMap() : null;
	}

	/** Returns the field that this is, or is an element of. */
	@Nullable Field holder() {
		return (this.parent != null && this.parent.shape.isAggregate()) ? this.parent.holder() : this.field;
	}

	<A extends Annotation> @Nullable A annotation(Class<A> type) {
		Field holder = holder();
		return (holder != null) ? holder.annotation(type) : null;
	}

	boolean hasKeysBelow() {
		for (ConfigurationPropertySource source : this.sources) {
			if (source.containsDescendantOf(this.reading.name()) == ConfigurationPropertyState.PRESENT) {
				return true;
			}
		}
		return false;
	}

	/**
	 * Tells whether it was made from one value. Such a list still has children, where
	 * Boot looked for elements in higher sources.
	 */
	boolean isOneValue() {
		return this.resolved != null && (this.children.isEmpty()
				|| this.children.stream().allMatch((child) -> child.resolved == null && child.result == null));
	}

	boolean isSetTo(String text) {
		return this.resolved != null && text.equals(this.resolved.text());
	}

	/** Tells whether an annotation of ours has a say in its value. */
	public boolean hasRulesOfOurs() {
		return this.fixed || this.onlyFrom != null || (this.field != null
				&& this.field.declaration().annotations().stream().anyMatch(OurAnnotations::isOurs));
	}

	public boolean isRoot() {
		return this.parent == null;
	}

	/** Tells whether this is the outermost node of something {@code @Fixed}. */
	public boolean isFixedRoot() {
		return this.fixed && (this.parent == null || !this.parent.fixed);
	}

	/**
	 * Tells whether an object around this node may come and go: an element, a variant, or
	 * an optional record.
	 */
	public boolean isInRemovableObject() {
		return this.parent != null && (this.parent.shape.isAggregate() || this.parent.steps.contains(Step.VARIANT)
				|| (this.parent.field != null && this.parent.field.mayBeAbsent()) || this.parent.isInRemovableObject());
	}

	/** Returns the types of the objects around this node. */
	public List<Class<?>> owners() {
		return Stream.iterate(this, Objects::nonNull, (node) -> node.parent)
			.skip(1)
			.<Class<?>>map((node) -> node.shape.type().toClass())
			.toList();
	}

	public @Nullable BindNode child(@Nullable Field wanted) {
		return this.children.stream()
			.filter((child) -> child.field == wanted && wanted != null)
			.findFirst()
			.orElse(null);
	}

	/** Returns this node and all below it, parents first. */
	public List<BindNode> all() {
		List<BindNode> nodes = new ArrayList<>(List.of(this));
		for (int i = 0; i < nodes.size(); i++) {
			nodes.addAll(nodes.get(i).children);
		}
		return nodes;
	}

	/** Returns what the checks after binding need to know of this node. */
	public Outcome outcome() {
		return new Outcome(this.key, this.field, this.shape, this.children, this.resolved, this.property, this.result,
				this.preset, this.failed, this.strict && !this.tentative, this.validated && !this.tentative);
	}

	/**
	 * A finished node.
	 *
	 * @param resolved the value that was read, if it was one value
	 * @param property the same value as Boot describes it
	 * @param result the object that was made; null if it is unset or failed
	 * @param preset whether its object may have a value for it that no key sets
	 */
	public record Outcome(Key key, @Nullable Field field, Shape shape, List<BindNode> children,
			@Nullable Resolved resolved, @Nullable ConfigurationProperty property, @Nullable Object result,
			boolean preset, boolean failed, boolean strict, boolean validated) {
	}

	/** The reasons for binding a node once more, in another way. */
	enum Step {

		HOLD, OPTIONAL, ALIAS, VARIANT, RECURSION, SPLIT, DEFAULT, CREATE

	}

}
