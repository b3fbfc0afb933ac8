package dev.layeredconfig.internal.boot;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.internal.live.BaseSources;
import dev.layeredconfig.internal.load.FileStamp;
import dev.layeredconfig.internal.load.Load;
import dev.layeredconfig.internal.load.LoadServices;
import dev.layeredconfig.internal.settings.SettingsReader;
import dev.layeredconfig.internal.stack.Source;
import dev.layeredconfig.internal.stack.SourceInfo.Role;
import dev.layeredconfig.internal.stack.Stack;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.env.PropertySourceInfo;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.PropertiesPropertySource;
import org.springframework.core.env.PropertySource;

/**
 * Takes snapshots of the {@code Environment}'s sources, except for those that we added.
 */
public final class EnvironmentSources implements BaseSources {

	private final ConfigFiles files;

	private final LoadServices services;

	private final EnvironmentWriter writer;

	private final EarlyValues earlyValues = new EarlyValues();

	/**
	 * The latest snapshot of each source, which is reused while the source is unchanged.
	 */
	private final Map<String, Source> snapshots = new ConcurrentHashMap<>();

	private volatile List<PropertySource<?>> hiddenFirst = List.of();

	private volatile List<PropertySource<?>> hiddenLast = List.of();

	private volatile @Nullable List<PropertySource<?>> atStart;

	EnvironmentSources(ConfigFiles files, LoadServices services) {
		this.files = files;
		this.services = services;
		this.writer = new EnvironmentWriter(files);
	}

	public ConfigFiles files() {
		return this.files;
	}

	public LoadServices services() {
		return this.services;
	}

	public EarlyValues earlyValues() {
		return this.earlyValues;
	}

	EnvironmentWriter writer() {
		return this.writer;
	}

	/**
	 * Adds the sources that Boot binds from although the {@code Environment} lacks them.
	 */
	void setHidden(List<PropertySource<?>> above, List<PropertySource<?>> below) {
		this.hiddenFirst = above;
		this.hiddenLast = below;
	}

	public void notePostProcessed() {
		this.files.notePostProcessed(this.writer.othersSources().stream().map(PropertySource::getName).toList());
	}

	@Override
	public List<Source> current() {
		return snapshots(this.writer.othersSources(), this::snapshot);
	}

	@Override
	public Reading reread(boolean always) {
		List<Reading> early = new ArrayList<>(1);
		try {
			List<Source> sources = snapshots(this.files.reread(this.writer.othersSources(), (soFar, imports) -> {
				// The post-processors after ours must see the layers, as they do at
				// start-up.
				List<Source> base = snapshots(soFar,
						(source) -> Source.of(
								BootSourceNames.describe(source,
										imports.contains(source.getName()) || this.files.isImported(source.getName())),
								source));
				early.add(new Reading(base, load(base)));
				return early.get(0).load().previewAll().sources();
			}, always), this::snapshot);
			return new Reading(sources,
					(!early.isEmpty() && stillApplies(early.get(0), sources)) ? early.remove(0).load() : load(sources));
		}
		finally {
			early.forEach((unused) -> unused.load().discard());
		}
	}

	/**
	 * The layers are loaded a second time only if a later step has brought settings, or
	 * has read other values.
	 */
	private static boolean stillApplies(Reading early, List<Source> sources) {
		return early.load().hasSettingsOf(sources) && early.sources()
			.stream()
			.filter((before) -> before.role() == Role.FILE || before.role() == Role.REMOTE)
			.allMatch((before) -> sources.stream()
				.filter((now) -> now.name().equals(before.name())
						&& now.original().getClass() == before.original().getClass())
				.allMatch(before::hasSameContents));
	}

	@Override
	public boolean beginWatching() {
		try {
			return !filesAmong(current()).equals(filesAmong(this.files.readFilesOnly(this.writer.othersSources())
				.stream()
				.map((source) -> Source.of(BootSourceNames.describe(source, true), source))
				.toList()));
		}
		catch (InvalidConfigException ex) {
			return true;
		}
	}

	private static Set<String> filesAmong(List<Source> sources) {
		return sources.stream()
			.filter((source) -> source.role() == Role.FILE)
			.map((source) -> source.name() + source.contents())
			.collect(Collectors.toSet());
	}

	/**
	 * Only plain maps, such as the system properties, are copied now. Reading any other
	 * source could run its code.
	 */
	@Override
	public void rememberStart() {
		List<PropertySource<?>> sources = this.writer.othersSources();
		sources.stream()
			.filter((source) -> source.getClass() == MapPropertySource.class
					|| source.getClass() == PropertiesPropertySource.class)
			.forEach(this::snapshot);
		this.atStart = sources;
	}

	@Override
	public List<Source> atStart() {
		List<PropertySource<?>> remembered = this.atStart;
		if (remembered == null) {
			return current();
		}
		return snapshots(remembered, (source) -> {
			Source known = this.snapshots.get(source.getName());
			return (known != null && known.original() == source) ? known : snapshot(source);
		});
	}

	private List<Source> snapshots(List<PropertySource<?>> sources, Function<PropertySource<?>, Source> snapshot) {
		return Stream.of(this.hiddenFirst, sources, this.hiddenLast).flatMap(List::stream).map(snapshot).toList();
	}

	private Source snapshot(PropertySource<?> source) {
		Source known = this.snapshots.get(source.getName());
		boolean same = known != null && known.original() == source;
		if (same && known != null && source instanceof PropertySourceInfo info && info.isImmutable()) {
			return known;
		}
		Source fresh = Source.of(BootSourceNames.describe(source, this.files.isImported(source.getName())), source);
		Source result = (same && known != null && known.role() == fresh.role() && known.hasSameContents(fresh)) ? known
				: fresh;
		this.snapshots.put(source.getName(), result);
		return result;
	}

	@Override
	public Load load(List<Source> sources) {
		return Load.ofSettings(this.services, sources, profiles());
	}

	/**
	 * Loads a layer for {@code spring.config.import}, given the sources that Boot has
	 * read so far. A failure travels in the result.
	 */
	public List<PropertySource<?>> loadImport(List<PropertySource<?>> soFar, String location) {
		List<String> known = BootSourceNames.namesIn(this.files.environment());
		List<Source> sources = soFar.stream()
			.map((source) -> Source.of(BootSourceNames.describe(source,
					!known.contains(source.getName()) || this.files.isImported(source.getName())), source))
			.toList();
		if (!new SettingsReader(sources).enabled()) {
			return List.of();
		}
		Load load = Load.onTop(this.services, sources, profiles(), List.of(location));
		List<PropertySource<?>> loaded = load.asImports(BootSourceNames.IMPORTED_LAYER);
		this.files.alsoWatch(load.watched().keySet());
		return loaded;
	}

	@Override
	public List<String> profiles() {
		String[] active = this.files.environment().getActiveProfiles();
		return List.of((active.length > 0) ? active : this.files.environment().getDefaultProfiles());
	}

	@Override
	public void publish(@Nullable Stack before, Stack after, boolean reread) {
		this.writer.write(before, after, reread,
				(source) -> !this.hiddenFirst.contains(source) && !this.hiddenLast.contains(source));
		this.snapshots.keySet().removeIf((name) -> after.source(name) == null);
	}

	@Override
	public Map<Path, FileStamp> watched() {
		return this.files.watched();
	}

	@Override
	public boolean storesOverrides() {
		return true;
	}

}
