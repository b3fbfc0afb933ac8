package dev.layeredconfig.internal.audit;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.stack.Resolved;
import dev.layeredconfig.internal.stack.SourceInfo.Role;
import dev.layeredconfig.internal.stack.Stack;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.env.PropertiesPropertySourceLoader;
import org.springframework.boot.env.PropertySourceLoader;
import org.springframework.boot.env.YamlPropertySourceLoader;
import org.springframework.boot.origin.Origin;
import org.springframework.boot.origin.OriginLookup;
import org.springframework.boot.origin.OriginTrackedResource;
import org.springframework.boot.origin.TextResourceOrigin;
import org.springframework.core.env.PropertySource;
import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;
import org.springframework.util.ResourceUtils;
import org.springframework.util.StringUtils;
import org.springframework.util.function.ThrowingConsumer;

/**
 * Reads what Boot's files name, including the files and documents of profiles that are
 * not active, and what the logging configuration and the banner name.
 */
final class FileScan {

	private static final String DEFAULT_LOCATIONS = "classpath:/,classpath:/config/,file:./,file:./config/";

	private static final List<PropertySourceLoader> LOADERS = List.of(new PropertiesPropertySourceLoader(),
			new YamlPropertySourceLoader());

	private static final Pattern LOGGED_KEY = Pattern.compile("<springProperty[^>]*\\ssource=[\"']([^\"']+)");

	private static final Pattern LOGGED_PROFILE = Pattern.compile("(?i)<springProfile[^>]*\\sname=[\"']([^\"']+)");

	private final Mentions mentions = new Mentions();

	private final Stack stack;

	private final PathMatchingResourcePatternResolver resources;

	private FileScan(Stack stack, ClassLoader classLoader) {
		this.stack = stack;
		this.resources = new PathMatchingResourcePatternResolver(classLoader);
		// For the reason that JarFiles gives.
		this.resources.setUseCaches(false);
	}

	static Mentions read(Stack stack, ClassLoader classLoader) {
		FileScan files = new FileScan(stack, classLoader);
		files.mainFiles().distinct().forEach((file) -> files.tolerating(file, files::readWithVariants));
		// A plain path is a file to the logging systems, but a class path resource to the
		// banner.
		Stream<String> logging = files
			.setting("logging.config", "classpath:logback-spring.xml,classpath:log4j2-spring.xml")
			.stream()
			.map((location) -> ResourceUtils.isUrl(location) ? location : "file:" + location);
		Stream.concat(logging, files.setting("spring.banner.location", "classpath:banner.txt").stream())
			.map(files.resources::getResource)
			.forEach((file) -> files.tolerating(file, files::readText));
		return files.mentions;
	}

	/** Returns the files that Boot has read, and those that it has looked for. */
	private Stream<Resource> mainFiles() {
		Stream<Resource> read = this.stack.sources()
			.stream()
			.filter((source) -> source.role() == Role.FILE)
			.flatMap((source) -> source.contents()
				.keySet()
				.stream()
				.limit(1)
				.flatMap((name) -> Stream.ofNullable(resourceOf(OriginLookup.getOrigin(source.original(), name)))));
		Stream<String> sought = Stream
			.of(setting("spring.config.location", DEFAULT_LOCATIONS), setting("spring.config.additional-location", ""))
			.flatMap(List::stream)
			.map((location) -> location.replaceFirst("^optional:", ""))
			.flatMap((location) -> !location.endsWith("/") ? Stream.of(location)
					: setting("spring.config.name", "application").stream()
						.flatMap((name) -> Stream.of(".properties", ".yml", ".yaml").map((location + name)::concat)));
		return Stream.concat(read,
				sought.map((file) -> file.contains(":") ? file : "file:" + file).map(this.resources::getResource));
	}

	private static @Nullable Resource resourceOf(@Nullable Origin origin) {
		Resource resource = (origin instanceof TextResourceOrigin text) ? text.getResource() : null;
		return (resource instanceof OriginTrackedResource tracked) ? tracked.getResource() : resource;
	}

	private List<String> setting(String key, String otherwise) {
		Resolved value = this.stack.effective(Key.of(key));
		return List.of(StringUtils.tokenizeToStringArray((value != null) ? value.text() : otherwise, ",;"));
	}

	/** Only local files are read. One that is absent or broken names nothing. */
	private void tolerating(Resource file, ThrowingConsumer<Resource> reading) {
		try {
			if (file instanceof ClassPathResource || file.getURL().toString().matches("(jar:)?(file|nested):.*")) {
				reading.acceptWithException(file);
			}
		}
		catch (Exception ex) {
			LogFactory.getLog(FileScan.class).trace("Cannot read " + file.getFilename());
		}
	}

	/** Reads {@code application.yml}, and each {@code application-*} beside it. */
	private void readWithVariants(Resource main) throws IOException {
		String name = StringUtils.stripFilenameExtension(String.valueOf(main.getFilename()));
		String url = main.getURL().toString();
		tolerating(main, this::readDocuments);
		for (Resource variant : this.resources
			.getResources(url.substring(0, url.lastIndexOf('/') + 1) + name + "-*.*")) {
			this.mentions.profiles.add(StringUtils.stripFilenameExtension(String.valueOf(variant.getFilename()))
				.substring(name.length() + 1));
			tolerating(variant, this::readDocuments);
		}
	}

	private void readDocuments(Resource file) throws IOException {
		for (PropertySourceLoader loader : LOADERS) {
			if (List.of(loader.getFileExtensions())
				.contains(String.valueOf(StringUtils.getFilenameExtension(file.getFilename())))) {
				for (PropertySource<?> document : loader.load("document", file)) {
					((Map<?, ?>) document.getSource()).forEach((key, value) -> {
						this.mentions.addPlaceholders(Key.of(key.toString()), value.toString());
						UnknownProfiles.addNamed(Key.of(key.toString()), value.toString(), this.mentions);
					});
				}
			}
		}
	}

	private void readText(Resource file) throws IOException {
		String text = file.getContentAsString(StandardCharsets.UTF_8);
		this.mentions.addPlaceholders(text);
		LOGGED_KEY.matcher(text).results().forEach((match) -> this.mentions.keys.add(match.group(1)));
		LOGGED_PROFILE.matcher(text)
			.results()
			.forEach((match) -> this.mentions.addProfiles(match.group(1).replace("&amp;", "&")));
	}

}
