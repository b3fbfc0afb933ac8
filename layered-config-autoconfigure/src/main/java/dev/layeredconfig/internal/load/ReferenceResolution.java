package dev.layeredconfig.internal.load;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

import dev.layeredconfig.Problem;
import dev.layeredconfig.Secret;
import dev.layeredconfig.internal.reference.FileContents;
import dev.layeredconfig.internal.reference.Reference;
import dev.layeredconfig.internal.reference.References;
import dev.layeredconfig.internal.reference.Steps;
import dev.layeredconfig.internal.secrecy.SecretTexts;
import dev.layeredconfig.internal.stack.Redaction;
import dev.layeredconfig.internal.stack.ReferenceResult;
import dev.layeredconfig.internal.stack.Resolved;
import dev.layeredconfig.internal.stack.ResolvedReferences;
import dev.layeredconfig.internal.stack.SourceInfo;
import dev.layeredconfig.internal.stack.Stack;
import dev.layeredconfig.internal.stack.Value;
import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.SourceException;

/**
 * Resolves the references that some values really reach. Each round collects all that are
 * wanted and fetches them at once. Another round follows only if one reference's name
 * needs another's value, or an optional one uncovers a lower value.
 */
final class ReferenceResolution {

	private static final Set<Problem.Kind> SHARED_CAUSES = EnumSet.of(Problem.Kind.UNREACHABLE, Problem.Kind.THROTTLED,
			Problem.Kind.UNSUPPORTED, Problem.Kind.LIMIT, Problem.Kind.NO_KEY, Problem.Kind.TAMPERED,
			Problem.Kind.CYCLE);

	private final LoadSession session;

	private final String user;

	private final Function<String, LoadContext> contexts;

	private final boolean useCopies;

	private final Map<SourceInfo, Map<String, String>> templates = new IdentityHashMap<>();

	private final Map<String, PendingReference> references = new HashMap<>();

	private final Map<PendingReference, Value> holders = new HashMap<>();

	private final Map<PendingReference, SourceException> failures = new LinkedHashMap<>();

	private Stack stack;

	/**
	 * Finds a stack's references.
	 * @param user who waits for them
	 * @param contexts returns the context for that user or for a store
	 * @param useCopies whether {@code to-file} steps yield the waiting copies of changed
	 * files
	 */
	ReferenceResolution(LoadSession session, String user, Function<String, LoadContext> contexts, Stack stack,
			boolean useCopies) {
		this.session = session;
		this.user = user;
		this.contexts = contexts;
		this.useCopies = useCopies;
		this.stack = stack;
		ReferenceFinder finder = new ReferenceFinder(session, stack, this.references);
		// Below the layers of a view, the references are resolved already.
		stack.sources()
			.stream()
			.filter((source) -> source.references().results().isEmpty())
			.forEach((source) -> this.templates.put(source.info(), finder.rewrite(source)));
		this.templates.values().removeIf(Map::isEmpty);

	}

	/** Resolves whatever some values reach, and returns the stack with the results. */
	Stack resolve(Function<Stack, List<Value>> roots) {
		for (boolean wanted = !this.references.isEmpty(); wanted;) {
			this.stack = withResults();
			Map<PendingReference, Reference> ready = new LinkedHashMap<>();
			wanted = false;
			for (Value root : roots.apply(this.stack)) {
				for (PendingReference pending : unresolvedIn(this.stack.resolve(root))) {
					wanted = true;
					prepare(pending, root, ready, new ArrayList<>());
				}
			}
			fetch(ready);
		}
		return this.stack;
	}

	private Stack withResults() {
		Map<String, ReferenceResult> results = new HashMap<>();
		this.references.forEach((id, pending) -> results.put(id, pending.result()));
		return this.stack.with(this.stack.sources().stream().map((source) -> {
			Map<String, String> rewritten = this.templates.get(source.info());
			return (rewritten != null) ? source.with(new ResolvedReferences(rewritten, results)) : source;
		}).toList());
	}

	/**
	 * Returns the references that a value reaches and that were open when this round
	 * began.
	 */
	private List<PendingReference> unresolvedIn(Resolved resolved) {
		return resolved.values()
			.filter((value) -> value.reference() != null && value.reference().open()
					&& this.templates.containsKey(value.source()))
			.map((value) -> Objects.requireNonNull(this.references.get(value.name())))
			.toList();
	}

	private void prepare(PendingReference pending, Value holder, Map<PendingReference, Reference> ready,
			List<PendingReference> path) {
		if (!pending.isOpen() || ready.containsKey(pending)) {
			return;
		}
		this.holders.putIfAbsent(pending, holder);
		try {
			checkLimits(pending, path);
			List<Resolved> parts = new ArrayList<>();
			Reference reference = Reference.parse(pending.written).fill((part) -> fill(part, parts));
			boolean secretName = parts.stream().anyMatch(Resolved::secret);
			if (pending.state == PendingReference.State.NEEDS_DEFAULT) {
				fill(Objects.requireNonNull(reference.argument(Reference.Step.DEFAULT)), parts);
			}
			List<PendingReference> inner = parts.stream().flatMap((part) -> unresolvedIn(part).stream()).toList();
			path.add(pending);
			inner.forEach((each) -> prepare(each, holder, ready, path));
			path.remove(pending);
			if (inner.isEmpty() && areUsable(parts, pending)) {
				pending.printable = secretName ? null : reference;
				advance(pending, reference, parts.get(parts.size() - 1), ready);
			}
		}
		catch (SourceException ex) {
			fail(pending, ex);
		}
	}

	private void checkLimits(PendingReference pending, List<PendingReference> path) {
		if (areTooMany()) {
			throw new SourceException(Problem.Kind.LIMIT,
					"there are more than " + this.session.settings.limits().references()
							+ " references; if that is intended, raise layered-config.limits.references");
		}
		this.session.limits().checkDepth(path.size() + 1);
		if (path.contains(pending)) {
			throw new SourceException(Problem.Kind.CYCLE,
					"references form a cycle: "
							+ path.stream().map(PendingReference::toString).collect(Collectors.joining(" -> ")) + " -> "
							+ pending);
		}
	}

	private boolean areTooMany() {
		return this.holders.size() > this.session.settings.limits().references();
	}

	private String fill(String part, List<Resolved> parts) {
		Resolved resolved = this.stack.resolve("", part);
		parts.add(resolved);
		return Objects.requireNonNullElse(resolved.text(), "");
	}

	private boolean areUsable(List<Resolved> parts, PendingReference pending) {
		for (Resolved part : parts) {
			Resolved.Fault fault = part.fault();
			if (part.unavailable()
					|| (fault != null && fault.kind() == Problem.Kind.UNRESOLVED && this.stack.mayHideAnswerTo(part))) {
				pending.state = PendingReference.State.UNAVAILABLE;
				return false;
			}
			if (fault != null) {
				throw new SourceException(fault.kind(), fault.message());
			}
		}
		return true;
	}

	/**
	 * Takes the next step with a reference whose parts are filled in. Its default is the
	 * last part.
	 */
	private void advance(PendingReference pending, Reference reference, Resolved lastPart,
			Map<PendingReference, Reference> ready) {
		steps(pending).check(reference);
		if (pending.remote && reference.touchesHost()) {
			throw new SourceException(Problem.Kind.UNTRUSTED,
					"a remote source may refer to stores, but not to env, file, sops or to-file=path; move this reference to a local application file");
		}
		if (pending.state == PendingReference.State.NEEDS_DEFAULT) {
			Entry entry = Entry.of("", Objects.requireNonNullElse(lastPart.text(), ""));
			pending.resolve(steps(pending).apply(reference, lastPart.secret() ? entry.asSecret() : entry, true), true);
		}
		else if (this.session.settings.skip().contains(reference.scheme())) {
			pending.state = reference.has(Reference.Step.DEFAULT) ? PendingReference.State.NEEDS_DEFAULT
					: PendingReference.State.UNSET;
		}
		else {
			this.session.references.check(reference);
			if (this.contexts.apply(this.user).offline()) {
				pending.state = PendingReference.State.UNAVAILABLE;
				return;
			}
			this.session.waits.add(this.user, References.server(reference));
			ready.put(pending, reference);
		}
	}

	private Steps steps(PendingReference pending) {
		return new Steps(this.session.services.extensions(), (reference, path, bytes) -> {
			Path target = this.session.files.stage(reference, path, bytes);
			pending.files.add(new FileContents(target, Secret.of(bytes)));
			return this.useCopies ? this.session.files.copyOf(target) : target;
		});
	}

	private void fetch(Map<PendingReference, Reference> ready) {
		if (areTooMany()) {
			ready.keySet().forEach((pending) -> pending.state = PendingReference.State.UNAVAILABLE);
			return;
		}
		this.session.references.request(ready.values(), this.contexts);
		ready.forEach((pending, reference) -> {
			try {
				pending.resolve(
						steps(pending).apply(reference,
								this.session.references.await(reference, this.contexts.apply(this.user)), false),
						false);
			}
			catch (SourceException ex) {
				forgiveOrFail(pending, reference, pending.withoutSecretName(ex));
			}
		});
	}

	private void forgiveOrFail(PendingReference pending, Reference reference, SourceException failure) {
		boolean absent = failure.kind() == Problem.Kind.NOT_FOUND;
		if (absent && reference.has(Reference.Step.DEFAULT)) {
			pending.state = PendingReference.State.NEEDS_DEFAULT;
		}
		else if (absent && reference.has(Reference.Step.OPTIONAL)) {
			pending.state = PendingReference.State.UNSET;
		}
		else {
			fail(pending,
					(absent && reference.toString().contains(":"))
							? new SourceException(failure.kind(),
									failure.getMessage()
											+ ". A colon is part of the name; for a default, write |default=")
							: failure);
		}
	}

	private void fail(PendingReference pending, SourceException failure) {
		pending.state = PendingReference.State.UNAVAILABLE;
		this.failures.put(pending, failure);
	}

	/**
	 * Returns one problem per cause: a store that is down fails all its references alike.
	 */
	List<Problem> problems() {
		Map<Object, List<PendingReference>> causes = new LinkedHashMap<>();
		this.failures
			.forEach((pending, failure) -> causes
				.computeIfAbsent(SHARED_CAUSES.contains(failure.kind())
						? List.of(pending.scheme(), failure.getMessage()) : pending, (cause) -> new ArrayList<>())
				.add(pending));
		SecretTexts secrets = causes.isEmpty() ? new SecretTexts(List.of()) : new Redaction(this.stack).texts();
		return causes.values().stream().map((alike) -> problem(alike, secrets)).toList();
	}

	private Problem problem(List<PendingReference> alike, SecretTexts secrets) {
		SourceException failure = Objects.requireNonNull(this.failures.get(alike.get(0)));
		Value holder = Objects.requireNonNull(this.holders.get(alike.get(0)));
		String others = alike.stream()
			.skip(1)
			.limit(5)
			.map(PendingReference::toString)
			.collect(Collectors.joining(", ")) + ((alike.size() > 6) ? " and " + (alike.size() - 6) + " more" : "");
		return new Problem(failure.kind(), holder.key().toString(), holder.origin(),
				"${" + alike.get(0) + "}: " + secrets.mask(failure.getMessage()),
				others.isEmpty() ? Map.of() : Map.of("also", others));
	}

}
