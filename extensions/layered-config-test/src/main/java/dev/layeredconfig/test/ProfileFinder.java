package dev.layeredconfig.test;

import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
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

	/**
	 * For each file and document, the sets of profile expressions under which it applies.
	 */
	private final Map<String, Set<Set<String>>> routes = new LinkedHashMap<>();

	ProfileFinder(Map<String, Object> variables) {
		this.environment = OfflineRun.environmentWith(variables);
	}

	ProfileGraph find() {
		LOCATIONS.forEach((location) -> readDirectory(location, Set.of()));
		for (PropertySource<?> document : this.environment.getPropertySources()) {
			tolerating(() -> addProfilesOf(document));
			for (Set<String> route : List.copyOf(this.routes.getOrDefault(document.getName(), Set.of(Set.of())))) {
				tolerating(() -> findLayersOf(document, route));
			}
		}
		this.routes.values()
			.stream()
			.flatMap(Set::stream)
			.filter((route) -> !route.isEmpty())
			.distinct()
			.forEach((route) -> tolerating(() -> this.profiles.addExpression("(" + String.join(") & (", route) + ")")));
		return this.profiles;
	}

	private void readDirectory(String location, Set<String> route) {
		EXTENSIONS.forEach((extension) -> readWithVariants(location + "application." + extension, route));
	}

	/**
	 * Reads a file, and the files of its name that belong to a profile.
	 * @param route the profile expressions that must all hold for Boot to look there
	 */
	private void readWithVariants(String location, Set<String> route) {
		int dot = location.lastIndexOf('.');
		(location.contains("*") ? matching(location) : List.of(this.resources.getResource(location))).stream()
			.filter(Resource::exists)
			.forEach((file) -> tolerating(() -> read(file, location, route)));
		profilesNamedBy(location.substring(0, dot) + "-" + MARKER + location.substring(dot))
			.forEach((file, profile) -> tolerating(() -> read(file, location, and(route, profile))));
	}

	private void read(Resource file, String location, Set<String> route) throws IOException {
		String name = StringUtils.cleanPath(file.getURL().toString());
		if (!addRoute("file " + name, route)) {
			return;
		}
		PropertySourceLoader parser = location.endsWith(".properties") ? new PropertiesPropertySourceLoader()
				: new YamlPropertySourceLoader();
		List<PropertySource<?>> documents = parser.load(name, file);
		documents.stream()
			.filter((document) -> !this.environment.getPropertySources().contains(document.getName()))
			.forEach(this.environment.getPropertySources()::addLast);
		for (PropertySource<?> document : documents) {
			List<String> conditions = list(document, "spring.config.activate.on-profile");
			for (Set<String> inner : conditions.isEmpty() ? List.of(route)
					: conditions.stream().map((each) -> and(route, each)).toList()) {
				addRoute(document.getName(), inner);
				list(document, "spring.config.import").stream()
					.flatMap((group) -> Stream.of(group.split(";")))
					.forEach((written) -> readImport(written.strip().replaceFirst("^optional:", ""), location, inner));
			}
		}
	}

	private void readImport(String target, String importer, Set<String> route) {
		if (!target.matches("((file|classpath):)?[^:]+")) {
			return;
		}
		String location = target.contains(":") ? target
				: target.startsWith("/") ? "file:" + target : importer.replaceFirst("[^/:]+$", "") + target;
		if (location.endsWith("/")) {
			readDirectory(location, route);
		}
		else if (EXTENSIONS.contains(String.valueOf(StringUtils.getFilenameExtension(location)))) {
			readWithVariants(location, route);
		}
	}

	/**
	 * Keeps only the shortest routes. If {@code prod} and {@code staging} both import
	 * {@code db.yml}, then {@code db-prod.yml} needs no start with both.
	 * @return false if a route is known that needs no more
	 */
	private boolean addRoute(String target, Set<String> route) {
		Set<Set<String>> known = this.routes.computeIfAbsent(target, (absent) -> new LinkedHashSet<>());
		if (known.stream().anyMatch(route::containsAll)) {
			return false;
		}
		known.removeIf((longer) -> longer.containsAll(route));
		return known.add(route);
	}

	private static Set<String> and(Set<String> route, String expression) {
		Set<String> longer = new TreeSet<>(route);
		longer.add(expression);
		return longer;
	}

	private void addProfilesOf(PropertySource<?> document) {
		binder(document)
			.bind("spring.profiles.group",
					Bindable.<Map<String, List<String>>>of(
							ResolvableType.forClassWithGenerics(Map.class, ResolvableType.forClass(String.class),
									ResolvableType.forClassWithGenerics(List.class, String.class))))
			.ifBound((groups) -> groups.forEach(this.profiles::addGroup));
		this.profiles.addIncluded(list(document, "spring.profiles.include"));
		List<String> active = list(document, "spring.profiles.active");
		this.profiles.addUnlessNamed(active.isEmpty() ? list(document, "spring.profiles.default") : active);
	}

	private void findLayersOf(PropertySource<?> document, Set<String> route) {
		if (ConfigurationPropertySource.from(document) instanceof IterableConfigurationPropertySource keys) {
			keys.stream()
				.filter((key) -> LAYERS.equals(key) || LAYERS.isAncestorOf(key))
				.flatMap(
						(key) -> binder(document).bind(key, Bindable.listOf(String.class)).orElseGet(List::of).stream())
				.map(LOCAL_LAYER::matcher)
				.filter((layer) -> layer.matches() && layer.group(1).contains(MARKER))
				.map((layer) -> layer.group(1).strip())
				.map((target) -> profilesNamedBy(target.startsWith("classpath:") ? target : "file:" + target))
				.forEach((files) -> files.forEach((file, profile) -> addRoute("layer " + file, and(route, profile))));
		}
	}

	/**
	 * Returns the files that a location names for some profile, each with that profile.
	 */
	private Map<Resource, String> profilesNamedBy(String written) {
		String location = StringUtils.trimTrailingCharacter(written, '/');
		int start = Math.max(location.lastIndexOf('/', location.indexOf(MARKER)), location.indexOf(':')) + 1;
		String[] around = location.substring(start).split(Pattern.quote(MARKER), 2);
		Pattern name = Pattern.compile(".*/" + Pattern.quote(around[0]) + "(" + NAME + ")"
				+ Pattern.quote(around[1]).replace(MARKER, "\\E\\1\\Q") + "/?");
		Map<Resource, String> files = new LinkedHashMap<>();
		for (Resource file : matching(location.replace(MARKER, "*"))) {
			tolerating(() -> {
				Matcher match = name.matcher(file.isFile() ? StringUtils.cleanPath(file.getFile().getAbsolutePath())
						: file.getURI().getSchemeSpecificPart());
				if (match.matches()) {
					files.put(file, match.group(1));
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
