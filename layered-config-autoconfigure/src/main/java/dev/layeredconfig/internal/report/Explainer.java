package dev.layeredconfig.internal.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

import dev.layeredconfig.Explanation;
import dev.layeredconfig.annotation.DefaultFrom;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.key.MalformedKey;
import dev.layeredconfig.internal.pipeline.Configuration;
import dev.layeredconfig.internal.schema.InitialValues;
import dev.layeredconfig.internal.schema.PropertiesTypes;
import dev.layeredconfig.internal.schema.Shape;
import dev.layeredconfig.internal.schema.Shape.Field;
import dev.layeredconfig.internal.secrecy.Credentials;
import dev.layeredconfig.internal.secrecy.SecretTexts;
import dev.layeredconfig.internal.stack.Layer;
import dev.layeredconfig.internal.stack.Redaction;
import dev.layeredconfig.internal.stack.Resolved;
import dev.layeredconfig.internal.stack.Source;
import dev.layeredconfig.internal.stack.SourceInfo;
import dev.layeredconfig.internal.stack.SourceInfo.Role;
import dev.layeredconfig.internal.stack.Stack;
import org.jspecify.annotations.Nullable;

/** Says where a configuration's values came from. All that it returns is masked. */
public final class Explainer {

	private final Configuration configuration;

	private final Stack stack;

	private final PropertiesTypes types;

	private final Map<Key, Resolved> readByRecords = new HashMap<>();

	public Explainer(Configuration configuration, PropertiesTypes types) {
		this.configuration = configuration;
		this.stack = configuration.stack();
		this.types = types;
		configuration.leaves().forEach((leaf) -> this.readByRecords.put(leaf.key(), leaf.resolved()));
	}

	/**
	 * Returns every source, highest first, including optional layers that were not found.
	 */
	public List<SourceSummary> layers() {
		List<SourceSummary> summaries = new ArrayList<>();
		for (Source source : this.stack.sources()) {
			Layer layer = source.layer();
			summaries.add(new SourceSummary(summaries.size() + 1, nameOf(source.info()),
					((layer != null) ? layer.status() : Layer.Status.LOADED).toString(), source.contents().size(),
					(layer != null) ? layer.millis() : null));
		}
		return summaries;
	}

	private String nameOf(SourceInfo source) {
		return Credentials.withoutUrlPassword(this.configuration.redaction().texts().mask(source.name()));
	}

	/**
	 * Explains the keys at or below a prefix, sorted. Without a prefix, variables and
	 * system properties that nothing else knows of are left out.
	 */
	public List<Explanation> explainAll(String prefix) {
		Key root = Key.of(prefix);
		return keys(!root.isEmpty()).stream()
			.filter((key) -> key.isAtOrBelow(root))
			.map(Key::toString)
			.map(this::explain)
			.toList();
	}

	List<Key> keys(boolean withVariables) {
		Set<Key> keys = new HashSet<>(this.readByRecords.keySet());
		this.types.records()
			.stream()
			.flatMap((schema) -> schema.keys().stream())
			.filter((place) -> place.concrete() && place.variant() == null
					&& (place.field().shape() instanceof Shape.Scalar || place.field().defaults() != null))
			.map((place) -> Key.of(place.key()))
			.filter((key) -> !this.stack.holds(key))
			.forEach(keys::add);
		// The lowest first, since files spell keys better than variables do.
		for (int i = this.stack.sources().size() - 1; i >= 0; i--) {
			Source source = this.stack.sources().get(i);
			if (withVariables || !(source.info().variables() || source.role() == Role.SYSTEM_PROPERTIES)) {
				source.contents()
					.keySet()
					.stream()
					.map(source::keyOf)
					.filter((key) -> !key.isEmpty())
					.forEach(keys::add);
			}
		}
		return keys.stream().sorted(Comparator.comparing(Key::toString)).toList();
	}

	public Explanation explain(String name) {
		Key key = Key.of(name);
		Redaction redaction = this.configuration.redaction();
		Resolved winner = winner(key);
		List<Resolved> losers = this.stack.findAll(key)
			.stream()
			.filter((value) -> winner == null || value.source() != winner.value().source())
			.map(this.stack::resolve)
			.toList();
		Field field = fieldAt(key);
		MalformedKey malformed = malformed(name, Stream.concat(Stream.ofNullable(winner), losers.stream()));
		// What was read as the value of such a key may be the rest of the secret.
		boolean secret = (malformed != null && malformed.kind() != MalformedKey.Kind.MAP_KEY) || redaction.isSecret(key)
				|| Stream.concat(Stream.ofNullable(winner), losers.stream())
					.anyMatch((each) -> redaction.masks(key, each));
		String fallback = (field != null) ? defaultOf(field, secret || Credentials.isNamedLikeOne(name)) : null;
		Function<Resolved, Explanation.Candidate> candidate = (resolved) -> new Explanation.Candidate(
				nameOf(resolved.value().source()), resolved.value().origin(),
				secret ? SecretTexts.MASK : redaction.show(key, resolved));
		return new Explanation((malformed != null) ? malformed.shown() : name,
				(winner != null) ? candidate.apply(winner)
						: (fallback != null)
								? new Explanation.Candidate(Source.DEFAULT, Source.DEFAULT, fallback) : null,
				losers.stream().map(candidate).toList(),
				Stream.ofNullable(winner)
					.flatMap((resolved) -> resolved.trail().stream())
					.map((hop) -> new Explanation.Step(redaction.texts().mask(hop.expression()), hop.value().origin()))
					.toList(),
				fallback, secret);
	}

	/** A record's map may have dropped the colon, so each source's spelling is tried. */
	private @Nullable MalformedKey malformed(String name, Stream<Resolved> values) {
		return values.map(Resolved::value).map((value) -> {
			Source source = this.stack.source(value.source().name());
			return MalformedKey.of(value.name(), (source != null) ? source.contents().keySet() : Set.of());
		}).filter(Objects::nonNull).findFirst().orElseGet(() -> MalformedKey.of(name, Set.of()));
	}

	/** Returns the field that a key sets as a whole, or null. */
	@Nullable Field fieldAt(Key key) {
		Field field = this.types.field(key);
		return (field != null && key.from(Math.max(0, key.size() - field.path().size())).equals(field.path())) ? field
				: null;
	}

	/** Returns the value in effect, which a record may have taken from another name. */
	@Nullable Resolved winner(Key key) {
		Resolved direct = this.stack.effective(key);
		Resolved read = this.readByRecords.get(key);
		if (read != null && (direct == null || !read.value().key().hasSameLetters(direct.value().key()))) {
			return read;
		}
		return (direct != null && (!key.toString().contains("[") || this.stack.wins(direct.value().source(), key)))
				? direct : read;
	}

	private static @Nullable String defaultOf(Field field, boolean secret) {
		DefaultFrom from = field.annotation(DefaultFrom.class);
		List<String> defaults = InitialValues.defaultsOf(field);
		if (defaults == null || defaults.isEmpty()) {
			return (from != null) ? "${" + from.value() + "}" : null;
		}
		return secret ? SecretTexts.MASK : Credentials.withoutUrlPassword(String.join(",", defaults));
	}

	/**
	 * One source.
	 *
	 * @param order its rank, 1 being the highest
	 * @param millis how long it took to load; null for one of Boot's
	 */
	public record SourceSummary(int order, String name, String status, int keys, @Nullable Long millis) {
	}

}
