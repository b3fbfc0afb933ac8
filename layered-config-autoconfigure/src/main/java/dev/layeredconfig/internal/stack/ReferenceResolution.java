package dev.layeredconfig.internal.stack;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.format.Literals;
import dev.layeredconfig.internal.reference.Reference;
import dev.layeredconfig.internal.reference.References;
import dev.layeredconfig.internal.reference.Spans;
import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.SourceException;

/**
 * Resolves the references that some values really reach. Each wave collects all that are
 * wanted and fetches them at once; another wave follows only if one reference's name
 * needs another's value, or an optional one uncovers a lower value.
 */
final class ReferenceResolution {

	private final Load load;

	private final Access access;

	private final Map<String, Slot> slots = new HashMap<>();

	private final Map<Slot, Value> holders = new HashMap<>();

	private final Map<Slot, SourceException> failures = new LinkedHashMap<>();

	private Stack stack;

	ReferenceResolution(Load load, Access access, Stack stack) {
		this.load = load;
		this.access = access;
		this.stack = stack;
		this.stack = stack.map(this::rewrite);
	}

	private Level rewrite(Level level) {
		if (level.source() instanceof Rewritten) {
			return level;
		}
		Map<String, String> templates = new HashMap<>();
		level.templates().forEach((key, text) -> {
			String replaced = rewrite(respell(text), level, 0);
			if (!replaced.equals(text)) {
				templates.put(key, replaced);
			}
		});
		return templates.isEmpty() ? level : level.with(new Rewrite(level.source(), templates, this.slots).toSource());
	}

	/** Spring would read Spring Cloud GCP's older {@code sm://db} as the text "//db". */
	private String respell(String text) {
		if (!text.contains("${sm://") || !this.load.extensions().serves("gcp-sm")) {
			return text;
		}
		return Pattern.compile("(?<!\\\\)\\$\\{sm://(?=([^}]*))")
			.matcher(text)
			.replaceAll((old) -> answered("sm://" + old.group(1)) ? "$0" : "\\${sm@");
	}

	private String rewrite(String text, Level level, int depth) {
		return Spans.replace(text, (inner) -> (depth < this.stack.settings().limits().depth() && isOurs(inner, level))
				? "${" + slot(rewrite(inner, level, depth + 1), level.role() == Level.Role.REMOTE).id() + "}" : null);
	}

	private boolean isOurs(String inner, Level holder) {
		String scheme = Objects.requireNonNull(Spans.scheme(inner, 0));
		if (this.load.extensions().claims(scheme) && !scheme.equals("sm")) {
			return this.load.extensions().serves(scheme) || !answered(inner);
		}
		// Shells export things like ${name@Q}.
		boolean expected = this.stack.configured() && holder.role() != Level.Role.VARIABLES;
		return (expected || this.load.extensions().claims(scheme)) && !answered(inner);
	}

	private boolean answered(String inner) {
		String beforeDefault = inner.split(":", 2)[0];
		return this.stack.levels()
			.stream()
			.anyMatch((level) -> level.source().containsProperty(inner)
					|| level.source().containsProperty(beforeDefault));
	}

	/** The id follows from the text, so that it means the same in every generation. */
	private Slot slot(String written, boolean remote) {
		String id = Literals.PREFIX + (remote ? "remote-" : "reference-") + Integer.toHexString(written.hashCode());
		while (this.slots.containsKey(id) && !this.slots.get(id).written().equals(written)) {
			id += "x";
		}
		return this.slots.computeIfAbsent(id, (key) -> new Slot(key, written, remote));
	}

	/** Resolves whatever the roots reach, and gives the stack that then holds it. */
	Stack settle(Function<Stack, List<Value>> roots) {
		while (!this.slots.isEmpty()) {
			Map<Slot, Reference> ready = new LinkedHashMap<>();
			boolean wanted = false;
			for (Value root : roots.apply(this.stack)) {
				for (Slot slot : pending(this.stack.resolve(root))) {
					wanted = true;
					prepare(slot, root, ready, new ArrayList<>());
				}
			}
			if (!wanted) {
				break;
			}
			fetch(ready);
			this.stack = this.stack.map((level) -> (level.source() instanceof Rewritten rewritten
					&& rewritten.rewrite().slots() == this.slots) ? level.with(rewritten.rewrite().toSource()) : level);
		}
		return this.stack;
	}

	private List<Slot> pending(Resolved resolved) {
		return resolved.values()
			.map(Value::slot)
			.filter((slot) -> slot != null && slot.pending() && this.slots.get(slot.id()) == slot)
			.map(Objects::requireNonNull)
			.toList();
	}

	private void prepare(Slot slot, Value holder, Map<Slot, Reference> ready, List<Slot> path) {
		if (!slot.pending() || ready.containsKey(slot)) {
			return;
		}
		this.holders.putIfAbsent(slot, holder);
		try {
			check(slot, path);
			List<Resolved> parts = new ArrayList<>();
			Reference reference = Reference.parse(slot.written()).fill((part) -> fill(part, parts));
			boolean secretName = parts.stream().anyMatch(this.stack::isSecret);
			if (slot.state() == Slot.State.NEEDS_DEFAULT) {
				fill(Objects.requireNonNull(reference.argument(Reference.Step.DEFAULT)), parts);
			}
			List<Slot> inner = parts.stream().flatMap((part) -> pending(part).stream()).toList();
			path.add(slot);
			inner.forEach((each) -> prepare(each, holder, ready, path));
			path.remove(slot);
			if (inner.isEmpty() && usable(slot, parts)) {
				if (!secretName) {
					slot.showAs(reference);
				}
				advance(slot, reference, parts, ready);
			}
		}
		catch (SourceException ex) {
			fail(slot, ex);
		}
	}

	private void check(Slot slot, List<Slot> path) {
		int most = this.stack.settings().limits().references();
		if (this.holders.size() > most) {
			throw new SourceException(Problem.Kind.LIMIT, "there are more than " + most
					+ " references; if that is intended, raise layered-config.limits.references");
		}
		this.stack.settings().limits().forReading().checkDepth(path.size() + 1);
		if (path.contains(slot)) {
			throw new SourceException(Problem.Kind.CYCLE, "references form a cycle: "
					+ path.stream().map(Slot::toString).collect(Collectors.joining(" -> ")) + " -> " + slot);
		}
	}

	private String fill(String part, List<Resolved> parts) {
		if (!part.contains("${")) {
			parts.add(Stack.plain(part));
			return part;
		}
		Resolved resolved = this.stack.resolve(Stack.loose("", part));
		parts.add(resolved);
		return Objects.requireNonNullElse(resolved.text(), "");
	}

	private boolean usable(Slot slot, List<Resolved> parts) {
		for (Resolved part : parts) {
			Resolved.Fault fault = part.fault();
			boolean hidden = fault != null && fault.kind() == Problem.Kind.UNRESOLVED
					&& part.asked().stream().map(Names::of).anyMatch(this.stack::mayHide);
			if (part.unavailable() || hidden) {
				slot.become(Slot.State.UNAVAILABLE);
				return false;
			}
			if (fault != null) {
				throw new SourceException(fault.kind(), fault.message());
			}
		}
		return true;
	}

	private void advance(Slot slot, Reference reference, List<Resolved> parts, Map<Slot, Reference> ready) {
		this.load.steps().check(reference);
		if (slot.remote() && reference.touchesHost()) {
			throw new SourceException(Problem.Kind.UNTRUSTED, "a remote source may refer to stores, but not to env, "
					+ "file, sops or to-file=path; move this reference to a local application file");
		}
		if (slot.state() == Slot.State.NEEDS_DEFAULT) {
			Resolved fallback = parts.get(parts.size() - 1);
			Entry entry = Entry.of("", Objects.requireNonNullElse(fallback.text(), ""));
			slot.resolve(
					this.load.steps().apply(reference, this.stack.isSecret(fallback) ? entry.asSecret() : entry, true),
					true);
		}
		else if (this.stack.settings().skip().contains(reference.scheme())) {
			slot.become(reference.has(Reference.Step.DEFAULT) ? Slot.State.NEEDS_DEFAULT : Slot.State.UNSET);
		}
		else {
			this.load.references().check(reference);
			if (this.access.offline()) {
				slot.become(Slot.State.UNAVAILABLE);
			}
			else {
				this.access.needs(References.server(reference));
				ready.put(slot, reference);
			}
		}
	}

	private void fetch(Map<Slot, Reference> ready) {
		if (this.holders.size() > this.stack.settings().limits().references()) {
			ready.keySet().forEach((slot) -> slot.become(Slot.State.UNAVAILABLE));
			return;
		}
		this.load.references().request(ready.values(), this.access::serving);
		ready.forEach((slot, reference) -> {
			try {
				Entry fetched = this.load.references().await(reference, this.access);
				slot.resolve(this.load.steps().apply(reference, fetched, false), false);
			}
			catch (SourceException thrown) {
				SourceException ex = slot.printable(thrown);
				if (ex.kind() != Problem.Kind.NOT_FOUND) {
					fail(slot, ex);
				}
				else if (reference.has(Reference.Step.DEFAULT)) {
					slot.become(Slot.State.NEEDS_DEFAULT);
				}
				else if (reference.has(Reference.Step.OPTIONAL)) {
					slot.become(Slot.State.UNSET);
				}
				else {
					fail(slot,
							reference.toString().contains(":")
									? new SourceException(ex.kind(),
											ex.getMessage()
													+ ". A colon is part of the name; for a default, write |default=")
									: ex);
				}
			}
		});
	}

	private void fail(Slot slot, SourceException failure) {
		slot.become(Slot.State.UNAVAILABLE);
		this.failures.put(slot, failure);
	}

	/**
	 * Gives one problem per cause: a store that is down fails all its references alike.
	 */
	List<Problem> problems() {
		Map<Object, List<Slot>> causes = new LinkedHashMap<>();
		this.failures.forEach((slot, failure) -> {
			boolean shared = EnumSet
				.of(Problem.Kind.UNREACHABLE, Problem.Kind.THROTTLED, Problem.Kind.UNSUPPORTED, Problem.Kind.LIMIT,
						Problem.Kind.NO_KEY, Problem.Kind.TAMPERED, Problem.Kind.CYCLE)
				.contains(failure.kind());
			causes
				.computeIfAbsent(shared ? List.of(String.valueOf(slot.scheme()), failure.getMessage()) : slot,
						(cause) -> new ArrayList<>())
				.add(slot);
		});
		return causes.values().stream().map(this::problem).toList();
	}

	private Problem problem(List<Slot> alike) {
		Slot slot = alike.get(0);
		SourceException failure = Objects.requireNonNull(this.failures.get(slot));
		Value holder = Objects.requireNonNull(this.holders.get(slot));
		String others = alike.stream().skip(1).limit(5).map(Slot::toString).collect(Collectors.joining(", "))
				+ ((alike.size() > 6) ? " and " + (alike.size() - 6) + " more" : "");
		return new Problem(failure.kind(), holder.level().propertyKey(holder.key()), holder.origin(),
				"${" + slot + "}: " + this.stack.secrecy().withoutSecrets(failure.getMessage()),
				others.isEmpty() ? Map.of() : Map.of("also", others));
	}

}
