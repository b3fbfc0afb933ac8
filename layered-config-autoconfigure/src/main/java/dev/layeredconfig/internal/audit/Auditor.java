package dev.layeredconfig.internal.audit;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;

import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.key.KeySet;
import dev.layeredconfig.internal.key.MalformedKey;
import dev.layeredconfig.internal.load.MistakenReference;
import dev.layeredconfig.internal.schema.PropertiesTypes;
import dev.layeredconfig.internal.settings.Settings;
import dev.layeredconfig.internal.stack.Stack;

import org.springframework.core.NativeDetector;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.util.StringUtils;
import org.springframework.util.function.SingletonSupplier;

/**
 * Finds what has no effect in the configurations of one application. It creates no bean
 * and fetches nothing. A false alarm is worse than a miss, so before a key is reported,
 * ever dearer places are searched for something that reads it: metadata and the beans'
 * types, the application's classes and files, and the libraries' classes.
 */
public final class Auditor {

	private final ClassLoader classLoader;

	private final Supplier<ApplicationCode> code;

	private final Supplier<List<String>> profiles;

	public Auditor(ClassLoader classLoader, Supplier<ApplicationCode> code, Supplier<List<String>> profiles) {
		this.classLoader = classLoader;
		this.code = SingletonSupplier.of(code);
		this.profiles = profiles;
	}

	/**
	 * Audits a configuration.
	 * @param withNotes whether to look for notes, which may take longer
	 * @param cancelled tells whether to give up
	 */
	public AuditFindings audit(Subject subject, boolean withNotes, BooleanSupplier cancelled) {
		if (subject.settings().checkKeys() == Settings.KeyCheck.OFF) {
			return AuditFindings.NONE;
		}
		AuditFindings findings;
		try {
			findings = AuditFindings.of(new Run(subject, withNotes, cancelled).all());
		}
		catch (RuntimeException | LinkageError ex) {
			// Half a search would raise false alarms. The message could quote a value.
			findings = AuditFindings.of(List.of(new AuditFinding(AuditFinding.Kind.NOT_CHECKED, "", null,
					"the keys were not checked, since the search for their readers ended with "
							+ NestedExceptionUtils.getMostSpecificCause(ex).getClass().getName())));
		}
		return withNotes ? findings : new AuditFindings(findings.warnings(), List.of());
	}

	/**
	 * What is audited.
	 *
	 * @param types the properties types that have beans
	 * @param reported the keys that have a problem or a warning already
	 */
	public record Subject(Stack stack, PropertiesTypes types, Settings settings, List<String> reported) {
	}

	private final class Run {

		private final ClassLoader loader = Auditor.this.classLoader;

		private final Subject subject;

		private final boolean withNotes;

		private final BooleanSupplier cancelled;

		private final Mentions configuration = new Mentions();

		private final SingletonSupplier<List<Mentions>> files;

		private final SingletonSupplier<List<Mentions>> application;

		private final SingletonSupplier<List<Mentions>> libraries;

		Run(Subject subject, boolean withNotes, BooleanSupplier cancelled) {
			ClassScan scan = new ClassScan(this.loader, cancelled);
			this.cancelled = cancelled;
			this.subject = subject;
			this.withNotes = withNotes;
			this.files = SingletonSupplier.of(() -> List.of(FileScan.read(subject.stack(), this.loader)));
			this.application = SingletonSupplier.of(() -> scan.ofApplication(Auditor.this.code.get()));
			this.libraries = SingletonSupplier.of(scan::ofLibraries);
		}

		List<AuditFinding> all() {
			Stack stack = this.subject.stack();
			List<WrittenKey> written = WrittenKey.allIn(stack, this.cancelled);
			stack.sources()
				.forEach((source) -> source.templates()
					.forEach((name, text) -> this.configuration.addPlaceholders(source.keyOf(name), text)));
			written.forEach(
					(each) -> UnknownProfiles.addNamed(each.key(), each.value().raw().toString(), this.configuration));
			KeySet ignored = keySet(this.subject.settings().ignoreKeys());
			KeySet reported = keySet(this.subject.reported());
			Predicate<Key> wanted = (key) -> !ignored.covers(key) && !reported.contains(key);
			List<WrittenKey> keys = written.stream()
				.filter((each) -> !each.isCheckedSetting() && wanted.test(each.key()) && wanted.test(each.value().key())
						&& (each.malformed() == null || !reported.contains(Key.of(each.shown()))))
				.toList();
			List<AuditFinding> findings = new ArrayList<>(mistakenReferences(wanted));
			// A native image has no class files in which to look for what reads a key.
			if (!NativeDetector.inNativeImage()) {
				findings.addAll(ofKeys(keys));
				findings.addAll(UnknownProfiles.in(stack, keys, Auditor.this.profiles.get(),
						List.of(() -> List.of(this.configuration), this.files::obtain, this.application::obtain),
						this.libraries::obtain));
			}
			return findings;
		}

		private static KeySet keySet(List<String> keys) {
			return new KeySet(keys.stream().filter(StringUtils::hasText).map(Key::of).toList());
		}

		private List<AuditFinding> mistakenReferences(Predicate<Key> wanted) {
			Stack stack = this.subject.stack();
			return stack.effectiveTemplates()
				.stream()
				.filter((value) -> wanted.test(value.key()))
				.flatMap((value) -> MistakenReference.in(value, stack)
					.map((mistake) -> new AuditFinding(AuditFinding.Kind.MISTAKEN_REFERENCE,
							MalformedKey.mask(value.key().toString()), value.origin(), mistake.message())))
				.distinct()
				.toList();
		}

		private List<AuditFinding> ofKeys(List<WrittenKey> keys) {
			KeyNode bound = KnownKeys.inTypes(this.subject.types());
			KeyNode metadata = KnownKeys.inMetadata(this.subject.types().descriptions().metadata(), this.loader);
			StrayKeys declared = judge(List.of(bound, metadata), List.of(this.configuration), (prefix) -> true);
			SimpleValues values = new SimpleValues(this.subject.stack(), metadata, this.loader);
			List<AuditFinding> findings = new ArrayList<>();
			List<WrittenKey> unknown = new ArrayList<>();
			for (WrittenKey key : keys) {
				if (!declared.isKnown(key)) {
					unknown.add(key);
					continue;
				}
				Stream.ofNullable(declared.deprecation(key)).forEach(findings::add);
				if (!new KeyWalk(List.of(bound), key.key(), key.variable()).isKnown()) {
					Stream.ofNullable(values.check(key)).forEach(findings::add);
				}
			}
			findings.addAll(strays(unknown, declared, metadata));
			return findings;
		}

		private List<AuditFinding> strays(List<WrittenKey> unknown, StrayKeys declared, KeyNode metadata) {
			// Every process has unknown variables, which alone are no reason to scan.
			if (unknown.stream().allMatch(WrittenKey::shared) && declared.among(unknown).isEmpty()) {
				return List.of();
			}
			StrayKeys own = judge(declared.roots(),
					Stream.concat(this.application.obtain().stream(), this.files.obtain().stream()).toList(),
					(prefix) -> true);
			if (own.among(unknown).stream().noneMatch((finding) -> this.withNotes || !finding.kind().isNote())) {
				return List.of();
			}
			// Where a library has metadata, that says more than its code does.
			return judge(own.roots(), this.libraries.obtain(),
					(prefix) -> new KeyWalk(List.of(metadata), prefix, false).namesAfter(prefix.size()).isEmpty())
				.among(unknown);
		}

		private StrayKeys judge(List<KeyNode> roots, List<Mentions> more, Predicate<Key> opens) {
			return new StrayKeys(
					Stream.concat(roots.stream(), Stream.of(KnownKeys.in(more, this.loader, opens))).toList(),
					(className) -> Auditor.this.code.get().owns(className), this.cancelled);
		}

	}

}
