package dev.layeredconfig.test;

import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.bind.PropertySourcesPlaceholdersResolver;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.IterableConfigurationPropertySource;
import org.springframework.boot.env.PropertiesPropertySourceLoader;
import org.springframework.boot.env.PropertySourceLoader;
import org.springframework.boot.env.YamlPropertySourceLoader;
import org.springframework.core.ResolvableType;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;
import org.springframework.core.io.support.ResourcePatternResolver;
import org.springframework.util.StringUtils;

/**
 * Finds the profiles in Boot's default locations, in the local files that those import,
 * and in the names of the files that a layer's <code>{profile}</code> matches.
 */
final class ProfileFinder {

	private static final Log logger = LogFactory.getLog(ProfileFinder.class);

	/** Highest first, as placeholders are looked up. */
	private static final List<String> LOCATIONS = List.of("file:./config/*/", "file:./config/", "file:./",
			"classpath:config/", "classpath:");

	private static final List<String> EXTENSIONS = List.of("properties", "yml", "yaml");

	private static final String MARKER = "{profile}";

	private static final Pattern LOCAL_LAYER = Pattern.compile("(?:optional:)?(?:file|dotenv|dir|sops):([^?]+).*");

	private static final ConfigurationPropertyName LAYERS = ConfigurationPropertyName.of("layered-config.layers");

	/** What Boot allows in a profile's name. */
	private static final String NAME = "[\\p{L}\\p{N}](?:[\\p{L}\\p{N}._+@-]*[\\p{L}\\p{N}])?";

	private final ProfileGraph profiles = new ProfileGraph();

	private final ResourcePatternResolver resources = new PathMatchingResourcePatternResolver();

	/** The variables, and then every document of every profile. */
	private final StandardEnvironment environment;

	private final Set<Resource> read = new HashSet<>();

	ProfileFinder(Map<String, Object> variables) {
		this.environment = OfflineRun.environmentWith(variables);
	}

	ProfileGraph find() {
		for (String location : LOCATIONS) {
			EXTENSIONS.forEach((extension) -> readWithVariants(location + "application." + extension));
		}
		this.environment.getPropertySources().forEach((document) -> tolerating(() -> addProfilesOf(document)));
		return this.profiles;
	}

	/** Reads a file, and the files of its name that belong to a profile. */
	private void readWithVariants(String location) {
		int dot = location.lastIndexOf('.');
		(location.contains("*") ? matching(location) : List.of(this.resources.getResource(location))).stream()
			.filter(Resource::exists)
			.forEach((file) -> tolerating(() -> read(file, location)));
		addProfilesNamedBy(location.substring(0, dot) + "-" + MARKER + location.substring(dot))
			.forEach((file) -> tolerating(() -> read(file, location)));
	}

	private void read(Resource file, String location) throws IOException {
		if (!this.read.add(file)) {
			return;
		}
		PropertySourceLoader parser = location.endsWith(".properties") ? new PropertiesPropertySourceLoader()
				: new YamlPropertySourceLoader();
		List<PropertySource<?>> documents = parser.load(file.getURL().toString(), file);
		documents.forEach(this.environment.getPropertySources()::addLast);
		for (PropertySource<?> document : documents) {
			for (String written : list(document, "spring.config.import")) {
				String target = written.replaceFirst("^optional:", "");
				if (target.matches("((file|classpath):)?[^:]+\\.(" + String.join("|", EXTENSIONS) + ")")) {
					readWithVariants(target.contains(":") ? target : target.startsWith("/") ? "file:" + target
							: location.replaceFirst("[^/:]+$", "") + target);
				}
			}
		}
	}

	private void addProfilesOf(PropertySource<?> document) {
		list(document, "spring.config.activate.on-profile").forEach(this.profiles::addExpression);
		binder(document)
			.bind("spring.profiles.group",
					Bindable.<Map<String, List<String>>>of(
							ResolvableType.forClassWithGenerics(Map.class, ResolvableType.forClass(String.class),
									ResolvableType.forClassWithGenerics(List.class, String.class))))
			.ifBound((groups) -> groups.forEach(this.profiles::addGroup));
		this.profiles.addIncluded(list(document, "spring.profiles.include"));
		List<String> active = list(document, "spring.profiles.active");
		this.profiles.addUnlessNamed(active.isEmpty() ? list(document, "spring.profiles.default") : active);
		if (ConfigurationPropertySource.from(document) instanceof IterableConfigurationPropertySource keys) {
			keys.stream()
				.filter((key) -> LAYERS.equals(key) || LAYERS.isAncestorOf(key))
				.flatMap(
						(key) -> binder(document).bind(key, Bindable.listOf(String.class)).orElseGet(List::of).stream())
				.map(LOCAL_LAYER::matcher)
				.filter((layer) -> layer.matches() && layer.group(1).contains(MARKER))
				.map((layer) -> layer.group(1).strip())
				.forEach((target) -> addProfilesNamedBy(target.startsWith("classpath:") ? target : "file:" + target));
		}
	}

	/**
	 * Adds the profiles that complete a location to a file that exists, and returns those
	 * files.
	 */
	private List<Resource> addProfilesNamedBy(String written) {
		String location = StringUtils.trimTrailingCharacter(written, '/');
		int start = Math.max(location.lastIndexOf('/', location.indexOf(MARKER)), location.indexOf(':')) + 1;
		String[] around = location.substring(start).split(Pattern.quote(MARKER), 2);
		Pattern name = Pattern.compile(".*/" + Pattern.quote(around[0]) + "(" + NAME + ")"
				+ Pattern.quote(around[1]).replace(MARKER, "\\E\\1\\Q") + "/?");
		List<Resource> files = new ArrayList<>();
		for (Resource file : matching(location.replace(MARKER, "*"))) {
			tolerating(() -> {
				Matcher match = name.matcher(file.isFile() ? StringUtils.cleanPath(file.getFile().getAbsolutePath())
						: file.getURI().getSchemeSpecificPart());
				if (match.matches()) {
					this.profiles.add(match.group(1));
					files.add(file);
				}
			});
		}
		return files;
	}

	private List<Resource> matching(String pattern) {
		List<Resource> files = new ArrayList<>();
		String absolute = pattern.startsWith("file:")
				? "file:" + StringUtils.cleanPath(new File(pattern.substring("file:".length())).getAbsolutePath())
				: pattern.replaceFirst("^classpath:/?", "classpath*:");
		tolerating(() -> files.addAll(List.of(this.resources.getResources(absolute))));
		return files;
	}

	private List<String> list(PropertySource<?> document, String key) {
		return binder(document).bind(key, Bindable.listOf(String.class)).orElseGet(List::of);
	}

	private Binder binder(PropertySource<?> document) {
		return new Binder(Stream.ofNullable(ConfigurationPropertySource.from(document)).toList(),
				new PropertySourcesPlaceholdersResolver(this.environment));
	}

	/** A fault in a file is for the check to report, with its line. */
	private static void tolerating(Step step) {
		try {
			step.run();
		}
		catch (IOException | RuntimeException ex) {
			logger.debug("Skipped a file in the search for profiles, after " + ex.getClass().getName());
		}
	}

	private interface Step {

		void run() throws IOException;

	}

}
