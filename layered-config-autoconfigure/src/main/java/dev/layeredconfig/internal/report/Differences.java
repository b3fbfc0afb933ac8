package dev.layeredconfig.internal.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

import dev.layeredconfig.Explanation;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.pipeline.Generation;
import dev.layeredconfig.internal.reference.FileContents;
import dev.layeredconfig.internal.schema.InitialValues;
import dev.layeredconfig.internal.schema.Shape;
import dev.layeredconfig.internal.secrecy.SecretTexts;
import dev.layeredconfig.internal.stack.Redaction;
import dev.layeredconfig.internal.stack.Resolved;
import dev.layeredconfig.internal.stack.SourceInfo;
import dev.layeredconfig.internal.stack.Stack;
import dev.layeredconfig.internal.stack.Value;
import org.jspecify.annotations.Nullable;

import org.springframework.util.StringUtils;

/**
 * Compares the effective values of two starts of one application. What either of them
 * would mask is masked in both.
 */
public final class Differences {

	/** These keys choose the two sides, so they always differ. */
	private static final List<Key> PROFILE_KEYS = List.of(Key.of("spring.profiles"), Key.of("spring.config.activate"));

	private final Side active;

	private final Side against;

	private Differences(Generation active, Generation against) {
		// With the same draws on both sides, ${random.uuid} equals itself.
		Map<Object, String> randomValues = new ConcurrentHashMap<>();
		this.active = Side.of(active, randomValues);
		this.against = Side.of(against, randomValues);
	}

	/** Lists the keys at or below a prefix whose values differ, sorted. */
	public static List<Difference> between(Generation active, Generation against, Key prefix) {
		Differences differences = new Differences(active, against);
		return Stream.concat(differences.active.keys(), differences.against.keys())
			.distinct()
			.filter((key) -> key.isAtOrBelow(prefix) && PROFILE_KEYS.stream().noneMatch(key::isAtOrBelow))
			.sorted(Comparator.comparing(Key::toString))
			.filter(differences::differs)
			.map(differences::describe)
			.toList();
	}

	private boolean differs(Key key) {
		if (isSameList(key.isIndex(key.size() - 1) ? key.slice(0, key.size() - 1) : key)) {
			return false;
		}
		Resolved one = this.active.value(key);
		Resolved other = this.against.value(key);
		if (one != null && other != null) {
			return !comparable(one).equals(comparable(other));
		}
		if (one == null && other == null) {
			return false;
		}
		// Setting a key to the other side's default changes nothing.
		List<String> defaults = ((one == null) ? this.active : this.against).defaults(key);
		return defaults == null || !String.join(",", defaults).equals(Objects.requireNonNullElse(one, other).text());
	}

	/** Tells whether both sides have one list, whether written with indexes or commas. */
	private boolean isSameList(Key key) {
		Shape.Field field = this.active.explainer().fieldAt(key);
		boolean list = (field != null) ? field.shape() instanceof Shape.ListOf
				: !this.active.indexed(key).isEmpty() || !this.against.indexed(key).isEmpty();
		List<List<Object>> elements = list ? this.active.elements(key) : null;
		return elements != null && elements.equals(this.against.elements(key));
	}

	private static List<Object> comparable(Resolved resolved) {
		String text = resolved.textOrHex();
		List<Object> parts = new ArrayList<>();
		for (FileContents file : resolved.files()) {
			parts.add(file.contents());
			// Each start gives a temporary file another path.
			boolean named = resolved.trail().stream().anyMatch((hop) -> hop.expression().contains("to-file="));
			text = named ? text : text.replace(file.path().toString(), "");
		}
		parts.add(text);
		// An encrypted value that was not read only equals itself.
		resolved.values()
			.filter((value) -> value.isUnavailable() && value.reference() == null)
			.forEach((value) -> parts.add(List.of(value.source().name(), value.name())));
		return parts;
	}

	private Difference describe(Key key) {
		List<Side> sides = List.of(this.active, this.against);
		List<Resolved> values = sides.stream().flatMap((side) -> Stream.ofNullable(side.value(key))).toList();
		boolean secret = sides.stream()
			.anyMatch((side) -> side.explain(key).secret()
					|| values.stream().anyMatch((value) -> side.redaction().masks(key, value)));
		String shown = ((this.active.value(key) != null) ? this.active : this.against).explain(key).key();
		return new Difference(shown, show(this.active, key, secret), show(this.against, key, secret), secret);
	}

	private Explanation.@Nullable Candidate show(Side side, Key key, boolean secret) {
		Explanation.Candidate winner = side.explain(key).winner();
		if (winner == null) {
			return null;
		}
		Resolved value = side.value(key);
		// A reference that was not fetched shows as written, which is all that differs.
		String reference = (value != null) ? value.unfetchedReference() : null;
		String text = (reference != null) ? reference : secret ? SecretTexts.MASK : winner.value();
		return new Explanation.Candidate(mask(winner.layer()), mask(winner.origin()), mask(text));
	}

	private String mask(String text) {
		return this.active.redaction().texts().mask(this.against.redaction().texts().mask(text));
	}

	/**
	 * One key whose values differ.
	 *
	 * @param active its value with the active profiles; null if it has none
	 * @param against its value with the other profiles; null if it has none
	 * @param secret whether the values are masked
	 */
	public record Difference(String key, Explanation.@Nullable Candidate active,
			Explanation.@Nullable Candidate against, boolean secret) {
	}

	private record Side(Explainer explainer, Stack stack, Redaction redaction) {

		static Side of(Generation generation, Map<Object, String> randomValues) {
			Stack stack = generation.stack();
			return new Side(new Explainer(generation.inEffect(), generation.types()),
					new Stack(stack.sources(), stack.secretKeys(), stack.limits(), randomValues),
					generation.inEffect().redaction());
		}

		/** Both sides have the same variables, which only a placeholder makes differ. */
		Stream<Key> keys() {
			return Stream.concat(this.explainer.keys(false).stream(),
					this.stack.effectiveTemplates()
						.stream()
						.filter((value) -> value.source().role() != SourceInfo.Role.SYSTEM_PROPERTIES)
						.map(Value::key));
		}

		@Nullable Resolved value(Key key) {
			Resolved winner = this.explainer.winner(key);
			return (winner != null) ? this.stack.resolve(winner.value()) : null;
		}

		/** Returns a key's default, unmasked, or null if it has none. */
		@Nullable List<String> defaults(Key key) {
			Shape.Field field = this.explainer.fieldAt(key);
			return (field != null) ? InitialValues.defaultsOf(field) : null;
		}

		/** Returns the plain values at a list's indexes. */
		List<Resolved> indexed(Key list) {
			return Stream.iterate(0, (index) -> index + 1)
				.map((index) -> this.stack.effective(list.append("[" + index + "]")))
				.takeWhile((each) -> each != null && this.stack.wins(each.value().source(), each.value().key()))
				.toList();
		}

		/** Returns a list's comparable elements, or null if they cannot be told. */
		@Nullable List<List<Object>> elements(Key list) {
			List<Resolved> indexed = indexed(list);
			if (!indexed.isEmpty()) {
				return indexed.stream().map(Differences::comparable).toList();
			}
			Resolved whole = value(list);
			List<?> texts = (whole != null) ? comparable(whole) : this.stack.holds(list) ? null : defaults(list);
			if (texts == null || (whole != null && texts.size() > 1)) {
				return null;
			}
			return texts.stream()
				.flatMap((text) -> Stream.of(StringUtils.commaDelimitedListToStringArray(text.toString())))
				.map((element) -> List.<Object>of(element.trim()))
				.toList();
		}

		Explanation explain(Key key) {
			return this.explainer.explain(key.toString());
		}

	}

}
