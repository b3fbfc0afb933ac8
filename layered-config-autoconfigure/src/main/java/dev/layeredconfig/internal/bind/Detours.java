package dev.layeredconfig.internal.bind;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

import dev.layeredconfig.annotation.ParseWith;
import dev.layeredconfig.internal.format.Format;
import dev.layeredconfig.internal.schema.Field;
import dev.layeredconfig.internal.schema.Shape;
import dev.layeredconfig.internal.stack.Level;
import dev.layeredconfig.internal.stack.Names;
import dev.layeredconfig.internal.stack.Resolved;
import dev.layeredconfig.internal.stack.Stack;
import dev.layeredconfig.internal.stack.Value;
import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.BeanUtils;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertyState;
import org.springframework.core.CollectionFactory;
import org.springframework.core.ResolvableType;
import org.springframework.util.StringUtils;

/**
 * The places where a bind leaves Boot's way: other names for a key, defaults, sealed
 * types, JSON and parsers. Each ends by throwing the value as {@link Supplied}.
 */
final class Detours {

	private final Walk walk;

	private final Stack stack;

	private final Findings findings;

	private final Tools tools;

	private final Fallbacks fallbacks;

	private final boolean annotated;

	private final Map<Object, Level> levels = new IdentityHashMap<>();

	Detours(Walk walk, Binding.Task task) {
		this.walk = walk;
		this.stack = task.stack();
		this.findings = task.findings();
		this.tools = task.tools();
		this.annotated = task.schema().annotated();
		this.fallbacks = new Fallbacks(task);
	}

	/** Tells whether we may give a value where Boot would silently give another. */
	boolean extended() {
		return this.annotated || this.stack.configured();
	}

	/** Gives the levels that values were spread into. */
	List<Level> spread() {
		return this.levels.values().stream().filter((level) -> level.role() != Level.Role.DEFAULTS).toList();
	}

	Set<String> asked() {
		return this.fallbacks.asked();
	}

	Value valueOf(ConfigurationPropertySource source, ConfigurationProperty property) {
		if (source instanceof Pinned pinned) {
			return pinned.value();
		}
		Level level = this.levels.getOrDefault(source.getUnderlyingSource(), this.stack.levelOf(source));
		return Objects.requireNonNull(level).value(property);
	}

	private static boolean isSet(Frame frame) {
		return StreamSupport.stream(frame.sources.spliterator(), false)
			.anyMatch((source) -> Level.holds(source, frame.reading));
	}

	private static boolean hasKeysBelow(Frame frame) {
		return StreamSupport.stream(frame.sources.spliterator(), false)
			.anyMatch((source) -> source.containsDescendantOf(frame.reading) == ConfigurationPropertyState.PRESENT);
	}

	void beforeReading(Frame frame, Bindable<?> target) {
		Field field = frame.field;
		if (frame.probing || frame.parent == null || !extended()) {
			return;
		}
		if (field != null && field.isOptionalType() && (this.annotated || hasKeysBelow(frame))
				&& frame.detours.add(Frame.Detour.OPTIONAL)) {
			Object inner = this.walk.bindAs(frame, frame.reading, retype(target, frame.shape), frame.sources, false);
			throw new Supplied(Optional.ofNullable(inner));
		}
		Fallbacks.Place alias = (field != null && this.annotated && frame.detours.add(Frame.Detour.ALIAS))
				? this.fallbacks.alias(frame, field) : null;
		if (alias != null) {
			throw bindFrom(frame, target, alias);
		}
		if (frame.shape instanceof Shape.Variants variants && hasKeysBelow(frame)
				&& frame.detours.add(Frame.Detour.VARIANT)) {
			chooseVariant(frame, variants);
		}
		frame.probing = this.annotated && frame.shape instanceof Shape.Fields && !isSet(frame)
				&& !frame.detours.contains(Frame.Detour.CREATE);
	}

	private static Bindable<?> retype(Bindable<?> target, Shape shape) {
		return Bindable.of(shape.type()).withAnnotations(target.getAnnotations());
	}

	private Supplied bindFrom(Frame frame, Bindable<?> target, Fallbacks.Place place) {
		if (place.value() != null) {
			return new Supplied(
					this.walk.bindAs(frame, frame.name, target, List.of(new Pinned(frame.name, place.value())), false));
		}
		return new Supplied(this.walk.bindAs(frame, place.name(), target, place.sources(), false));
	}

	private void chooseVariant(Frame frame, Shape.Variants variants) {
		ConfigurationPropertyName key = frame.reading.append(Shape.Variants.KEY);
		Frame choice = new Frame(frame, key);
		choice.shape = new Shape.Scalar(ResolvableType.forClass(String.class));
		Object word = this.walk.bindAs(choice, key, Bindable.of(String.class), frame.sources, false);
		String allowed = "one of " + String.join(", ", variants.byName().keySet());
		for (Map.Entry<String, Shape.Fields> variant : variants.byName().entrySet()) {
			if (word != null && Names.squash(variant.getKey()).equals(Names.squash(word.toString()))) {
				frame.become(variant.getValue());
				Supplied made = create(frame);
				frame.children.add(choice);
				throw made;
			}
		}
		if (word == null && !choice.failed) {
			this.findings.missing(choice, "required, but not set; it must be " + allowed);
		}
		else if (word != null) {
			this.findings.invalid(choice, "must be " + allowed);
		}
		frame.failed = true;
		throw new Supplied(null);
	}

	private Supplied create(Frame frame) {
		frame.detours.add(Frame.Detour.CREATE);
		frame.probing = false;
		if (frame.shape instanceof Shape.Fields record && record.fields().isEmpty()) {
			return new Supplied(BeanUtils.instantiateClass(record.type().toClass()));
		}
		return new Supplied(this.walk.bindAs(frame, frame.reading,
				Bindable.of(frame.shape.type()).withBindRestrictions(Bindable.BindRestriction.NO_DIRECT_PROPERTY),
				frame.sources, true));
	}

	void afterReading(Frame frame, Bindable<?> target) {
		Resolved resolved = frame.resolved;
		if (resolved == null || frame.probing
				|| (resolved.content() != null && !(resolved.content() instanceof CharSequence))) {
			return;
		}
		String text = resolved.text();
		if (this.annotated && frame.shape instanceof Shape.Fields && "".equals(text)) {
			// This is how YAML gives a section with nothing in it.
			if (!hasKeysBelow(frame)) {
				fallBack(frame, target);
				throw new Supplied(null);
			}
			throw create(frame);
		}
		Parsers.Parser parser = Parsers.find(frame, resolved, this.tools);
		if (parser != null) {
			throw new Supplied(parser.parse());
		}
		List<Entry> parts = (text != null && frame.detours.add(Frame.Detour.SPREAD)) ? parts(frame, resolved, text)
				: null;
		if (parts != null) {
			throw spread(frame, target, resolved, parts);
		}
	}

	/** Gives the keys that one text stands for, or null if it is one value. */
	private @Nullable List<Entry> parts(Frame frame, Resolved resolved, String text) {
		String start = text.stripLeading();
		Shape element = (frame.shape instanceof Shape.ListOf list) ? list.element() : frame.shape;
		boolean list = element != frame.shape;
		boolean commas = list && (element instanceof Shape.Scalar || this.tools.canConvert(element.type().toClass()));
		boolean json = list ? start.startsWith("[") && (!commas || frame.strict || this.stack.isSecret(resolved))
				: start.startsWith("{") && !(element instanceof Shape.Scalar || element instanceof Shape.Opaque)
						&& !this.tools.canConvert(element.type().toClass()) && (extended() || !hasKeysBelow(frame));
		try {
			if (json) {
				return Format.JSON.parse("", text.getBytes(StandardCharsets.UTF_8),
						this.stack.settings().limits().forReading());
			}
		}
		catch (SourceException ex) {
			// A list of IPv6 addresses opens with a bracket too.
			if (!commas || start.matches("(?s)\\[\\s*\".*")) {
				throw new Parsers.Refusal("is not valid JSON: " + ex.getMessage());
			}
		}
		return (list && frame.annotation(ParseWith.class) != null)
				? indexed(List.of(StringUtils.tokenizeToStringArray(text, ","))) : null;
	}

	private static List<Entry> indexed(List<String> texts) {
		return IntStream.range(0, texts.size()).mapToObj((i) -> Entry.of("[" + i + "]", texts.get(i))).toList();
	}

	private Supplied spread(Frame frame, Bindable<?> target, Resolved whole, List<Entry> parts) {
		ConfigurationPropertyName name = frame.reading;
		boolean secret = this.stack.isSecret(whole);
		Level level = level(whole.value().level().name(), Level.Role.LAYER, name,
				parts.stream()
					.filter((part) -> !part.key().isEmpty())
					.map((part) -> (secret ? part.asSecret() : part.asLiteral()).at(whole.value().origin()))
					.toList());
		if (level.keys().stream().anyMatch(this.stack.records()::isSecret)) {
			whole.values().forEach((value) -> this.stack.records().markSecret(value.key()));
		}
		List<ConfigurationPropertySource> sources = new ArrayList<>();
		for (ConfigurationPropertySource source : frame.sources) {
			if (!sources.containsAll(level.adapters()) && source.getConfigurationProperty(name) != null) {
				sources.addAll(level.adapters());
			}
			if (!(source instanceof Pinned)) {
				sources.add(source.filter((each) -> !each.equals(name)));
			}
		}
		this.findings.spread(level, whole);
		ConfigurationProperty property = frame.property;
		frame.sources = sources;
		Supplied result = (frame.shape instanceof Shape.Fields) ? create(frame)
				: new Supplied(this.walk.bindAs(frame, name, target, sources, false));
		frame.resolved = whole;
		frame.property = property;
		return (result.value() == null && !frame.failed) ? new Supplied(empty(frame.shape)) : result;
	}

	private Level level(String levelName, Level.Role role, ConfigurationPropertyName at, List<Entry> entries) {
		String mount = Names.key(at);
		Level level = Level.of(levelName, role,
				entries.stream().map((entry) -> entry.withKey(Names.join(mount, entry.key()))).toList());
		level.adapters().forEach((adapter) -> this.levels.put(adapter.getUnderlyingSource(), level));
		return level;
	}

	void afterBinding(Frame frame, Bindable<?> target, @Nullable Object result) {
		if (frame.probing && frame.parent != null && !frame.parent.probing) {
			if (frame.all().stream().anyMatch((below) -> below.resolved != null)) {
				throw create(frame);
			}
			frame.children.clear();
			fallBack(frame, target);
			throw new Supplied(null);
		}
		if (result == null && this.annotated && !frame.probing && !frame.failed) {
			fallBack(frame, target);
		}
	}

	/** Deals with a field that nothing sets. */
	private void fallBack(Frame frame, Bindable<?> target) {
		Field field = frame.field;
		if (field == null || frame.detours.contains(Frame.Detour.CREATE)) {
			return;
		}
		frame.probing = false;
		List<String> defaults = Objects.requireNonNullElse(field.defaults(), List.of());
		if (frame.detours.add(Frame.Detour.DEFAULT)) {
			Fallbacks.Place other = this.fallbacks.defaultFrom(frame, field);
			if (other != null) {
				throw bindFrom(frame, target, other);
			}
			if (!defaults.isEmpty()) {
				boolean list = frame.shape instanceof Shape.ListOf;
				Level level = level(Level.DEFAULT, Level.Role.DEFAULTS, frame.name,
						list ? indexed(defaults) : List.of(Entry.of("", String.join(",", defaults))));
				throw new Supplied(this.walk.bindAs(frame, frame.name, target, level.adapters(), false));
			}
		}
		boolean demanded = frame.parent != null && frame.parent.strict && !field.mayBeAbsent() && defaults.isEmpty();
		boolean wanted = demanded || (field.defaults() != null && defaults.isEmpty() && !field.isOptionalType());
		if (frame.shape instanceof Shape.Fields record && !nestsItself(frame)
				&& (wanted || this.fallbacks.anyAliasSet(frame.name, record, new HashSet<>()))) {
			throw create(frame);
		}
		if (wanted && (frame.shape instanceof Shape.ListOf || frame.shape instanceof Shape.MapOf)) {
			throw new Supplied(empty(frame.shape));
		}
		if (demanded && field.defaults() == null) {
			this.findings.missing(frame, "required, but not set" + ((frame.shape instanceof Shape.Variants variants)
					? "; start with its type, one of " + String.join(", ", variants.byName().keySet()) : ""));
			frame.failed = true;
		}
	}

	private static boolean nestsItself(Frame frame) {
		return Stream.iterate(frame.parent, Objects::nonNull, (above) -> above.parent)
			.anyMatch((above) -> above.shape == frame.shape);
	}

	private static Object empty(Shape shape) {
		Class<?> type = shape.type().toClass();
		if (type.isArray()) {
			return java.lang.reflect.Array.newInstance(type.getComponentType(), 0);
		}
		return (shape instanceof Shape.MapOf)
				? CollectionFactory.createMap(type, shape.type().asMap().resolveGeneric(0), 0)
				: CollectionFactory.createCollection(type, shape.type().asCollection().resolveGeneric(0), 0);
	}

}
