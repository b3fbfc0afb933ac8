package dev.layeredconfig.internal.audit;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.key.MalformedKey;
import dev.layeredconfig.internal.key.Spelling;
import dev.layeredconfig.internal.key.VariableNames;
import dev.layeredconfig.internal.schema.Metadata;
import dev.layeredconfig.internal.stack.Layer;
import org.jspecify.annotations.Nullable;

import org.springframework.util.StringUtils;

/**
 * Judges keys by some trees of known keys.
 *
 * @param isOwn tells whether a class is the application's, by its name
 */
record StrayKeys(List<KeyNode> roots, Predicate<String> isOwn, BooleanSupplier cancelled) {

	/** Returns a finding for each key that has no effect, and one per unread prefix. */
	List<AuditFinding> among(List<WrittenKey> keys) {
		Map<List<Object>, AuditFinding> findings = new LinkedHashMap<>();
		for (WrittenKey written : keys) {
			if (this.cancelled.getAsBoolean()) {
				throw new CancellationException();
			}
			AuditFinding finding = judge(written);
			if (finding != null) {
				findings.computeIfAbsent(List.of(finding.kind(), Key.of(finding.key())),
						(absent) -> withParent(finding, written));
			}
		}
		return List.copyOf(findings.values());
	}

	boolean isKnown(WrittenKey written) {
		// Under the prefix ACME, the variable ACME_PORT still sets acme.port too.
		return walk(written).isKnown() || (written.variable() && !written.shared()
				&& new KeyWalk(this.roots, Key.of(VariableNames.plainKey(written.value().origin())), true).isKnown());
	}

	private KeyWalk walk(WrittenKey written) {
		return new KeyWalk(this.roots, written.key(), written.variable());
	}

	/** Returns the note for a key that is deprecated but works, or else null. */
	@Nullable AuditFinding deprecation(WrittenKey written) {
		return deprecation(written, walk(written), Metadata.Deprecation.Level.WARNING);
	}

	private @Nullable AuditFinding judge(WrittenKey written) {
		if (isKnown(written)) {
			return null;
		}
		KeyWalk walk = walk(written);
		boolean section = walk.depth() == written.key().size() && !walk.namesAfter(walk.depth()).isEmpty();
		if (section && "".equals(written.value().raw())) {
			// YAML gives this for a parent whose children are all commented out.
			return null;
		}
		AuditFinding removal = deprecation(written, walk, Metadata.Deprecation.Level.ERROR);
		return (removal != null || section) ? removal : unknown(written, walk);
	}

	private static @Nullable AuditFinding deprecation(WrittenKey written, KeyWalk walk,
			Metadata.Deprecation.Level level) {
		int size = written.key().size();
		for (int position = size; position > (written.shared() ? 1 : 0); position--) {
			List<Metadata.Property> declared = walk.propertiesAt(position);
			if (declared.isEmpty()) {
				continue;
			}
			// The old logging.file says nothing about the keys below today's.
			boolean applies = declared.stream().allMatch((property) -> property.deprecation() != null)
					&& (position == size || (!written.shared() && walk.at(position)
						.stream()
						.noneMatch((node) -> node.inMetadata && !node.children.isEmpty())));
			Key rest = (written.malformed() != null) ? Key.EMPTY : written.key().from(position);
			return declared.stream()
				.map(Metadata.Property::deprecation)
				.filter((deprecation) -> applies && deprecation != null && deprecation.level() == level)
				.findFirst()
				.map((deprecation) -> describe(written, deprecation, rest))
				.orElse(null);
		}
		return null;
	}

	private static AuditFinding describe(WrittenKey written, Metadata.Deprecation deprecation, Key rest) {
		boolean removed = deprecation.level() == Metadata.Deprecation.Level.ERROR;
		String replacement = deprecation.replacement();
		String reason = deprecation.reason();
		return written.finding(removed ? AuditFinding.Kind.REMOVED_KEY : AuditFinding.Kind.DEPRECATED_KEY,
				(removed ? "is no longer read" : "is deprecated")
						+ ((deprecation.since() != null) ? " (since " + deprecation.since() + ")" : "")
						+ (StringUtils.hasText(replacement)
								? "; use " + spell(written, Key.of(replacement).append(rest))
								: removed ? "; remove it" : "")
						+ (StringUtils.hasText(reason) ? ". " + reason.strip() : ""));
	}

	private @Nullable AuditFinding unknown(WrittenKey written, KeyWalk walk) {
		KeySuggestions suggestions = new KeySuggestions(this.roots, walk, written.variable());
		int depth = walk.depth();
		boolean library = !written.shared() && belongsToLibrary(walk);
		boolean certain = library && isComplete(walk);
		MalformedKey malformed = written.malformed();
		if (malformed != null) {
			boolean slip = certain || malformed.kind() == MalformedKey.Kind.KEY_MATERIAL
					|| "".equals(written.value().raw());
			// No key is suggested, since it would repeat what is hidden.
			return (slip && (!written.shared() || (depth > 0 && !written.variable())))
					? written.finding(AuditFinding.Kind.UNKNOWN_KEY, "has no effect; " + malformed.advice()) : null;
		}
		// Nearly every group has a key "enabled", so finding one elsewhere proves
		// nothing.
		boolean movable = certain
				|| (!written.shared() && !written.key().word(written.key().size() - 1).equals("enabled"));
		Key meant = Stream
			.<Supplier<@Nullable Key>>of(
					() -> (written.variable() || written.shared()) ? null : suggestions.fromVariable(),
					() -> written.variable() ? null : suggestions.regrouped(),
					() -> suggestions.respelled(written.shared()), () -> certain ? suggestions.completed() : null,
					() -> movable ? suggestions.outdented(library ? 0 : 1) : null,
					() -> movable ? suggestions.indented(1) : null, () -> certain ? suggestions.underSibling() : null)
			.map(Supplier::get)
			.filter(Objects::nonNull)
			.findFirst()
			.orElse(null);
		if (meant != null && (certain || !isSetBeside(written, meant))) {
			return written.finding(AuditFinding.Kind.UNKNOWN_KEY,
					"has no effect; did you mean " + spell(written, meant) + "?");
		}
		if (certain) {
			return written.finding(AuditFinding.Kind.UNKNOWN_KEY,
					"has no effect, since " + written.key().slice(0, depth) + " has no such key; remove it");
		}
		boolean unread = depth == 0 || (library && walk.at(depth).stream().anyMatch((node) -> node.inMetadata));
		if (!unread || written.shared() || written.variable() || depth == written.key().size()) {
			return null;
		}
		return new AuditFinding(AuditFinding.Kind.UNREAD_PREFIX, written.key().slice(0, depth + 1).toString(),
				written.value().origin(), "nothing on the class path is known to read this");
	}

	/** Adds to a note the parent that its key may lack, as in {@code datasource.url}. */
	private AuditFinding withParent(AuditFinding finding, WrittenKey written) {
		Key nested = (finding.kind() == AuditFinding.Kind.UNREAD_PREFIX && Key.of(finding.key()).size() == 1
				&& written.key().size() > 1) ? new KeySuggestions(this.roots, walk(written), false).indented(0) : null;
		return (nested == null) ? finding : new AuditFinding(finding.kind(), finding.key(), finding.origin(),
				finding.message() + "; did you mean " + nested + "?");
	}

	/**
	 * Whoever sets {@code min-size} beside {@code max-size} probably means both. One
	 * wrong letter is still a slip, except among the variables of other programs.
	 */
	private static boolean isSetBeside(WrittenKey written, Key meant) {
		return written.source().find(meant) != null
				&& (written.shared() || !Spelling.isOneSlipFrom(written.key().toString(), meant.toString()));
	}

	/** The application's own keys may be read in ways that no scan finds. */
	private boolean belongsToLibrary(KeyWalk walk) {
		return walk.at(1).stream().anyMatch((node) -> node.inMetadata) && IntStream.rangeClosed(1, walk.depth())
			.mapToObj(walk::at)
			.flatMap(Set::stream)
			.noneMatch((node) -> node.groupSource != null && this.isOwn.test(node.groupSource));
	}

	/**
	 * Tells whether all keys are known at the place where a key goes astray. An absent
	 * module may add a whole section to a group, such as {@code server.jetty}, but it
	 * adds no single key, and nothing inside a value or an element.
	 */
	private static boolean isComplete(KeyWalk walk) {
		int depth = walk.depth();
		boolean insideValue = IntStream.rangeClosed(1, depth)
			.anyMatch((position) -> walk.at(position).stream().anyMatch((node) -> node.inMetadata && node.leaf))
				&& walk.at(depth).stream().noneMatch((node) -> node.inMetadata && !node.children.isEmpty());
		return depth > 0 && ((insideValue && depth > 1) || (depth == walk.key().size() - 1
				&& walk.at(depth).stream().anyMatch((node) -> node.groupSource != null)));
	}

	/** Names a key, and for a variable also the variable that would set it. */
	private static String spell(WrittenKey written, Key key) {
		Layer layer = written.source().layer();
		if (layer == null) {
			return written.variable() ? key + " (" + Spelling.variable(null, key.toString()) + ")" : key.toString();
		}
		return (layer.scheme().equals("env") && layer.prefix().isEmpty())
				? key + " (" + Spelling.variable(layer.location().target(), key.toString()) + ")" : key.toString();
	}

}
