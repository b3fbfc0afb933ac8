package dev.layeredconfig.internal.bind;

import java.util.ArrayList;
import java.util.IdentityHashMap;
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
import dev.layeredconfig.internal.schema.Field;
import dev.layeredconfig.internal.schema.Shape;
import dev.layeredconfig.internal.stack.Level;
import dev.layeredconfig.internal.stack.Names;
import dev.layeredconfig.internal.stack.Resolved;
import dev.layeredconfig.internal.stack.Secrecy;
import dev.layeredconfig.internal.stack.Settings;
import dev.layeredconfig.internal.stack.Stack;
import dev.layeredconfig.internal.stack.Value;

import org.springframework.beans.BeanInstantiationException;
import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.core.ResolvableType;
import org.springframework.util.StringUtils;

/**
 * Words one bind's problems and warnings, without its secrets.
 */
final class Findings {

	private final Stack stack;

	private final Catalog catalog;

	private final Set<Problem> problems = new LinkedHashSet<>();

	private final Set<String> warnings = new LinkedHashSet<>();

	private final Map<Level, Resolved> wholes = new IdentityHashMap<>(0);

	Findings(Stack stack, Catalog catalog) {
		this.stack = stack;
		this.catalog = catalog;
	}

	List<Problem> problems() {
		return List.copyOf(this.problems);
	}

	List<String> warnings() {
		return List.copyOf(this.warnings);
	}

	void warn(String message) {
		this.warnings.add(message);
	}

	void react(Settings.Reaction reaction, Problem problem) {
		if (reaction == Settings.Reaction.FAIL) {
			this.problems.add(problem);
		}
		else if (reaction == Settings.Reaction.WARN) {
			warn(problem.key() + ": " + problem.message());
		}
	}

	/** Notes that a level's values are parts of one value. */
	void spread(Level level, Resolved whole) {
		this.wholes.put(level, whole(whole));
	}

	/** Gives the value that one was cut out of, or else that one. */
	Resolved whole(Resolved part) {
		return this.wholes.getOrDefault(part.value().level(), part);
	}

	void invalid(Frame frame, String message) {
		add(Problem.Kind.INVALID, frame, message);
	}

	void add(Problem.Kind kind, Frame frame, String message) {
		Map<String, String> details = new LinkedHashMap<>();
		Resolved resolved = frame.resolved;
		if (resolved != null) {
			details.put("value", describe(frame, resolved));
		}
		else if (kind == Problem.Kind.MISSING) {
			details.put("set it", places(frame));
		}
		else if (frame.parent != null || frame.children.size() < 8) {
			String origins = frame.children.stream()
				.filter((child) -> child.resolved != null)
				.limit(8)
				.map((child) -> Names.key(child.name.subName(frame.name.getNumberOfElements())) + " from "
						+ Objects.requireNonNull(child.resolved).value().origin())
				.collect(Collectors.joining(", "));
			if (!origins.isEmpty()) {
				details.put("values", origins);
			}
		}
		DefaultFrom from = frame.annotation(DefaultFrom.class);
		if (from != null && frame.detours.contains(Frame.Detour.DEFAULT)) {
			details.put(Binding.TAKEN_FROM, from.value());
		}
		Field field = frame.holder();
		String about = (field != null) ? this.catalog.descriptions().of(field) : null;
		if (about != null) {
			details.put("about", about);
		}
		this.problems.add(new Problem(kind, frame.key(), (resolved != null) ? resolved.value().origin() : null, message,
				details));
	}

	private String describe(Frame frame, Resolved resolved) {
		Value value = resolved.value();
		boolean masked = isSecret(frame, resolved);
		String through = resolved.trail().isEmpty() ? "" : " through "
				+ resolved.ends().stream().map(Value::origin).distinct().limit(3).collect(Collectors.joining(", "));
		String text = show(frame, resolved, masked) + ", from " + value.origin() + through;
		return this.stack.findAll(frame.key())
			.stream()
			.filter((other) -> other.level() != value.level() && !this.wholes.containsKey(value.level()))
			.findFirst()
			.map((other) -> text + " (shadows " + show(frame, this.stack.resolve(other), masked) + " at "
					+ other.origin() + ")")
			.orElse(text);
	}

	private String show(Frame frame, Resolved resolved, boolean masked) {
		if ("".equals(resolved.text()) && !resolved.unavailable()) {
			return "(empty)";
		}
		String text = masked ? Secrecy.MASK : this.stack.secrecy().show(frame.key(), resolved);
		return StringUtils.truncate(text, 120).replace("\r", "\\r").replace("\n", "\\n");
	}

	private boolean isSecret(Frame frame, Resolved resolved) {
		Field field = frame.holder();
		return (field != null && field.secret()) || this.stack.secrecy().masks(frame.key(), resolved)
				|| (!(frame.shape instanceof Shape.Scalar)
						&& String.valueOf(resolved.text()).stripLeading().matches("(?s)[\\[{].*"));
	}

	private String places(Frame frame) {
		Field field = frame.holder();
		EnvName variable = frame.annotation(EnvName.class);
		List<String> layers = this.stack.levels()
			.stream()
			.map(Level::layer)
			.filter((layer) -> layer != null && ((frame.onlyFrom != null)
					? List.of(frame.onlyFrom.value()).contains(layer.spec().location().scheme())
					: field != null && field.secret() && (layer.remote() || layer.name().startsWith("sops:"))))
			.map((layer) -> "in " + Objects.requireNonNull(layer).name())
			.limit(2)
			.toList();
		if (frame.onlyFrom != null) {
			return layers.isEmpty() ? "from " + String.join(" or ", frame.onlyFrom.value())
					: String.join(" or ", layers);
		}
		List<String> places = new ArrayList<>(List.of("in application.yml", "as " + ((variable != null)
				? variable.value() : Names.variable(this.stack.settings().envPrefix(), frame.key()))));
		places.addAll(layers);
		String last = places.remove(places.size() - 1);
		return String.join(", ", places) + ((places.size() > 1) ? ", or " : " or ") + last;
	}

	/** Reports an unset key, unless a layer that could not be read may hold it. */
	void missing(Frame frame, String message) {
		DefaultFrom from = frame.annotation(DefaultFrom.class);
		if (!this.stack.mayHide(frame.name)) {
			add(Problem.Kind.MISSING, frame, message + ((from != null) ? ", nor is its default, " + from.value() : ""));
		}
	}

	void empty(Frame frame, String message) {
		add(Problem.Kind.MISSING, frame, message + "; give it a value, or remove the empty one");
	}

	void fault(Frame frame, Resolved resolved, Resolved.Fault fault) {
		if (fault.kind() != Problem.Kind.UNRESOLVED
				|| resolved.asked().stream().map(Names::of).noneMatch(this.stack::mayHide)) {
			add(fault.kind(), frame, wording(fault, resolved, isSecret(frame, resolved)));
		}
	}

	/** A password may just happen to hold what looks like a placeholder. */
	static String wording(Resolved.Fault fault, Resolved resolved, boolean secret) {
		boolean accident = secret && fault.kind() == Problem.Kind.UNRESOLVED && !resolved.asked().isEmpty()
				&& !resolved.value().raw().toString().matches("\\$\\{[^{}]*}")
				&& resolved.asked()
					.stream()
					.anyMatch((name) -> !name.matches("(?s)([A-Z][A-Z0-9_]{2,}|[a-z][\\w-]*(\\.[\\w-]+)+)(:.*)?"));
		return accident
				? "holds a ${...} that nothing answers; if it is part of the secret, write \\${, or keep it in a secret layer"
				: fault.message();
	}

	void unbound(ConfigurationProperty property) {
		String origin = originOf(property);
		this.problems.add(new Problem(Problem.Kind.UNKNOWN_KEY, Names.key(property.getName()), origin,
				"unknown key at " + origin + "; remove it, or add it to the record"));
	}

	private String originOf(ConfigurationProperty property) {
		Level level = (property.getSource() != null) ? this.stack.levelOf(property.getSource()) : null;
		return (level != null) ? level.value(property).origin() : String.valueOf(property.getOrigin());
	}

	/** Reports a list whose source lacks an element. */
	void gap(Frame frame, ConfigurationProperty stray) {
		String origin = originOf(stray);
		int next = (int) frame.children.stream().filter((child) -> child.result != null).count();
		ConfigurationPropertyName lacking = frame.reading.append("[" + next + "]");
		Level own = (stray.getSource() != null) ? this.stack.levelOf(stray.getSource()) : null;
		String other = this.stack.levels()
			.stream()
			.filter((level) -> level != own)
			.flatMap((level) -> Stream.concat(Stream.of(frame.reading), level.namesUnder(frame.reading).stream())
				.map(level::find))
			.filter(Objects::nonNull)
			.findFirst()
			.map((value) -> " and is not merged with the one at " + value.origin())
			.orElse("");
		this.problems.add(new Problem(Problem.Kind.INVALID, frame.key(), origin,
				origin + " sets " + Names.key(stray.getName()) + ", but its source gives nothing for "
						+ Names.key(lacking) + ". A list comes whole from one source" + other
						+ "; set every element there, from [0] on"));
	}

	/** Reports what a converter, a parser or a record's constructor threw. */
	void rejected(Frame frame, ResolvableType type, Exception error) {
		Resolved resolved = frame.resolved;
		Throwable cause = NestedExceptionUtils.getMostSpecificCause(error);
		if (cause instanceof Parsers.Refusal) {
			invalid(frame, String.valueOf(cause.getMessage()));
		}
		else if (resolved != null && resolved.fault() != null) {
			fault(frame, resolved, resolved.fault());
		}
		else if (resolved == null || error instanceof BeanInstantiationException) {
			invalid(frame, safe(frame, (cause.getMessage() != null) ? cause.getMessage() : cause.toString()));
		}
		else {
			invalid(frame, Wording.notConvertible(type, String.valueOf(resolved.text()),
					isSecret(frame, resolved) ? null : safe(frame, Objects.requireNonNullElse(cause.getMessage(), "")),
					cause));
		}
	}

	String withoutSecrets(String message) {
		return this.stack.secrecy().withoutSecrets(message);
	}

	/** Cleans a message from code that saw the values at and below a frame. */
	String safe(Frame frame, String message) {
		List<String> secrets = new ArrayList<>();
		List<String> words = new ArrayList<>();
		for (Frame below : frame.all()) {
			Resolved resolved = below.resolved;
			if (resolved != null && resolved.text() != null && isSecret(below, resolved)) {
				secrets.add(resolved.text());
			}
			words.addAll(List.of(below.name.toString().split("[^a-z]+")));
		}
		return Objects.requireNonNullElse(this.stack.secrecy().scrub(message, secrets, words),
				"is rejected, with a message that is withheld because it may quote part of a secret");
	}

}
