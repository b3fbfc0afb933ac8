package dev.layeredconfig.internal.boot;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

import dev.layeredconfig.internal.key.MalformedKey;
import dev.layeredconfig.internal.stack.EntriesPropertySource;
import dev.layeredconfig.internal.stack.Layer;
import dev.layeredconfig.internal.stack.SourceInfo;
import dev.layeredconfig.internal.stack.SourceInfo.Role;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.env.DefaultPropertiesPropertySource;
import org.springframework.boot.origin.Origin;
import org.springframework.boot.origin.OriginLookup;
import org.springframework.boot.origin.OriginProvider;
import org.springframework.boot.origin.SystemEnvironmentOrigin;
import org.springframework.boot.origin.TextResourceOrigin;
import org.springframework.core.env.CommandLinePropertySource;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.core.io.Resource;

/**
 * What the names of Boot's and Spring Cloud's property sources mean. No other class knows
 * them.
 */
public final class BootSourceNames {

	/** The start of the name of a layer that {@code spring.config.import} lists. */
	static final String IMPORTED_LAYER = "Imported ";

	/** Pins the active profiles while Boot reads its files again. */
	static final String PROFILES = "layered-config profiles";

	private static final String FILE = "Config resource ";

	private static final String TREE = "Config tree ";

	private static final String LOCATED = "bootstrapProperties";

	/**
	 * What Spring Cloud has decrypted. It must not outlive the ciphers that it came from.
	 */
	static final String DECRYPTED = "decrypted";

	private BootSourceNames() {
	}

	/**
	 * Describes a source that we did not add.
	 * @param imported whether Boot added it while it read its files
	 */
	static SourceInfo describe(PropertySource<?> source, boolean imported) {
		String name = source.getName();
		Layer layer = (source instanceof EntriesPropertySource entries) ? entries.layer() : null;
		Role role = roleOf(source, imported);
		String scheme = (layer != null) ? layer.scheme() : holdsVariables(source) ? "env"
				: (role == Role.FILE) ? (name.startsWith(TREE) ? "dir" : "file") : name.split(":", 2)[0];
		return new SourceInfo(name, role, holdsVariables(source), scheme, layer, (key) -> originOf(source, role, key));
	}

	private static Role roleOf(PropertySource<?> source, boolean imported) {
		String name = source.getName();
		if (source instanceof EntriesPropertySource) {
			return name.startsWith(IMPORTED_LAYER) ? Role.IMPORTED_LAYER : Role.LAYER;
		}
		if (name.startsWith(TREE) || isLocalFile(name)) {
			return Role.FILE;
		}
		if (imported || name.startsWith(LOCATED)) {
			return Role.REMOTE;
		}
		return switch (name) {
			case StandardEnvironment.SYSTEM_ENVIRONMENT_PROPERTY_SOURCE_NAME -> Role.VARIABLES;
			case StandardEnvironment.SYSTEM_PROPERTIES_PROPERTY_SOURCE_NAME -> Role.SYSTEM_PROPERTIES;
			case DECRYPTED -> Role.DECRYPTED;
			case "test", "mockProperties" -> Role.TEST;
			default -> (source.getSource() instanceof Random) ? Role.RANDOM
					: name.endsWith(" Test Properties") ? Role.TEST : Role.PROCESS;
		};
	}

	/**
	 * Boot goes by the name too. Spring Cloud, for one, extends this class to serve other
	 * sources.
	 */
	private static boolean holdsVariables(PropertySource<?> source) {
		return source instanceof SystemEnvironmentPropertySource && ("-" + source.getName()).endsWith(asVariables(""));
	}

	private static String originOf(PropertySource<?> source, Role role, String key) {
		Origin origin = innermost(OriginLookup.getOrigin(source, key));
		String line = lineOf(origin);
		if (line != null) {
			return line;
		}
		if (origin instanceof SystemEnvironmentOrigin variable) {
			return MalformedKey.mask(variable.getProperty());
		}
		if (source.getName().equals(CommandLinePropertySource.COMMAND_LINE_PROPERTY_SOURCE_NAME)) {
			return "--" + MalformedKey.mask(key);
		}
		return holdsVariables(source) ? MalformedKey.mask(key)
				: (role == Role.SYSTEM_PROPERTIES) ? "-D" + MalformedKey.mask(key) : source.getName();
	}

	/** Returns the file and line of an origin, or null if it is no file. */
	static @Nullable String lineOf(@Nullable Origin origin) {
		return (innermost(origin) instanceof TextResourceOrigin text && text.getResource() != null
				&& text.getLocation() != null) ? pathOf(text.getResource()) + ":" + (text.getLocation().getLine() + 1)
						: null;
	}

	private static @Nullable Origin innermost(@Nullable Origin origin) {
		return (origin instanceof OriginProvider provider && provider.getOrigin() != null)
				? innermost(provider.getOrigin()) : origin;
	}

	/** Keeps the directory, since several application.yml files may be read. */
	static String pathOf(Resource resource) {
		String description = resource.getDescription();
		int open = description.indexOf('[');
		if (open < 0 || description.indexOf(']', open) < 0) {
			return description;
		}
		String path = description.substring(open + 1, description.lastIndexOf(']')).replaceFirst("^file:(\\./)?", "");
		String here = Path.of("").toAbsolutePath() + File.separator;
		return path.startsWith(here) ? path.substring(here.length()) : path;
	}

	public static boolean isFile(String name) {
		return name.startsWith(FILE);
	}

	private static boolean isLocalFile(String name) {
		return isFile(name) && !name.matches(FILE + "'URL \\[(http|ftp).*");
	}

	/**
	 * Tells whether stamping the places where Boot looked shows every change to an
	 * import.
	 */
	static boolean isStampedFile(String name) {
		return isLocalFile(name) && !name.contains("file:./*/");
	}

	static boolean hasApplicationFiles(ConfigurableEnvironment environment) {
		return namesIn(environment).stream().anyMatch(BootSourceNames::isFile);
	}

	/** Tells whether Boot moves a source to the end once the post-processors have run. */
	static boolean staysLast(String name) {
		return name.equals(DefaultPropertiesPropertySource.NAME) || name.equals("applicationInfo");
	}

	/**
	 * Tells whether a source is the one that Spring Cloud Config's client adds whenever
	 * its server has answered.
	 */
	static boolean isConfigServerReceipt(String name) {
		return name.equals("configClient") || name.equals(LOCATED + "-configClient");
	}

	/** Tells whether an environment belongs to Spring Cloud's bootstrap application. */
	public static boolean isBootstrap(ConfigurableEnvironment environment) {
		return environment.getPropertySources().contains("bootstrap");
	}

	/**
	 * Tells whether a source of the bootstrap application holds configuration for the
	 * real one.
	 */
	public static boolean isFromBootstrap(String name) {
		return Stream.of(LOCATED, DECRYPTED, FILE, TREE, "applicationConfig: ", IMPORTED_LAYER)
			.anyMatch(name::startsWith);
	}

	public static @Nullable PropertySource<?> argumentsOf(ConfigurableEnvironment environment) {
		return environment.getPropertySources().get(CommandLinePropertySource.COMMAND_LINE_PROPERTY_SOURCE_NAME);
	}

	/** Names a source so that Boot maps its keys as it maps environment variables. */
	static String asVariables(String name) {
		return name + "-" + StandardEnvironment.SYSTEM_ENVIRONMENT_PROPERTY_SOURCE_NAME;
	}

	static List<String> namesIn(ConfigurableEnvironment environment) {
		return environment.getPropertySources().stream().map(PropertySource::getName).toList();
	}

}
