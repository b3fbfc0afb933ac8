package dev.layeredconfig.internal.bind;

import java.lang.reflect.Array;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

import dev.layeredconfig.annotation.ParseWith;
import dev.layeredconfig.internal.convert.RefusedValueException;
import dev.layeredconfig.internal.format.Format;
import dev.layeredconfig.internal.format.JsonTreeParser;
import dev.layeredconfig.internal.format.TreeNode;
import dev.layeredconfig.internal.key.MalformedKey;
import dev.layeredconfig.internal.schema.Shape;
import dev.layeredconfig.internal.stack.Resolved;
import dev.layeredconfig.internal.stack.Source;
import dev.layeredconfig.internal.stack.SourceInfo.Role;
import dev.layeredconfig.internal.written.ExactMapKeys;
import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.Limits;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.core.CollectionFactory;
import org.springframework.util.StringUtils;

/**
 * Binds a record, list or map from one text: JSON, or elements for {@code @ParseWith}
 * between commas.
 */
record CompositeValues(BindTask task, NodeBinder binder) {
	/** Throws the node's value if its text stands for several keys. */
	void bindIfComposite(BindNode node, Bindable<?> target, Resolved whole, String text) {
		List<Entry> parts = node.steps.add(BindNode.Step.SPLIT) ? split(node, whole, text) : null;
		if (parts == null) {
			return;
		}
		Source written = this.task.sources()
			.add(whole.value().source().name(), Role.LAYER, node.reading,
					parts.stream()
						.filter((part) -> !part.key().isEmpty())
						.map((part) -> (whole.secret() ? part.asSecret() : part.asLiteral()).at(whole.value().origin()))
						.toList());
		Source source = ExactMapKeys.forValue(node.reading, node.shape, node.strict, written, node.stack,
				this.task.problems()::add);
		this.task.sources().noteParts(source, whole);
		ConfigurationProperty property = node.property;
		node.sources = withPartsInPlace(node, source);
		SuppliedValue result = (node.shape instanceof Shape.Fields) ? this.binder.create(node)
				: this.binder.bindFrom(node, node.reading, target, node.sources);
		node.resolved = whole;
		node.property = property;
		throw (result.value() == null && !node.failed) ? new SuppliedValue(empty(node.shape)) : result;
	}

	/**
	 * The parts rank where the text did, so that a higher source can still set one of
	 * them.
	 */
	private static List<ConfigurationPropertySource> withPartsInPlace(BindNode node, Source parts) {
		ConfigurationPropertyName name = node.reading.name();
		List<ConfigurationPropertySource> sources = new ArrayList<>();
		for (ConfigurationPropertySource source : node.sources) {
			if (!sources.containsAll(parts.adapters()) && source.getConfigurationProperty(name) != null) {
				sources.addAll(parts.adapters());
			}
			if (!(source instanceof SingleValueConfigurationPropertySource)) {
				sources.add(source.filter((each) -> !each.equals(name)));
			}
		}
		return sources;
	}

	/** Returns the keys that a text stands for, or null if it is one value. */
	private @Nullable List<Entry> split(BindNode node, Resolved whole, String text) {
		String start = text.stripLeading();
		boolean list = node.shape instanceof Shape.ListOf;
		Shape item = list ? node.shape.element() : node.shape;
		if (start.startsWith(list ? "[" : "{")) {
			boolean fromText = item instanceof Shape.Scalar
					|| this.task.customizations().canConvert(item.type().toClass());
			boolean json = list ? !fromText || node.strict || whole.secret()
					: !fromText && !(item instanceof Shape.Opaque) && (this.task.extendsBoot() || !node.hasKeysBelow());
			try {
				if (json) {
					return parseJson(node, whole, text);
				}
			}
			catch (SourceException ex) {
				// A list of IPv6 addresses opens with a bracket too.
				if (!fromText || start.matches("(?s)\\[\\s*\".*")) {
					throw new RefusedValueException("is not valid JSON: " + ex.getMessage());
				}
			}
		}
		return (list && node.annotation(ParseWith.class) != null)
				? elements(List.of(StringUtils.tokenizeToStringArray(text, ","))) : null;
	}

	private List<Entry> parseJson(BindNode node, Resolved whole, String text) {
		Limits limits = node.stack.limits();
		List<Entry> parts = Format.JSON.parse("JSON", text.getBytes(StandardCharsets.UTF_8), limits,
				(warning) -> this.task.problems()
					.warn(MalformedKey.mask(node.key.toString()) + " at " + whole.value().origin() + ": " + warning));
		// An empty key at the top leaves no trace in the parts.
		if (node.strict && node.shape instanceof Shape.MapOf && text.contains("\"\"")
				&& JsonTreeParser.parse(text, limits, false) instanceof TreeNode.Mapping top
				&& top.members().stream().anyMatch((member) -> member.key().isEmpty())) {
			throw new RefusedValueException("has an empty map key; rename it");
		}
		return parts;
	}

	static List<Entry> elements(List<String> texts) {
		return IntStream.range(0, texts.size()).mapToObj((i) -> Entry.of("[" + i + "]", texts.get(i))).toList();
	}

	static Object empty(Shape shape) {
		Class<?> type = shape.type().toClass();
		if (type.isArray()) {
			return Array.newInstance(type.getComponentType(), 0);
		}
		return (shape instanceof Shape.MapOf)
				? CollectionFactory.createMap(type, shape.type().asMap().resolveGeneric(0), 0)
				: CollectionFactory.createCollection(type, shape.type().asCollection().resolveGeneric(0), 0);
	}
}
