package dev.layeredconfig.internal.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.layeredconfig.Explanation;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.schema.Metadata;
import dev.layeredconfig.internal.schema.PropertiesTypes;
import dev.layeredconfig.internal.schema.Schema;
import dev.layeredconfig.internal.schema.Shape.Field;
import dev.layeredconfig.internal.secrecy.Credentials;
import dev.layeredconfig.internal.secrecy.SecretTexts;
import org.jspecify.annotations.Nullable;

import org.springframework.util.StringUtils;

/**
 * Describes keys from the application's properties types, or else from the class path's
 * metadata, and puts each into a group.
 */
public final class KeyDescriptions {

	private static final Set<String> FRAMEWORK_PREFIXES = Set.of("spring", "server", "management", "logging", "info",
			"local", "layeredconfig");

	private static final Set<String> LARGE_PREFIXES = Set.of("spring", "management");

	private final PropertiesTypes types;

	private final Set<String> ownPrefixes;

	/** A record that is used in several places gives each of its fields several rows. */
	private final Map<Field, List<PlacedRow>> rows = new IdentityHashMap<>();

	private final Map<Key, Metadata.Property> properties = new HashMap<>();

	/**
	 * Reads the descriptions.
	 * @param manual documents the application's own types
	 */
	public KeyDescriptions(Manual manual, PropertiesTypes types) {
		this.types = types;
		this.ownPrefixes = manual.records()
			.stream()
			.map(Schema::prefix)
			.filter((prefix) -> !prefix.isEmpty())
			.map((prefix) -> prefix.word(0))
			.collect(Collectors.toSet());
		manual.records()
			.stream()
			.flatMap((schema) -> schema.keys().stream())
			.forEach((place) -> this.rows.computeIfAbsent(place.field(), (field) -> new ArrayList<>())
				.add(PlacedRow.of(manual.row(place))));
		manual.descriptions()
			.metadata()
			.properties()
			.forEach((property) -> this.properties.putIfAbsent(Key.of(property.name()), property));
	}

	public KeyDescription of(Explanation explanation) {
		Key key = Key.of(explanation.key());
		Manual.Row row = rowOf(key);
		if (row != null) {
			List<String> constraints = Stream.concat(requirement(row.required()), row.constraints().stream()).toList();
			return new KeyDescription(groupOf(key), rankOf(key),
					StringUtils.hasText(row.description()) ? row.description() : null, row.type(), null, constraints);
		}
		Metadata.Property property = propertyAtOrAbove(key);
		if (property == null) {
			return new KeyDescription(groupOf(key), rankOf(key), null, null, null, List.of());
		}
		return new KeyDescription(groupOf(key), rankOf(key), property.description(),
				(property.type() != null) ? Manual.withoutPackages(property.type()) : null,
				defaultOf(property, explanation.secret()), List.of());
	}

	private Manual.@Nullable Row rowOf(Key key) {
		return this.rows.getOrDefault(this.types.field(key), List.of())
			.stream()
			.max(Comparator.comparingInt((each) -> each.segmentsSharedWith(key)))
			.map(PlacedRow::row)
			.orElse(null);
	}

	private static Stream<String> requirement(String required) {
		return switch (required) {
			case "no" -> Stream.empty();
			case "yes" -> Stream.of("required");
			default -> Stream.of("required " + required);
		};
	}

	/** An entry of a map or list is described by that map or list. */
	private Metadata.@Nullable Property propertyAtOrAbove(Key key) {
		for (int size = key.size(); size > 0; size--) {
			Metadata.Property property = this.properties.get(key.slice(0, size));
			if (property != null) {
				return (size == key.size() || String.valueOf(property.type()).matches("java\\.util\\..*|.*\\[]"))
						? property : null;
			}
		}
		return null;
	}

	private static @Nullable String defaultOf(Metadata.Property property, boolean secret) {
		Object value = property.defaultValue();
		if (value == null) {
			return null;
		}
		boolean mayBeAPassword = value instanceof String && Credentials.isNamedLikeOne(property.name());
		return (secret || mayBeAPassword) ? SecretTexts.MASK
				: Credentials.withoutUrlPassword((value instanceof List<?> list)
						? StringUtils.collectionToCommaDelimitedString(list) : value.toString());
	}

	private static String groupOf(Key key) {
		int size = (key.size() > 2 && LARGE_PREFIXES.contains(key.word(0))) ? 2 : 1;
		return (key.size() > 1) ? key.slice(0, size).toString() : "no prefix";
	}

	private int rankOf(Key key) {
		if (key.size() <= 1) {
			return 3;
		}
		return FRAMEWORK_PREFIXES.contains(key.word(0)) ? 2 : this.ownPrefixes.contains(key.word(0)) ? 0 : 1;
	}

	/**
	 * A row with its key parsed.
	 *
	 * @param pattern has a number where any index or map key may stand
	 */
	private record PlacedRow(Key pattern, Manual.Row row) {

		static PlacedRow of(Manual.Row row) {
			return new PlacedRow(Key.of(row.key().replace(".<key>", "[0]")), row);
		}

		int segmentsSharedWith(Key key) {
			int shared = 0;
			while (shared < Math.min(this.pattern.size(), key.size())
					&& (this.pattern.isNumber(shared) || this.pattern.word(shared).equals(key.word(shared)))) {
				shared++;
			}
			return shared;
		}

	}

	/**
	 * What is known about a key, apart from its values.
	 *
	 * @param group the prefix under which it is listed
	 * @param rank orders the groups: the application's properties types, other prefixes,
	 * Boot's and this library's, and last the keys with no prefix
	 * @param defaultValue the metadata's; null for the application's own types, whose
	 * default is in the {@link Explanation}
	 */
	public record KeyDescription(String group, int rank, @Nullable String description, @Nullable String type,
			@Nullable String defaultValue, List<String> constraints) {

		public KeyDescription withDefault(@Nullable String other) {
			return new KeyDescription(this.group, this.rank, this.description, this.type, other, this.constraints);
		}

	}

}
