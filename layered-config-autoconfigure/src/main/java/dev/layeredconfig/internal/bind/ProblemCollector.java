package dev.layeredconfig.internal.bind;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.layeredconfig.Problem;
import dev.layeredconfig.annotation.DefaultFrom;
import dev.layeredconfig.annotation.EnvName;
import dev.layeredconfig.internal.convert.ConversionMessages;
import dev.layeredconfig.internal.convert.RefusedValueException;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.key.Spelling;
import dev.layeredconfig.internal.schema.Shape;
import dev.layeredconfig.internal.schema.Shape.Field;
import dev.layeredconfig.internal.secrecy.SecretTexts;
import dev.layeredconfig.internal.settings.Settings;
import dev.layeredconfig.internal.stack.Redaction;
import dev.layeredconfig.internal.stack.Resolved;
import dev.layeredconfig.internal.stack.Stack;
import dev.layeredconfig.internal.stack.Value;

import org.springframework.beans.BeanInstantiationException;
import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.core.ResolvableType;
import org.springframework.util.StringUtils;
import org.springframework.util.function.SingletonSupplier;

/** Collects and words the problems and warnings of one bind, without its secrets. */
public final class ProblemCollector {

	/** The label of the detail that names the key which a default was taken from. */
	public static final String TAKEN_FROM = "follows";

	private final BindInputs inputs;

	private final Stack stack;

	private final BindSources sources;

	private final SingletonSupplier<Redaction> redaction;

	private final Set<Problem> problems = new LinkedHashSet<>();

	private final Set<String> warnings = new LinkedHashSet<>();

	ProblemCollector(BindInputs inputs, BindSources sources) {
		this.inputs = inputs;
		this.stack = inputs.stack();
		this.sources = sources;
		this.redaction = SingletonSupplier.of(() -> new Redaction(inputs.stack()));
	}

	public List<Problem> problems() {
		return List.copyOf(this.problems);
	}

	public List<String> warnings() {
		return List.copyOf(this.warnings);
	}

	public void warn(String message) {
		this.warnings.add(message);
	}

	void add(Problem problem) {
		this.problems.add(problem);
	}

	public void react(Settings.Reaction reaction, Problem problem) {
		if (reaction == Settings.Reaction.FAIL) {
			this.problems.add(problem);
		}
		else if (reaction == Settings.Reaction.WARN) {
			warn(problem.key() + ": " + problem.message());
		}
	}

	public void invalid(BindNode node, String message) {
		add(Problem.Kind.INVALID, node, message);
	}

	void add(Problem.Kind kind, BindNode node, String message) {
		Map<String, String> details = new LinkedHashMap<>();
		Resolved resolved = node.resolved;
		if (resolved != null) {
			details.put("value", describe(node, resolved));
		}
		else if (kind == Problem.Kind.MISSING) {
			details.put("set it", placesFor(node));
		}
		else if (node.parent != null || node.children.size() < 8) {
			details.put("values",
					node.children.stream()
						.filter((child) -> child.resolved != null)
						.limit(8)
						.map((child) -> child.key.from(node.key.size()) + " from "
								+ Objects.requireNonNull(child.resolved).value().origin())
						.collect(Collectors.joining(", ")));
		}
		DefaultFrom from = node.annotation(DefaultFrom.class);
		Field field = node.holder();
		details.put(TAKEN_FROM, (from != null && node.steps.contains(BindNode.Step.DEFAULT)) ? from.value() : "");
		details.put("about",
				(field != null) ? Objects.requireNonNullElse(this.inputs.types().descriptions().of(field), "") : "");
		details.values().removeIf(String::isEmpty);
		this.problems.add(new Problem(kind, node.key.toString(), (resolved != null) ? resolved.value().origin() : null,
				message, details));
	}

	private String describe(BindNode node, Resolved resolved) {
		Value value = resolved.value();
		boolean masked = isSecret(node, resolved);
		String through = resolved.trail().isEmpty() ? "" : " through "
				+ resolved.ends().stream().map(Value::origin).distinct().limit(3).collect(Collectors.joining(", "));
		String text = show(node, resolved, masked) + ", from " + value.origin() + through;
		return this.stack.findAll(node.key)
			.stream()
			.filter((other) -> other.source() != value.source() && this.sources.wholeOf(resolved) == resolved)
			.findFirst()
			.map((other) -> text + " (shadows " + show(node, this.stack.resolve(other), masked) + " at "
					+ other.origin() + ")")
			.orElse(text);
	}

	private String show(BindNode node, Resolved resolved, boolean masked) {
		if ("".equals(resolved.text()) && !resolved.unavailable()) {
			return "(empty)";
		}
		return abridge(masked ? SecretTexts.MASK : this.redaction.obtain().show(node.key, resolved));
	}

	/** Fits a value into one line of the report. */
	public static String abridge(String text) {
		return StringUtils.truncate(text, 120).replace("\r", "\\r").replace("\n", "\\n");
	}

	/**
	 * JSON for a whole object counts as secret, since it may hold a password under any
	 * name.
	 */
	private boolean isSecret(BindNode node, Resolved resolved) {
		Field field = node.holder();
		return (field != null && field.secret()) || this.redaction.obtain().masks(node.key, resolved)
				|| (!(node.shape instanceof Shape.Scalar)
						&& String.valueOf(resolved.text()).stripLeading().matches("(?s)[\\[{].*"));
	}

	/** Says where a missing value could be set. */
	private String placesFor(BindNode node) {
		Field field = node.holder();
		EnvName variable = node.annotation(EnvName.class);
		List<String> allowed = (node.onlyFrom != null) ? List.of(node.onlyFrom.value()) : null;
		List<String> layers = this.stack.layers()
			.filter((layer) -> (allowed != null) ? allowed.contains(layer.scheme())
					: field != null && field.secret() && (layer.remote() || layer.scheme().equals("sops")))
			.map((layer) -> "in " + layer.name())
			.limit(2)
			.toList();
		if (allowed != null) {
			return layers.isEmpty() ? "from " + String.join(" or ", allowed) : String.join(" or ", layers);
		}
		List<String> places = new ArrayList<>(List.of("in application.yml", "as " + ((variable != null)
				? variable.value() : Spelling.variable(this.inputs.settings().envPrefix(), node.key.toString()))));
		places.addAll(layers);
		String last = places.remove(places.size() - 1);
		return String.join(", ", places) + ((places.size() > 1) ? ", or " : " or ") + last;
	}

	/** Reports an unset key, unless a layer that could not be read may hold it. */
	public void missing(BindNode node, String message) {
		DefaultFrom from = node.annotation(DefaultFrom.class);
		if (!this.stack.mayHide(node.key)) {
			add(Problem.Kind.MISSING, node, message + ((from != null) ? ", nor is its default, " + from.value() : ""));
		}
	}

	void empty(BindNode node, String message) {
		add(Problem.Kind.MISSING, node, message + "; give it a value, or remove the empty one");
	}

	void fault(BindNode node, Resolved resolved, Resolved.Fault fault) {
		if (fault.kind() != Problem.Kind.UNRESOLVED || !this.stack.mayHideAnswerTo(resolved)) {
			add(fault.kind(), node, describe(fault, resolved, isSecret(node, resolved)));
		}
	}

	/**
	 * Words a placeholder's fault, without quoting a password that only looks as if it
	 * held one.
	 */
	public static String describe(Resolved.Fault fault, Resolved resolved, boolean secret) {
		boolean accident = secret && fault.kind() == Problem.Kind.UNRESOLVED
				&& !resolved.value().raw().toString().matches("\\$\\{[^{}]*}")
				&& resolved.asked()
					.stream()
					.anyMatch((name) -> !name.matches("(?s)([A-Z][A-Z0-9_]{2,}|[a-z][\\w-]*(\\.[\\w-]+)+)(:.*)?"));
		return accident
				? "holds a ${...} that nothing answers; if it is part of the secret, write \\${, or keep it in a secret layer"
				: fault.message();
	}

	public void unbound(Key key, String origin) {
		this.problems.add(new Problem(Problem.Kind.UNKNOWN_KEY, key.toString(), origin,
				"unknown key at " + origin + "; remove it, or add it to the record"));
	}

	void refusedBySetter(BindNode node, Exception error) {
		Throwable cause = NestedExceptionUtils.getMostSpecificCause(error);
		invalid(node,
				String.valueOf(cause.getMessage()).startsWith("No setter found")
						? "cannot be set; remove it, or add a setter"
						: scrub(node, Objects.requireNonNullElse(cause.getMessage(), cause.toString())));
	}

	/** Reports a list whose source lacks an element. */
	void gap(BindNode node, ConfigurationProperty stray) {
		String origin = this.sources.originOf(stray);
		Key lacking = node.reading
			.append("[" + node.children.stream().filter((child) -> child.result != null).count() + "]");
		String other = this.stack.sources()
			.stream()
			.filter((source) -> !source.equals(this.sources.sourceOf(stray.getSource())))
			.flatMap((source) -> Stream.concat(Stream.of(node.reading), source.keysBelow(node.reading).stream())
				.map(source::find))
			.filter(Objects::nonNull)
			.findFirst()
			.map((value) -> " and is not merged with the one at " + value.origin())
			.orElse("");
		this.problems.add(new Problem(Problem.Kind.INVALID, node.key.toString(), origin,
				origin + " sets " + Key.of(stray.getName()) + ", but its source gives nothing for " + lacking
						+ ". A list comes whole from one source" + other + "; set every element there, from [0] on"));
	}

	/** Reports what a converter, a parser or a constructor threw. */
	void rejected(BindNode node, ResolvableType type, Exception error) {
		Resolved resolved = node.resolved;
		Throwable cause = NestedExceptionUtils.getMostSpecificCause(error);
		if (cause instanceof RefusedValueException) {
			invalid(node, String.valueOf(cause.getMessage()));
		}
		else if (resolved != null && resolved.fault() != null) {
			fault(node, resolved, resolved.fault());
		}
		else if (resolved == null || error instanceof BeanInstantiationException) {
			invalid(node, scrub(node, (cause.getMessage() != null) ? cause.getMessage() : cause.toString()));
		}
		else {
			invalid(node, ConversionMessages.notConvertible(type, String.valueOf(resolved.text()),
					isSecret(node, resolved) ? null : scrub(node, Objects.requireNonNullElse(cause.getMessage(), "")),
					cause));
		}
	}

	public String mask(String message) {
		return this.redaction.obtain().texts().mask(message);
	}

	/** Cleans a message from code that saw the values at and below a node. */
	public String scrub(BindNode node, String message) {
		List<String> secrets = new ArrayList<>();
		List<String> words = new ArrayList<>();
		for (BindNode below : node.all()) {
			Resolved resolved = below.resolved;
			if (resolved != null && resolved.text() != null && isSecret(below, resolved)) {
				secrets.add(resolved.text());
			}
			words.addAll(List.of(below.key.name().toString().split("[^a-z]+")));
		}
		return Objects.requireNonNullElse(this.redaction.obtain().texts().scrub(message, secrets, words),
				"is rejected, with a message that is withheld because it may quote part of a secret");
	}

}
