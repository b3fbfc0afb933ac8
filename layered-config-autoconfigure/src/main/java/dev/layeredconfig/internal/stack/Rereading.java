package dev.layeredconfig.internal.stack;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.Problem;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.error.MarkedYAMLException;

import org.springframework.boot.EnvironmentPostProcessor;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.bootstrap.ConfigurableBootstrapContext;
import org.springframework.boot.context.config.ConfigDataEnvironmentPostProcessor;
import org.springframework.boot.context.config.ConfigDataNotFoundException;
import org.springframework.boot.support.EnvironmentPostProcessorsFactory;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.StandardEnvironment;

/**
 * Runs every post-processor on a copy of the environment, as Spring Cloud's refresh does:
 * one of them decrypts values.
 */
record Rereading(@Nullable SpringApplication application, ConfigurableBootstrapContext bootstrap, ImportGuard guard,
		Probing loader) {

	Result of(StandardEnvironment copy, List<PropertySource<?>> live, List<PropertySource<?>> layers) {
		Set<String> copied = ConfigFiles.names(copy);
		SpringApplication stand = new SpringApplication(this.loader);
		List<PropertySource<?>> imports = new ArrayList<>();
		try {
			for (EnvironmentPostProcessor processor : processors(stand)) {
				if (processor instanceof ConfigDataEnvironmentPostProcessor) {
					copy.getPropertySources().addLast(this.guard);
				}
				Set<String> earlier = ConfigFiles.names(copy);
				if (!processor.getClass().getName().startsWith("dev.layeredconfig.autoconfigure.")) {
					processor.postProcessEnvironment(copy, stand);
				}
				if (processor instanceof ConfigDataEnvironmentPostProcessor) {
					copy.getPropertySources()
						.stream()
						.filter((source) -> !earlier.contains(source.getName()))
						.forEach(imports::add);
					copy.getPropertySources().remove(this.guard.getName());
					layers.forEach(copy.getPropertySources()::addLast);
				}
			}
		}
		catch (RuntimeException ex) {
			throw new InvalidConfigException(problems(ex, this.loader.stamps()));
		}
		Map<String, PropertySource<?>> others = new LinkedHashMap<>();
		for (PropertySource<?> source : copy.getPropertySources()) {
			int index = live.indexOf(source);
			if (source instanceof MapPropertySource map && !imports.contains(source) && !layers.contains(source)
					&& !source.getName().equals(ConfigFiles.PROFILES)
					&& (index < 0 || !map.getSource().equals(live.get(index).getSource()))) {
				others.put(source.getName(), source);
			}
		}
		copied.removeAll(ConfigFiles.names(copy));
		return new Result(imports, others, copied);
	}

	private List<EnvironmentPostProcessor> processors(SpringApplication stand) {
		if (this.application == null) {
			return List.of(new ConfigDataEnvironmentPostProcessor(ConfigFiles.LOGS, this.bootstrap));
		}
		stand.setMainApplicationClass(this.application.getMainApplicationClass());
		stand.setWebApplicationType(
				Objects.requireNonNullElse(this.application.getWebApplicationType(), WebApplicationType.NONE));
		if (this.application.getEnvironmentPrefix() != null) {
			stand.setEnvironmentPrefix(this.application.getEnvironmentPrefix());
		}
		return EnvironmentPostProcessorsFactory.fromSpringFactories(this.loader.getClassLoader())
			.getEnvironmentPostProcessors(ConfigFiles.LOGS, this.bootstrap);
	}

	static List<Problem> problems(RuntimeException failure, Map<Path, Object> probed) {
		Throwable cause = NestedExceptionUtils.getMostSpecificCause(failure);
		if (cause instanceof InvalidConfigException invalid) {
			return invalid.problems();
		}
		String files = probed.keySet()
			.stream()
			.filter(Files::isRegularFile)
			.map(Path::toString)
			.sorted()
			.collect(Collectors.joining(", "));
		if (cause instanceof MarkedYAMLException yaml && yaml.getProblemMark() != null) {
			// The parser's own message quotes the line.
			return List.of(new Problem(Problem.Kind.MALFORMED, "application files", files,
					"line " + (yaml.getProblemMark().getLine() + 1) + " is not valid YAML; correct it, and reload"));
		}
		return List.of(new Problem(
				(failure instanceof ConfigDataNotFoundException) ? Problem.Kind.NOT_FOUND
						: (cause instanceof IOException) ? Problem.Kind.UNREACHABLE : Problem.Kind.MALFORMED,
				"application files and imports", files, Secrecy.withoutUrlPassword(failure.toString())));
	}

	/**
	 * What reading gave.
	 *
	 * @param others the sources that other post-processors added or changed
	 * @param removed the names of those that they removed
	 */
	record Result(List<PropertySource<?>> imports, Map<String, PropertySource<?>> others, Set<String> removed) {

		/** Tells whether the stamps alone show a change. */
		boolean onlyFiles() {
			return this.imports.stream()
				.map(PropertySource::getName)
				.allMatch((name) -> name.startsWith("Config resource ") && ConfigFiles.isLocal(name)
						&& !name.contains("file:./*/"));
		}

	}

}
