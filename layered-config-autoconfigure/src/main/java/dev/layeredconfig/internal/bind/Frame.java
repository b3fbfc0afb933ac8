package dev.layeredconfig.internal.bind;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

import dev.layeredconfig.annotation.Fixed;
import dev.layeredconfig.annotation.OnlyFrom;
import dev.layeredconfig.annotation.Strict;
import dev.layeredconfig.internal.schema.Field;
import dev.layeredconfig.internal.schema.Schema;
import dev.layeredconfig.internal.schema.Shape;
import dev.layeredconfig.internal.stack.Names;
import dev.layeredconfig.internal.stack.Resolved;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.core.ResolvableType;

/**
 * One key that the binder visits, and what became of it. The frames of a bind form a tree
 * like the record's, which is not changed afterwards.
 */
final class Frame {

	final ConfigurationPropertyName name;

	final @Nullable Frame parent;

	/** Null for the root and for elements. */
	final @Nullable Field field;

	final List<Frame> children = new ArrayList<>(0);

	final Set<Detour> detours = EnumSet.noneOf(Detour.class);

	Shape shape;

	/** The name that is read, which an old or default key changes. */
	ConfigurationPropertyName reading;

	Iterable<ConfigurationPropertySource> sources = List.of();

	boolean strict;

	boolean validated;

	boolean fixed;

	@Nullable OnlyFrom onlyFrom;

	/** Nothing is known to be set here, so no rule applies unless a value turns up. */
	boolean probing;

	boolean failed;

	boolean finished;

	@Nullable ConfigurationProperty property;

	@Nullable Resolved resolved;

	@Nullable Object result;

	private @Nullable String key;

	Frame(ConfigurationPropertyName name, Schema schema) {
		this.name = name;
		this.reading = name;
		this.parent = null;
		this.field = null;
		this.shape = schema.root();
		this.validated = schema.validated() != null;
		become(schema.root());
	}

	Frame(Frame parent, ConfigurationPropertyName reading) {
		ConfigurationPropertyName path = reading
			.subName(Math.min(parent.reading.getNumberOfElements(), reading.getNumberOfElements()));
		this.name = (parent.name == parent.reading) ? reading : parent.name.append(path);
		this.reading = reading;
		this.parent = parent;
		this.field = (parent.shape instanceof Shape.Fields record) ? record.at(path) : null;
		this.shape = (this.field != null) ? this.field.shape() : elementOf(parent.shape);
		this.strict = parent.strict;
		this.fixed = parent.fixed;
		this.onlyFrom = parent.onlyFrom;
		this.probing = parent.probing;
		this.validated = parent.validated && (this.field == null || parent.strict || this.field.cascades());
		if (this.field != null) {
			adopt(this.field.component());
		}
		become(this.shape);
		parent.children.add(this);
	}

	private static Shape elementOf(Shape shape) {
		return (shape instanceof Shape.ListOf list) ? list.element() : (shape instanceof Shape.MapOf map) ? map.value()
				: new Shape.Opaque(ResolvableType.forClass(Object.class));
	}

	/** Takes a shape, and the rules that its record declares. */
	void become(Shape next) {
		this.shape = next;
		if (next instanceof Shape.Fields) {
			OnlyFrom own = (this.field != null) ? this.field.annotation(OnlyFrom.class) : null;
			adopt(next.type().toClass());
			this.onlyFrom = (own != null) ? own : this.onlyFrom;
		}
	}

	private void adopt(AnnotatedElement element) {
		this.strict |= element.isAnnotationPresent(Strict.class);
		this.validated |= this.strict;
		this.fixed |= element.isAnnotationPresent(Fixed.class);
		OnlyFrom only = element.getAnnotation(OnlyFrom.class);
		this.onlyFrom = (only != null) ? only : this.onlyFrom;
	}

	/** Gives the field that this is, or is an element of. */
	@Nullable Field holder() {
		boolean element = this.parent != null
				&& (this.parent.shape instanceof Shape.ListOf || this.parent.shape instanceof Shape.MapOf);
		return (element && this.parent != null) ? this.parent.holder() : this.field;
	}

	<A extends Annotation> @Nullable A annotation(Class<A> type) {
		Field holder = holder();
		return (holder != null) ? holder.annotation(type) : null;
	}

	boolean isFixedRoot() {
		return this.fixed && (this.parent == null || !this.parent.fixed);
	}

	@Nullable Frame child(@Nullable Field wanted) {
		return this.children.stream()
			.filter((child) -> child.field == wanted && wanted != null)
			.findFirst()
			.orElse(null);
	}

	/** Gives this frame and all below it, parents first. */
	List<Frame> all() {
		List<Frame> frames = new ArrayList<>(List.of(this));
		for (int i = 0; i < frames.size(); i++) {
			for (Frame child : frames.get(i).children) {
				frames.add(child);
			}
		}
		return frames;
	}

	String key() {
		if (this.key == null) {
			this.key = (this.parent != null)
					? Names.key(this.parent.key(), this.name, this.parent.name.getNumberOfElements())
					: Names.key(this.name);
		}
		return this.key;
	}

	/**
	 * The ways in which a frame can be bound once more, each at most once.
	 */
	enum Detour {

		OPTIONAL, ALIAS, VARIANT, SPREAD, DEFAULT, CREATE

	}

}
