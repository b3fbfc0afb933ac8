package dev.layeredconfig.internal.load;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;

import dev.layeredconfig.internal.format.Resources;
import dev.layeredconfig.internal.reference.Deadline;
import dev.layeredconfig.internal.reference.HeldLease;
import dev.layeredconfig.internal.reference.Leases;
import dev.layeredconfig.internal.reference.References;
import dev.layeredconfig.internal.reference.SecretFiles;
import dev.layeredconfig.internal.settings.DeclaredSettings;
import dev.layeredconfig.internal.settings.LayerSpec;
import dev.layeredconfig.internal.settings.Settings;
import dev.layeredconfig.internal.settings.SettingsReader;
import dev.layeredconfig.internal.stack.Source;
import dev.layeredconfig.internal.stack.SourceInfo.Role;
import dev.layeredconfig.spi.Limits;
import org.jspecify.annotations.Nullable;

/**
 * What the threads of one load share: its settings, its deadline, and all that it has
 * read so far.
 */
final class LoadSession {

	private static final String FILE = "file ";

	final LoadServices services;

	final SettingsReader settingsReader;

	final DeclaredSettings declared;

	final Settings settings;

	/**
	 * Whether the application has any setting of ours, or asked for these layers in code.
	 */
	final boolean configured;

	final Deadline deadline;

	final References references;

	final SecretFiles.Staging files;

	final Leases.OfLoad leases;

	final WaitCycleDetector waits = new WaitCycleDetector();

	final Map<String, String> variables = new HashMap<>();

	final Map<Path, FileStamp> watched = new ConcurrentHashMap<>();

	private final Map<Object, Future<Object>> results = new ConcurrentHashMap<>();

	LoadSession(LoadServices services, List<Source> base, @Nullable List<LayerSpec> top) {
		this.services = services;
		this.settingsReader = new SettingsReader(base);
		this.declared = this.settingsReader.read();
		this.settings = this.declared.settings();
		this.configured = top != null || this.declared.present();
		this.deadline = new Deadline(this.settings.timeout(), services.threads(), services.notices()::progress);
		Object owner = Objects.requireNonNullElse(top, List.of());
		this.leases = services.leases().ofLoad(owner, this.settingsReader::written);
		this.references = new References(services::extensions, this.deadline, this.leases);
		this.files = services.files().staging(owner);
		base.stream()
			.filter((source) -> source.role() == Role.VARIABLES)
			.forEach((source) -> source.contents()
				.forEach((name, value) -> this.variables.put(name, String.valueOf(value))));
	}

	/** Takes all that another load has read, except for the secrets of some leases. */
	void inherit(LoadSession earlier, List<HeldLease> except) {
		this.leases.inherit(earlier.leases, except);
		this.references.inherit(earlier.references, except);
		this.watched.putAll(earlier.watched);
		earlier.results.forEach((key, result) -> {
			if (key instanceof String file && file.startsWith(FILE)) {
				this.results.put(key, result);
			}
		});
	}

	Limits limits() {
		return this.settings.limits().forReading();
	}

	/** Computes something on the first thread that wants it, while the others wait. */
	Object once(Object key, String what, Callable<Object> work) {
		FutureTask<Object> task = new FutureTask<>(work);
		Future<Object> earlier = this.results.putIfAbsent(key, task);
		if (earlier == null) {
			task.run();
		}
		return this.deadline.await((earlier != null) ? earlier : task, () -> what, true);
	}

	byte[] read(String target) {
		Path path = Resources.path(target, this.services.classLoader());
		if (path != null) {
			watch(path);
		}
		return Resources.read(target, this.services.classLoader(), limits());
	}

	byte[] readOnce(String target) {
		return (byte[]) once(FILE + target, "a file", () -> read(target));
	}

	void watch(Path path) {
		if (this.settings.watch().enabled()) {
			this.watched.computeIfAbsent(path, FileStamp::ofTree);
		}
	}

}
