package dev.layeredconfig.internal.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

import org.jspecify.annotations.Nullable;

import org.springframework.util.StringUtils;

/**
 * The JSON Schema of one key and the keys below it. Several properties types, and the
 * metadata, may add to it. One that nothing has added to accepts anything.
 */
final class KeySchema {

	private final Map<String, Object> annotations = new LinkedHashMap<>();

	private final Map<String, KeySchema> children = new LinkedHashMap<>();

	private final Map<Object, Map<String, Object>> suggestions = new LinkedHashMap<>();

	private @Nullable Map<String, Object> value;

	private @Nullable KeySchema listElement;

	private Map<String, Object> listSizes = Map.of();

	private @Nullable KeySchema mapValue;

	private @Nullable String deprecation;

	private boolean section;

	private boolean prefix;

	private boolean closed;

	KeySchema at(String key) {
		KeySchema schema = this;
		for (String segment : StringUtils.tokenizeToStringArray(key, ".")) {
			schema = schema.children.computeIfAbsent(segment, (name) -> new KeySchema());
		}
		return schema;
	}

	/** Returns the section of a properties type. It, and those above it, take no text. */
	KeySchema atPrefix(String key) {
		KeySchema schema = this;
		this.prefix = true;
		for (String segment : StringUtils.tokenizeToStringArray(key, ".")) {
			schema = schema.at(segment);
			schema.prefix = true;
		}
		return schema;
	}

	/** Sets a keyword that checks nothing, such as the description, unless it is set. */
	void annotate(String keyword, @Nullable Object content) {
		if (content != null) {
			this.annotations.putIfAbsent(keyword, content);
		}
	}

	void deprecate(String advice) {
		this.deprecation = Objects.requireNonNullElse(this.deprecation, advice);
	}

	/** Offers a value to an editor, and refuses no other. */
	void suggest(Object constant, @Nullable String description) {
		Map<String, Object> suggestion = new LinkedHashMap<>(Map.of("const", constant));
		if (description != null) {
			suggestion.put("description", description);
		}
		this.suggestions.putIfAbsent(constant, suggestion);
	}

	/** Offers a key of this map to an editor. */
	void suggestKey(String name, @Nullable String description) {
		if (this.mapValue != null && name.matches("[\\w-]+") && !this.children.containsKey(name)) {
			KeySchema entry = at(name);
			entry.annotate("description", description);
			entry.setValue(this.mapValue.asEntry());
		}
	}

	/** Sets what the key itself may hold; null for anything. */
	void setValue(@Nullable Map<String, Object> schema) {
		this.value = schema;
	}

	/**
	 * Makes this an object's section, for which one text, such as JSON, may also stand.
	 */
	void asSection() {
		this.section = true;
	}

	/** Makes this a list, and returns its elements' schema. */
	KeySchema asList(Map<String, Object> sizes) {
		this.listElement = Objects.requireNonNullElseGet(this.listElement, KeySchema::new);
		this.listSizes = sizes;
		return this.listElement;
	}

	/** Makes this a map, and returns its values' schema. */
	KeySchema asMap() {
		this.mapValue = Objects.requireNonNullElseGet(this.mapValue, KeySchema::new);
		return this.mapValue;
	}

	/** Returns the schema of a list's elements or a map's values, or else this one. */
	KeySchema element() {
		return (this.listElement != null) ? this.listElement : Objects.requireNonNullElse(this.mapValue, this);
	}

	/** Refuses the keys below this one that are not known. */
	void close() {
		this.closed = true;
	}

	/** Makes room for a prefix that some other class owns. */
	void allow(String prefix) {
		String[] parts = prefix.split("\\.", 2);
		KeySchema child = this.closed ? at(parts[0]) : this.children.get(parts[0]);
		if (child != null && parts.length > 1) {
			child.allow(parts[1]);
		}
		else if (child != null) {
			child.closed = false;
		}
	}

	Map<String, Object> toMap() {
		Map<String, Object> schema = new LinkedHashMap<>(this.annotations);
		// A removed key may have become a section, as logging.file has.
		if (this.deprecation != null
				&& this.children.values().stream().allMatch((child) -> child.deprecation != null)) {
			schema.merge("description", this.deprecation, (description, advice) -> advice + " " + description);
			schema.put("deprecated", true);
		}
		else if (this.deprecation != null) {
			schema.clear();
		}
		List<Map<String, Object>> alternatives = alternatives();
		alternatives.addAll(0, this.suggestions.values());
		schema.putAll((alternatives.size() == 1) ? alternatives.get(0) : ValueSchema.anyOf(alternatives));
		return schema;
	}

	private List<Map<String, Object>> alternatives() {
		List<Map<String, Object>> alternatives = new ArrayList<>();
		if (this.listElement != null) {
			Map<String, Object> array = ValueSchema.type("array", this.listSizes);
			array.put("items", this.listElement.toMap());
			// One text may stand for a whole list, and indexes may be written as keys.
			alternatives.addAll(List.of(array, section(), ValueSchema.TEXT));
		}
		else if (this.prefix && this.value == null && this.mapValue == null) {
			// Tools find a type's keys at properties.<prefix>.properties.
			Map<String, Object> keys = section();
			keys.put("type", List.of("object", "null"));
			alternatives.add(keys);
		}
		else if (this.mapValue != null || this.section || !this.children.isEmpty()) {
			alternatives.add(section());
			alternatives.add(Objects.requireNonNullElse(this.value,
					this.section ? ValueSchema.TEXT : Map.of("not", ValueSchema.type("object"))));
		}
		else {
			alternatives.add(Objects.requireNonNullElse(this.value, Map.of()));
		}
		return alternatives;
	}

	private Map<String, Object> section() {
		Map<String, Object> section = ValueSchema.type("object", Map.of());
		if (!this.children.isEmpty()) {
			Map<String, Object> properties = new LinkedHashMap<>();
			this.children.forEach((name, child) -> properties.put(name, child.toMap()));
			section.put("properties", properties);
		}
		if (this.mapValue != null) {
			if (!this.mapValue.children.isEmpty()) {
				// A dotted key leads into an entry, and is not the entry.
				section.put("patternProperties", Map.of("^[^\\[].*[.\\[]|\\].", true));
			}
			section.put("additionalProperties", this.mapValue.asEntry());
		}
		else if (this.closed) {
			section.put("patternProperties", Map.of(ValuePatterns.otherSpellings(this.children.keySet()), true));
			section.put("additionalProperties", false);
		}
		return section;
	}

	/**
	 * Returns this as the value of a map, where the key of a plain value may span levels.
	 */
	private Map<String, Object> asEntry() {
		return (this.children.isEmpty() && this.listElement == null && this.mapValue == null)
				? ValueSchema.anyOf(List.of(toMap(), ValueSchema.type("object"), ValueSchema.type("array"))) : toMap();
	}

}
