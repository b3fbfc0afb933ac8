package dev.layeredconfig.internal.pipeline;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.layeredconfig.internal.check.BoundRecord;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.reference.FileContents;
import dev.layeredconfig.internal.stack.EntriesPropertySource;
import dev.layeredconfig.internal.stack.Resolved;
import dev.layeredconfig.internal.stack.Source;
import dev.layeredconfig.internal.stack.SourceInfo.Role;
import dev.layeredconfig.internal.stack.Value;
import dev.layeredconfig.spi.Entry;
import org.jspecify.annotations.Nullable;

/**
 * The earlier values of the {@code @Fixed} components that have changed. A record is
 * bound from these values again, so it shares no object with an earlier generation.
 */
public final class HeldValues {

	private static final String SOURCE = "held until restart";

	private static final BoundRecord.FixedPart UNSET = new BoundRecord.FixedPart(null, List.of(), List.of(), false);

	private final Map<Key, BoundRecord.FixedPart> parts = new LinkedHashMap<>();

	private final Set<String> needsRestart = new TreeSet<>();

	/** The held values as they were written, which the held source spells anew. */
	private final Map<Key, Value> written = new HashMap<>();

	/**
	 * Compares the records in effect with what the sources now give.
	 * @param heldBefore what is held already, which stands if not all records are bound
	 * again
	 */
	HeldValues(Map<Class<?>, BoundRecord> earlier, Map<Class<?>, BoundRecord> wanted, @Nullable HeldValues heldBefore) {
		if (heldBefore != null && !wanted.keySet().containsAll(earlier.keySet())) {
			this.parts.putAll(heldBefore.parts);
		}
		wanted.forEach((type, now) -> {
			BoundRecord before = earlier.get(type);
			if (before != null && now.instance() != null) {
				before.fixedParts().forEach((key, then) -> compare(key, then, now.fixedParts().get(key)));
			}
		});
		if (this.parts.isEmpty()) {
			return;
		}
		this.parts.values()
			.stream()
			.flatMap((part) -> part.leaves().stream())
			.forEach((leaf) -> this.written.put(leaf.key(), (heldBefore != null)
					? heldBefore.written.getOrDefault(leaf.key(), leaf.resolved().value()) : leaf.resolved().value()));
		// One file cannot be both held and replaced, so other keys that name it wait too.
		Set<FileContents> held = contents().collect(Collectors.toSet());
		Set<Path> files = files();
		wanted.values()
			.stream()
			.flatMap((record) -> record.leaves().stream())
			.filter((leaf) -> leaf.resolved()
				.files()
				.stream()
				.anyMatch((file) -> files.contains(file.path()) && !held.contains(file)))
			.forEach((leaf) -> this.needsRestart.add(leaf.key().toString()));
	}

	private void compare(Key key, BoundRecord.FixedPart then, BoundRecord.@Nullable FixedPart now) {
		BoundRecord.FixedPart wanted = Objects.requireNonNullElse(now, UNSET);
		// A value goes with its element, variant or optional record. Any other record
		// stays for it, unless it is only a default.
		boolean gone = (now == null || !now.owners().equals(then.owners())) && (then.removable() || then.leaves()
			.stream()
			.allMatch((leaf) -> leaf.resolved().value().source().name().equals(Source.DEFAULT)));
		if (!gone && !then.isSameAs(wanted)) {
			List<String> changed = Stream.concat(notIn(then, wanted), notIn(wanted, then)).toList();
			this.parts.put(key, then);
			this.needsRestart.addAll(changed.isEmpty() ? List.of(key.toString()) : changed);
		}
	}

	private static Stream<String> notIn(BoundRecord.FixedPart part, BoundRecord.FixedPart other) {
		Map<Key, Resolved> others = new HashMap<>();
		other.leaves().forEach((leaf) -> others.put(leaf.key(), leaf.resolved()));
		return part.leaves()
			.stream()
			.filter((leaf) -> !leaf.resolved().isSameAs(others.get(leaf.key())))
			.map((leaf) -> leaf.key().toString());
	}

	/** Returns the keys whose new values wait for a restart, sorted. */
	public Set<String> needsRestart() {
		return Collections.unmodifiableSet(this.needsRestart);
	}

	/** Returns the {@code to-file} files that must keep their contents. */
	public Set<Path> files() {
		return contents().map(FileContents::path).collect(Collectors.toSet());
	}

	private Stream<FileContents> contents() {
		return this.parts.values()
			.stream()
			.flatMap((part) -> part.leaves().stream())
			.flatMap((leaf) -> leaf.resolved().files().stream());
	}

	public boolean holds(Key key) {
		return Stream.concat(this.parts.keySet().stream(), this.needsRestart.stream().map(Key::of))
			.anyMatch(key::isAtOrBelow);
	}

	Stream<Value> asWritten(Key key) {
		return Stream.ofNullable(this.written.get(key));
	}

	public boolean isEmpty() {
		return this.parts.isEmpty();
	}

	Set<Key> keys() {
		return this.parts.keySet();
	}

	/**
	 * Returns the values as a source, or none if nothing is held.
	 * @param aboveOthers whether it goes on top of the other sources. It then does not
	 * list a key inside an element, or Boot would take the whole list from it
	 */
	List<Source> toSource(boolean aboveOthers) {
		List<Entry> entries = new ArrayList<>();
		Map<String, EntriesPropertySource.Attachment> attachments = new HashMap<>();
		this.parts.values()
			.forEach((part) -> part.leaves().stream().filter((leaf) -> !leaf.composite()).forEach((leaf) -> {
				Resolved value = leaf.resolved();
				String origin = value.value().source().name().equals(SOURCE) ? value.value().origin()
						: value.value().origin() + " at start-up";
				Entry entry = Entry.of(leaf.key().toString(), value.bytes(), value.text())
					.withVersion((value.exact() != null) ? value.exact().version() : null)
					.at(origin);
				entries.add(value.secret() ? entry.asSecret() : entry);
				attachments.put(entry.key(),
						new EntriesPropertySource.Attachment(
								(value.content() instanceof CharSequence) ? null : value.content(), value.files(),
								!(aboveOthers && part.removable())));
			}));
		return entries.isEmpty() ? List.of()
				: List.of(Source.of(Role.DEFAULTS, new EntriesPropertySource(SOURCE, entries, attachments)));
	}

}
