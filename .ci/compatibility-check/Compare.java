import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.filter.ClassFilter;
import japicmp.model.AccessModifier;
import japicmp.model.JApiBehavior;
import japicmp.model.JApiClass;
import japicmp.model.JApiCompatibility;
import japicmp.model.JApiCompatibilityChangeType;
import japicmp.model.JApiMethod;
import japicmp.model.JApiParameter;
import javassist.CtClass;
import javassist.Modifier;

import org.springframework.boot.configurationmetadata.ConfigurationMetadataProperty;
import org.springframework.boot.configurationmetadata.ConfigurationMetadataRepositoryJsonBuilder;
import org.springframework.boot.configurationmetadata.Deprecation;

/**
 * Lists each change between two built trees that would break a user of the first. The
 * arguments are the released tree and the current one.
 */
public class Compare {

	private static final Path CORE = Path.of("layered-config-autoconfigure");

	private static final String INTERNAL_TYPE = "dev\\.layeredconfig\\.(\\w+\\.)*internal\\.[\\w.$]+";

	private final Path released;

	private final Path current;

	private final Path module;

	private final List<String> breaks = new ArrayList<>();

	Compare(Path released, Path current, Path module) {
		this.released = released;
		this.current = current;
		this.module = module;
	}

	public static void main(String[] args) throws IOException {
		Path released = Path.of(args[0]);
		boolean compatible = true;
		for (Path module : publishedModules(released)) {
			compatible &= new Compare(released, Path.of(args[1]), module).report();
		}
		if (!compatible) {
			System.out.println("Users of the release rely on these. Bring each back, deprecated if need be.");
			System.exit(1);
		}
	}

	private static List<Path> publishedModules(Path tree) throws IOException {
		try (Stream<Path> paths = Files.walk(tree, 2)) {
			return paths.filter((path) -> Files.exists(path.resolve("pom.xml")))
				.map(tree::relativize)
				.filter((path) -> path.getFileName().toString().startsWith("layered-config-"))
				.sorted()
				.toList();
		}
	}

	private boolean report() throws IOException {
		int classes = compareClasses();
		int settings = compareSettings();
		System.out.printf("%s %s: %d public types, %d settings%n", this.breaks.isEmpty() ? "ok " : "FAILED:",
				this.module.getFileName(), classes, settings);
		this.breaks.forEach((line) -> System.out.println("      " + line));
		return this.breaks.isEmpty();
	}

	private int compareClasses() throws IOException {
		JarArchiveComparatorOptions options = new JarArchiveComparatorOptions();
		options.setAccessModifier(AccessModifier.PROTECTED);
		options.getFilters().getExcludes().add((ClassFilter) (type) -> type.getName().matches(INTERNAL_TYPE));
		options.setClassPathMode(JarArchiveComparatorOptions.ClassPathMode.TWO_SEPARATE_CLASSPATHS);
		options.setOldClassPath(classPath(this.released));
		options.setNewClassPath(classPath(this.current));
		// A supertype may come from a dependency that the release did not have.
		options.getIgnoreMissingClasses().setIgnoreAllMissingClasses(true);
		List<JApiClass> types = new JarArchiveComparator(options)
			.compare(new JApiCmpArchive(jar(this.released, this.module), "released"),
					new JApiCmpArchive(jar(this.current, this.module), "current"))
			.stream()
			.filter((type) -> type.getOldClass().filter(Compare::isVisible).isPresent())
			.toList();
		types.forEach(this::addBreaks);
		return types.size();
	}

	private static boolean isVisible(CtClass type) {
		return Modifier.isPublic(type.getModifiers()) || Modifier.isProtected(type.getModifiers());
	}

	private List<String> classPath(Path tree) throws IOException {
		String dependencies = Files.readString(this.released.resolve(this.module).resolve("target/classpath.txt"));
		return Stream
			.concat(Stream.of(jar(tree, this.module).getPath(), jar(tree, CORE).getPath()),
					Stream.of(dependencies.strip().split(File.pathSeparator)).filter((entry) -> !entry.isEmpty()))
			.toList();
	}

	private void addBreaks(JApiClass type) {
		String name = type.getFullyQualifiedName();
		addBreaks(type, name, type);
		if (type.getNewClass().isEmpty()) {
			return;
		}
		addBreaks(type, name + ", its superclass", type.getSuperclass());
		type.getInterfaces()
			.forEach((each) -> addBreaks(type, name + ", its interface " + each.getFullyQualifiedName(), each));
		type.getFields().forEach((field) -> addBreaks(type, name + "#" + field.getName(), field));
		Stream.<JApiBehavior>concat(type.getConstructors().stream(), type.getMethods().stream())
			.filter((member) -> !isNewAnnotationElementWithDefault(member))
			.forEach((member) -> addBreaks(type, name + "#" + signature(member), member));
	}

	private void addBreaks(JApiClass owner, String name, JApiCompatibility element) {
		element.getCompatibilityChanges()
			.stream()
			.filter((change) -> !change.isBinaryCompatible() || !change.isSourceCompatible())
			.filter((change) -> change.getType() != JApiCompatibilityChangeType.METHOD_ADDED_TO_INTERFACE
					|| !mayGainMethods(owner))
			.forEach((change) -> this.breaks.add(name + ": " + change.getType()));
	}

	/** japicmp takes it for a new abstract method, but existing uses still compile. */
	private static boolean isNewAnnotationElementWithDefault(JApiBehavior member) {
		return member instanceof JApiMethod method && method.getOldMethod().isEmpty()
				&& method.getNewMethod().orElseThrow().getMethodInfo().getAttribute("AnnotationDefault") != null;
	}

	/** Users implement the SPI's interfaces, but not the API's. */
	private static boolean mayGainMethods(JApiClass type) {
		return type.getOldClass().orElseThrow().getPackageName().equals("dev.layeredconfig");
	}

	private static String signature(JApiBehavior member) {
		return member.getParameters()
			.stream()
			.map(JApiParameter::getType)
			.collect(Collectors.joining(", ", member.getName() + "(", ")"));
	}

	private int compareSettings() throws IOException {
		Map<String, ConfigurationMetadataProperty> before = settings(jar(this.released, this.module));
		// Every module brings the core, so a setting may move there.
		Map<String, ConfigurationMetadataProperty> now = settings(jar(this.current, CORE));
		now.putAll(settings(jar(this.current, this.module)));
		before.forEach((name, old) -> {
			ConfigurationMetadataProperty setting = now.get(name);
			if (setting == null || isIgnoredAtRunTime(setting)) {
				this.breaks.add(name + ": the setting is removed");
			}
			else if (!isCompatible(old.getType(), setting.getType())) {
				this.breaks.add(name + ": the type was " + old.getType() + " and is " + setting.getType());
			}
		});
		return before.size();
	}

	private static boolean isIgnoredAtRunTime(ConfigurationMetadataProperty setting) {
		return setting.isDeprecated() && setting.getDeprecation().getLevel() == Deprecation.Level.ERROR;
	}

	/** Any type of the library's may take the place of an internal one. */
	private static boolean isCompatible(String before, String now) {
		String pattern = ("\\Q" + before + "\\E").replaceAll(INTERNAL_TYPE,
				Matcher.quoteReplacement("\\Edev\\.layeredconfig\\.[\\w.$]+\\Q"));
		return Objects.toString(now).matches(pattern);
	}

	private static Map<String, ConfigurationMetadataProperty> settings(File jar) throws IOException {
		ConfigurationMetadataRepositoryJsonBuilder builder = ConfigurationMetadataRepositoryJsonBuilder.create();
		try (ZipFile zip = new ZipFile(jar)) {
			ZipEntry entry = zip.getEntry("META-INF/spring-configuration-metadata.json");
			if (entry != null) {
				builder.withJsonResource(zip.getInputStream(entry));
			}
		}
		return new TreeMap<>(builder.build().getAllProperties());
	}

	private static File jar(Path tree, Path module) {
		File target = tree.resolve(module).resolve("target").toFile();
		File[] jars = target.listFiles((directory, name) -> name.matches(".*(?<!-sources|-javadoc|-tests)\\.jar"));
		if (jars == null || jars.length != 1) {
			System.out.println("FAILED: expected one jar in " + target + ". Run 'mvn clean package' first.");
			System.exit(1);
		}
		return jars[0];
	}

}
