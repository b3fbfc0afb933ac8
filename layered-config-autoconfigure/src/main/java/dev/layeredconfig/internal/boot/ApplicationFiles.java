package dev.layeredconfig.internal.boot;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.secrecy.Credentials;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.constructor.DuplicateKeyException;
import org.yaml.snakeyaml.error.MarkedYAMLException;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.bootstrap.ConfigurableBootstrapContext;
import org.springframework.boot.context.config.ConfigDataEnvironmentPostProcessor;
import org.springframework.boot.env.PropertySourceLoader;
import org.springframework.boot.origin.OriginLookup;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.PropertySource;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.core.io.Resource;
import org.springframework.core.io.ResourceLoader;
import org.springframework.core.io.support.SpringFactoriesLoader;
import org.springframework.util.StringUtils;

/**
 * Reads the application files one by one, after Boot has failed to read them together.
 * For a syntax error, Boot's exception names no file, and quotes the faulty line, which
 * may hold a secret.
 */
public final class ApplicationFiles {

	private final List<PropertySource<?>> documents = new ArrayList<>();

	private final Set<Problem> syntaxErrors = new LinkedHashSet<>();

	/** Has Boot look for its files again, and parses each one that it finds. */
	public ApplicationFiles(ConfigurableEnvironment environment, SpringApplication application,
			ConfigurableBootstrapContext bootstrap) {
		ResourceLoader delegate = Objects.requireNonNullElseGet(application.getResourceLoader(),
				DefaultResourceLoader::new);
		Set<Resource> seen = new LinkedHashSet<>();
		ResourceLoader recording = new DefaultResourceLoader(application.getClassLoader()) {
			@Override
			public Resource getResource(String location) {
				Resource resource = delegate.getResource(location);
				seen.add(resource);
				return resource;
			}
		};
		try {
			ConfigDataEnvironmentPostProcessor.applyTo(environment, recording, bootstrap,
					application.getAdditionalProfiles());
		}
		catch (RuntimeException expected) {
			List<PropertySourceLoader> parsers = SpringFactoriesLoader.loadFactories(PropertySourceLoader.class,
					application.getClassLoader());
			seen.forEach((file) -> parsers.stream()
				.filter((parser) -> reads(parser, file))
				.findFirst()
				.ifPresent((parser) -> parse(parser, file)));
		}
	}

	/** Tells whether an exception comes from Boot's YAML or properties parser. */
	public static boolean isSyntaxError(Throwable failure) {
		return Arrays.stream(failure.getStackTrace())
			.anyMatch((frame) -> frame.getClassName().startsWith("org.springframework.boot.env.OriginTracked"));
	}

	public List<Problem> syntaxErrors() {
		return List.copyOf(this.syntaxErrors);
	}

	/** Returns the lines that set a key or a list, or null if there are none. */
	public @Nullable String originOf(String key) {
		String lines = this.documents.stream()
			.flatMap((document) -> Stream.of(key, key + "[0]").map((name) -> OriginLookup.getOrigin(document, name)))
			.map(BootSourceNames::lineOf)
			.filter(Objects::nonNull)
			.distinct()
			.collect(Collectors.joining(" or "));
		return lines.isEmpty() ? null : lines;
	}

	private static boolean reads(PropertySourceLoader parser, Resource file) {
		return Arrays.asList(parser.getFileExtensions()).contains(StringUtils.getFilenameExtension(file.getFilename()))
				&& file.exists();
	}

	private void parse(PropertySourceLoader parser, Resource file) {
		String path = Credentials.withoutUrlPassword(BootSourceNames.pathOf(file));
		try {
			this.documents.addAll(parser.load(path, file));
		}
		catch (IOException | RuntimeException ex) {
			this.syntaxErrors.add(syntaxError(path, ex));
		}
	}

	/** Words a parser's failure without any of the file's text. */
	public static Problem syntaxError(String file, Throwable failure) {
		if (failure instanceof MarkedYAMLException yaml && yaml.getProblemMark() != null) {
			int line = yaml.getProblemMark().getLine() + 1;
			return new Problem(Problem.Kind.MALFORMED, file, file + ":" + line,
					(failure instanceof DuplicateKeyException)
							? "line " + line + " repeats a key; remove one of the two"
							: "line " + line + " is not valid YAML at column " + (yaml.getProblemMark().getColumn() + 1)
									+ "; check the indentation, brackets and quotes up to there");
		}
		return new Problem(Problem.Kind.MALFORMED, file, file,
				"cannot be parsed (" + NestedExceptionUtils.getMostSpecificCause(failure).getClass().getSimpleName()
						+ "); check its encoding and its backslashes");
	}

}
