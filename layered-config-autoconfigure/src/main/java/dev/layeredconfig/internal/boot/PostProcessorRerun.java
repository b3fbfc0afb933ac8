package dev.layeredconfig.internal.boot;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.load.FileStamp;
import dev.layeredconfig.internal.secrecy.Credentials;
import dev.layeredconfig.internal.stack.ResolvedReferences;
import dev.layeredconfig.internal.stack.Source;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.error.MarkedYAMLException;

import org.springframework.boot.EnvironmentPostProcessor;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.bootstrap.ConfigurableBootstrapContext;
import org.springframework.boot.context.config.ConfigDataEnvironmentPostProcessor;
import org.springframework.boot.context.config.ConfigDataNotFoundException;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.bind.PropertySourcesPlaceholdersResolver;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.env.ConfigTreePropertySource;
import org.springframework.boot.logging.DeferredLogFactory;
import org.springframework.boot.support.EnvironmentPostProcessorsFactory;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MutablePropertySources;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.io.DefaultResourceLoader;

/**
 * Runs every {@link EnvironmentPostProcessor} but ours again, on a copy of the
 * environment. One of them reads Boot's files, and another may decrypt values.
 *
 * @param application null if no application prepared the environment; only the files are
 * read then
 */
record PostProcessorRerun(@Nullable SpringApplication application, ConfigurableBootstrapContext bootstrap,
		ClassLoader classLoader, ImportGuardPropertySource guard) {

	private static final DeferredLogFactory LOGS = Supplier::get;

	private static final Pattern CONFIG_TREE = Pattern.compile("configtree:([^;*]+)");

	void readFilesInto(ConfigurableEnvironment environment) {
		if (this.application != null) {
			new ConfigDataEnvironmentPostProcessor(LOGS, this.bootstrap).postProcessEnvironment(environment,
					this.application);
		}
		else {
			ConfigDataEnvironmentPostProcessor.applyTo(environment, new DefaultResourceLoader(this.classLoader),
					this.bootstrap);
		}
	}

	/**
	 * Runs the post-processors.
	 * @param layers loads the layers in place of our own post-processor, and returns all
	 * sources ranked; null to stop once the files are read
	 * @param stamps takes the places where Boot looks for files, even if the run fails
	 */
	Result run(StandardEnvironment copy, List<PropertySource<?>> live, @Nullable Function<Result, List<Source>> layers,
			Map<Path, FileStamp> stamps) {
		List<String> copied = BootSourceNames.namesIn(copy);
		List<String> imports = new ArrayList<>();
		Runnable removeLayers = () -> {
		};
		SpringApplication standIn = new SpringApplication(new FileRecordingResourceLoader(this.classLoader, stamps));
		try {
			stampConfigTrees(live, copy, stamps);
			for (EnvironmentPostProcessor processor : processors(standIn)) {
				if (processor instanceof ConfigDataEnvironmentPostProcessor) {
					copy.getPropertySources().addLast(this.guard);
					List<String> earlier = BootSourceNames.namesIn(copy);
					processor.postProcessEnvironment(copy, standIn);
					BootSourceNames.namesIn(copy)
						.stream()
						.filter((name) -> !earlier.contains(name))
						.forEach(imports::add);
					copy.getPropertySources().remove(this.guard.getName());
					if (layers == null) {
						break;
					}
					removeLayers = insert(layers.apply(result(copy, copied, imports, live)), copy.getPropertySources(),
							live);
				}
				else if (!processor.getClass().getName().startsWith("dev.layeredconfig.autoconfigure.")) {
					processor.postProcessEnvironment(copy, standIn);
				}
			}
			stampConfigTrees(copy.getPropertySources(), copy, stamps);
		}
		catch (RuntimeException ex) {
			throw explain(ex, stamps.keySet());
		}
		// The pipeline puts the layers in itself, and resolves the references.
		removeLayers.run();
		return result(copy, copied, imports, live);
	}

	/**
	 * Puts the layers and the resolved references into the copy, and returns how to undo
	 * that.
	 */
	private static Runnable insert(List<Source> ranked, MutablePropertySources copy, List<PropertySource<?>> live) {
		List<PropertySource<?>> before = copy.stream().toList();
		List<Source> inserted = ranked.stream()
			.filter((source) -> before.contains(source.original())
					|| (source.layer() != null && !live.contains(source.original())))
			.toList();
		inserted.forEach((source) -> copy.addLast(source.forEnvironment()));
		return () -> inserted.forEach((source) -> {
			int index = before.indexOf(source.original());
			if (index < 0) {
				copy.remove(source.name());
			}
			else if (copy.get(source.name()) == source.forEnvironment()) {
				copy.replace(source.name(), before.get(index));
			}
		});
	}

	private static Result result(StandardEnvironment copy, List<String> copied, List<String> imports,
			List<PropertySource<?>> live) {
		List<String> removed = copied.stream().filter((name) -> !copy.getPropertySources().contains(name)).toList();
		List<PropertySource<?>> sources = copy.getPropertySources()
			.stream()
			.filter((source) -> !source.getName().equals(BootSourceNames.PROFILES)
					&& !ConfigurationPropertySources.isAttachedConfigurationPropertySource(source))
			.toList();
		Set<String> changed = sources.stream()
			.filter((source) -> isNewOrChanged(source, imports.contains(source.getName()), live))
			.map(PropertySource::getName)
			.collect(Collectors.toSet());
		return new Result(sources, imports, changed, removed);
	}

	/**
	 * A source with the same entries as before stays, so that a wrapper around it stays
	 * too, such as one that decrypts. An unwrapped file is always replaced, since its
	 * line numbers may differ, and so is one with references.
	 */
	private static boolean isNewOrChanged(PropertySource<?> source, boolean imported, List<PropertySource<?>> live) {
		PropertySource<?> old = live.stream().filter(source::equals).findFirst().orElse(null);
		if (old == null || old == source || ResolvedReferences.behind(old) != null
				|| (imported && old.getClass() == source.getClass())) {
			return old != source;
		}
		return !(unwrap(source) instanceof Map<?, ?> now && unwrap(old) instanceof Map<?, ?> before
				&& List.copyOf(now.entrySet()).equals(List.copyOf(before.entrySet())));
	}

	private static Object unwrap(PropertySource<?> source) {
		return (source.getSource() instanceof PropertySource<?> inner) ? unwrap(inner) : source.getSource();
	}

	/**
	 * Boot finds a config tree without its resource loader, so the trees are taken from
	 * the imports that name them.
	 */
	private static void stampConfigTrees(Iterable<PropertySource<?>> sources, ConfigurableEnvironment placeholders,
			Map<Path, FileStamp> stamps) {
		for (PropertySource<?> source : sources) {
			if (source instanceof ConfigTreePropertySource tree) {
				stamps.computeIfAbsent(tree.getSource(), FileStamp::ofTree);
			}
			Binder binder = new Binder(ConfigurationPropertySources.from(List.<PropertySource<?>>of(source)),
					new PropertySourcesPlaceholdersResolver(placeholders));
			for (String locations : binder.bind("spring.config.import", String[].class)
				.orElseGet(() -> new String[0])) {
				CONFIG_TREE.matcher(locations)
					.results()
					.forEach((match) -> stamps.computeIfAbsent(Path.of(match.group(1).strip()), FileStamp::ofTree));
			}
		}
	}

	private List<EnvironmentPostProcessor> processors(SpringApplication standIn) {
		if (this.application == null) {
			return List.of(new ConfigDataEnvironmentPostProcessor(LOGS, this.bootstrap));
		}
		standIn.setMainApplicationClass(this.application.getMainApplicationClass());
		standIn.setWebApplicationType(
				Objects.requireNonNullElse(this.application.getWebApplicationType(), WebApplicationType.NONE));
		if (this.application.getEnvironmentPrefix() != null) {
			standIn.setEnvironmentPrefix(this.application.getEnvironmentPrefix());
		}
		return EnvironmentPostProcessorsFactory.fromSpringFactories(this.classLoader)
			.getEnvironmentPostProcessors(LOGS, this.bootstrap);
	}

	/** Turns a failure to read Boot's files into a report. */
	static InvalidConfigException explain(RuntimeException failure, Set<Path> places) {
		Throwable cause = NestedExceptionUtils.getMostSpecificCause(failure);
		if (cause instanceof InvalidConfigException invalid) {
			return invalid;
		}
		String files = places.stream()
			.filter(Files::isRegularFile)
			.map(Path::toString)
			.sorted()
			.collect(Collectors.joining(", "));
		if (cause instanceof MarkedYAMLException yaml && yaml.getProblemMark() != null) {
			// The parser's own message quotes the line.
			return new InvalidConfigException(List.of(new Problem(Problem.Kind.MALFORMED, "application files", files,
					"line " + (yaml.getProblemMark().getLine() + 1) + " is not valid YAML; correct it, and reload")));
		}
		Problem.Kind kind = (failure instanceof ConfigDataNotFoundException) ? Problem.Kind.NOT_FOUND
				: (cause instanceof IOException) ? Problem.Kind.UNREACHABLE : Problem.Kind.MALFORMED;
		return new InvalidConfigException(List.of(new Problem(kind, "application files and imports", files,
				Credentials.withoutUrlPassword(failure.toString()))));
	}

	/**
	 * What the post-processors made of the copy.
	 *
	 * @param sources its sources, in order
	 * @param imports the names of Boot's files and imports among them
	 * @param changed the names of those that are new or differ from the live ones
	 * @param removed the names of the sources that they removed
	 */
	record Result(List<PropertySource<?>> sources, List<String> imports, Set<String> changed, List<String> removed) {
		Result removingUnlessAdded(String name) {
			return this.sources.contains(PropertySource.named(name)) ? this : new Result(this.sources, this.imports,
					this.changed, Stream.concat(this.removed.stream(), Stream.of(name)).toList());
		}

		/**
		 * Applies the changes to the live sources. Each keeps its place, and a new one
		 * goes after the one that it follows in the copy.
		 * @param oldImports the imports of the reading before, in order
		 */
		List<PropertySource<?>> mergeInto(List<PropertySource<?>> live, List<String> oldImports) {
			List<String> kept = oldImports.stream().filter(this.imports::contains).toList();
			List<String> inPlace = kept.equals(this.imports.stream().filter(kept::contains).toList()) ? kept
					: List.of();
			List<PropertySource<?>> merged = new ArrayList<>(live);
			merged.removeIf((source) -> this.removed.contains(source.getName())
					|| (oldImports.contains(source.getName()) && !inPlace.contains(source.getName())));
			int next = 0;
			for (PropertySource<?> source : this.sources) {
				int index = merged.indexOf(source);
				if (this.changed.contains(source.getName()) && index >= 0) {
					merged.set(index, source);
				}
				else if (index < 0
						&& (this.changed.contains(source.getName()) || this.imports.contains(source.getName()))) {
					index = BootSourceNames.staysLast(source.getName()) ? merged.size() : next;
					merged.add(index, source);
				}
				next = (index >= 0 && !BootSourceNames.staysLast(source.getName())) ? index + 1 : next;
			}
			return merged;
		}
	}
}
