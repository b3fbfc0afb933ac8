package dev.layeredconfig.internal.stack;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.format.Literals;
import dev.layeredconfig.internal.stack.SourceInfo.Role;
import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.Limits;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

import org.springframework.util.PlaceholderResolutionException;
import org.springframework.util.PropertyPlaceholderHelper;

/**
 * Expands one value's placeholders with Spring's own parser, and records the values that
 * they reach.
 */
final class TracingPlaceholderResolver implements PropertyPlaceholderHelper.PlaceholderResolver {

	private static final PropertyPlaceholderHelper STRICT = new PropertyPlaceholderHelper("${", "}", ":", '\\', false);

	private static final PropertyPlaceholderHelper LENIENT = new PropertyPlaceholderHelper("${", "}", ":", '\\', true);

	/**
	 * Stops values that repeat each other, which take very long to reach the size limit.
	 */
	private static final int MOST_HOPS = 10_000;

	/**
	 * The limit once several values have run away, so that a file full of them fails
	 * quickly.
	 */
	private static final int MOST_HOPS_AFTER_OVERRUNS = 32;

	private static final int TOLERATED_OVERRUNS = 4;

	private final Context context;

	private final Value start;

	private final List<Resolved.Hop> trail = new ArrayList<>();

	private final Set<String> asked = new LinkedHashSet<>();

	private long size;

	private TracingPlaceholderResolver(Context context, Value start) {
		this.context = context;
		this.start = start;
	}

	static Resolved expand(Value value, Context context) {
		if (!value.isTemplate()) {
			Entry entry = value.entry();
			boolean typed = !(value.raw() instanceof String) && (entry == null || entry.text() != null);
			return new Resolved(value, (typed || entry == null) ? value.raw() : entry.text(), entry, List.of(),
					List.of(), null);
		}
		Resolved strictly = new TracingPlaceholderResolver(context, value).follow(STRICT, null);
		Resolved.Fault fault = strictly.fault();
		return (fault != null && fault.kind() == Problem.Kind.UNRESOLVED)
				? new TracingPlaceholderResolver(context, value).follow(LENIENT, fault) : strictly;
	}

	private Resolved follow(PropertyPlaceholderHelper parser, Resolved.@Nullable Fault known) {
		String text = this.start.raw().toString();
		Resolved.Fault fault = known;
		try {
			text = parser.replacePlaceholders(text, this);
		}
		catch (PlaceholderResolutionException ex) {
			fault = String.valueOf(ex.getMessage()).startsWith("Circular")
					? new Resolved.Fault(Problem.Kind.CYCLE, "placeholders form a cycle: " + cycle())
					: new Resolved.Fault(Problem.Kind.UNRESOLVED, "${" + ex.getPlaceholder() + "} is not set; set "
							+ ex.getPlaceholder() + ", or give it a default after a colon");
		}
		catch (SourceException ex) {
			fault = new Resolved.Fault(ex.kind(), ex.getMessage());
		}
		catch (StackOverflowError ex) {
			fault = new Resolved.Fault(Problem.Kind.LIMIT, "its placeholders nest too deeply; shorten the chain");
		}
		if (fault != null && fault.kind() != Problem.Kind.UNRESOLVED
				&& this.trail.size() > 8 * MOST_HOPS_AFTER_OVERRUNS) {
			this.context.overruns().incrementAndGet();
		}
		List<Entry> ends = this.trail.stream()
			.map(Resolved.Hop::value)
			.filter((value) -> !value.isTemplate())
			.map(Value::entry)
			.filter(Objects::nonNull)
			.toList();
		boolean whole = ends.size() == 1 && text.equals(Objects.requireNonNullElse(ends.get(0).text(), ""));
		boolean binary = ends.stream().anyMatch((entry) -> entry.text() == null);
		return new Resolved(this.start, binary ? null : text, whole ? ends.get(0) : null, this.trail,
				List.copyOf(this.asked), fault);
	}

	private String cycle() {
		return Stream.concat(Stream.of(this.start.name()),
				this.trail.stream().filter((hop) -> hop.value().isTemplate()).map(Resolved.Hop::placeholder).limit(20))
			.collect(Collectors.joining(" -> "));
	}

	@Override
	public @Nullable String resolvePlaceholder(String name) {
		String literal = Literals.answer(name);
		if (literal != null) {
			return literal;
		}
		this.asked.add(name);
		Value value = this.context.lookUp().apply(name);
		if (value == null) {
			return null;
		}
		Entry entry = value.entry();
		String text = (entry != null && entry.text() == null) ? "" : value.raw().toString();
		if (value.source().role() == Role.RANDOM) {
			// Drawn once per place, or every reload would change it.
			text = Objects.requireNonNullElse(
					this.context.randomValues().putIfAbsent(List.of(this.start.key(), name, this.trail.size()), text),
					text);
		}
		this.trail.add(new Resolved.Hop(name, value));
		this.size += text.length();
		this.context.limits().checkSize(this.size);
		if (this.trail
			.size() > ((this.context.overruns().get() > TOLERATED_OVERRUNS) ? MOST_HOPS_AFTER_OVERRUNS : MOST_HOPS)) {
			throw new SourceException(Problem.Kind.LIMIT,
					"expands through too many placeholders; look for values that repeat each other");
		}
		return text;
	}

	/**
	 * What the expansions in one stack share.
	 *
	 * @param overruns counts the values whose placeholders ran away
	 */
	record Context(Function<String, @Nullable Value> lookUp, Limits limits, Map<Object, String> randomValues,
			AtomicInteger overruns) {
	}

}
