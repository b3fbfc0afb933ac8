package dev.layeredconfig.internal.audit;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.key.KeySet;
import dev.layeredconfig.internal.key.Spelling;
import dev.layeredconfig.internal.stack.Layer;
import dev.layeredconfig.internal.stack.SourceInfo.Role;
import dev.layeredconfig.internal.stack.Stack;

import org.springframework.util.StringUtils;

/** Finds the active profiles that nothing depends on. */
final class UnknownProfiles {

	private static final Key GROUPS = Key.of("spring.profiles.group");

	private static final Key ON_PROFILE = Key.of("spring.config.activate.on-profile");

	private static final KeySet ACTIVATING = new KeySet(
			List.of(Key.of("spring.profiles.active"), Key.of("spring.profiles.include")));

	private UnknownProfiles() {
	}

	/** Takes the profiles that a document's condition or a group names. */
	static void addNamed(Key key, String value, Mentions mentions) {
		if (key.isAtOrBelow(ON_PROFILE) || key.isBelow(GROUPS)) {
			mentions.addProfiles(value);
		}
		if (key.isBelow(GROUPS)) {
			mentions.addProfiles(key.from(GROUPS.size()).toString().replaceAll("\\[\\d+]$|[\\[\\]]", ""));
		}
	}

	/**
	 * Checks the profiles that some keys activate.
	 * @param places what names profiles, cheapest first; each is asked only if need be
	 * @param libraries asked last. That one of them has a placeholder for the active
	 * profiles says nothing about this application
	 */
	static List<AuditFinding> in(Stack stack, List<WrittenKey> keys, List<String> active,
			List<Supplier<List<Mentions>>> places, Supplier<List<Mentions>> libraries) {
		// A configuration server is given the profiles, and does not say which it knew.
		if (stack.sources().stream().anyMatch((source) -> source.role() == Role.REMOTE && source.layer() == null)) {
			return List.of();
		}
		Map<String, WrittenKey> unknown = new LinkedHashMap<>();
		keys.stream().filter((written) -> ACTIVATING.contains(written.key())).forEach((written) -> {
			for (String profile : profilesAt(written, stack)) {
				if (active.contains(profile) && !profile.equals("default") && !hasSource(profile, stack)) {
					unknown.putIfAbsent(profile, written);
				}
			}
		});
		Set<String> known = new LinkedHashSet<>();
		for (int i = 0; i <= places.size() && !unknown.isEmpty(); i++) {
			boolean own = i < places.size();
			for (Mentions mentions : (own ? places.get(i) : libraries).get()) {
				if (own && mentions.usesActiveProfiles) {
					return List.of();
				}
				known.addAll(mentions.profiles);
			}
			unknown.keySet().removeAll(known);
		}
		return unknown.entrySet().stream().map((each) -> describe(each.getKey(), each.getValue(), known)).toList();
	}

	private static List<String> profilesAt(WrittenKey written, Stack stack) {
		return Stream.concat(Stream.of(written.key()), written.source().keysBelow(written.key()).stream())
			.map(written.source()::find)
			.filter(Objects::nonNull)
			.map(stack::resolve)
			.filter((resolved) -> !resolved.secret())
			.flatMap((resolved) -> Stream.of(StringUtils.tokenizeToStringArray(resolved.text(), ",")))
			.toList();
	}

	/**
	 * Tells whether a file or layer with the profile in its name was found, or may be.
	 */
	private static boolean hasSource(String profile, Stack stack) {
		Pattern word = Pattern.compile("(?<![\\p{Alnum}])" + Pattern.quote(profile) + "(?![\\p{Alnum}])");
		return stack.sources().stream().anyMatch((source) -> {
			Layer layer = source.layer();
			return (layer != null)
					? layer.status() != Layer.Status.NOT_FOUND
							&& word.matcher(layer.name() + layer.location().options()).find()
					: source.name().contains("-" + profile + ".");
		});
	}

	private static AuditFinding describe(String profile, WrittenKey written, Set<String> known) {
		String meant = Spelling.closest(profile, known);
		return written.finding(AuditFinding.Kind.UNKNOWN_PROFILE,
				"no file, document, layer, group or @Profile knows the profile '" + profile + "'; "
						+ ((meant != null) ? "did you mean " + meant + "?" : "check its spelling, or remove it"));
	}

}
