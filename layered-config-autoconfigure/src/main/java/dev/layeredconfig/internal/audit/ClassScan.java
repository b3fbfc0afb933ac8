package dev.layeredconfig.internal.audit;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;

import dev.layeredconfig.internal.format.JarFiles;
import dev.layeredconfig.internal.schema.Metadata;
import org.apache.commons.logging.LogFactory;

import org.springframework.asm.ClassReader;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.core.io.support.SpringFactoriesLoader;
import org.springframework.util.ClassUtils;
import org.springframework.util.ConcurrentReferenceHashMap;
import org.springframework.util.StringUtils;

/**
 * Reads the class files of the jars and directories that may name keys. That finds the
 * classes which a profile or condition has left out as well.
 *
 * @param cancelled tells whether to give up, with a {@link CancellationException}
 */
record ClassScan(ClassLoader classLoader, BooleanSupplier cancelled) {

	/** A jar with one of these files takes part in Boot's configuration. */
	private static final List<String> MARKERS = List.of(Metadata.LOCATION,
			SpringFactoriesLoader.FACTORIES_RESOURCE_LOCATION,
			"META-INF/spring/" + AutoConfiguration.class.getName() + ".imports");

	/** A class file without any of these is not worth parsing. */
	private static final List<String> SIGNS = List.of("${", "#{", "org/springframework/core/env/", "Conditional",
			"annotation/Profile", "boot/context/properties/", "actuate/endpoint/", "dev/layeredconfig/annotation/",
			"getenv");

	private static final Map<List<Object>, Mentions> CACHE = new ConcurrentReferenceHashMap<>();

	/** Reads the places that hold the application's packages and its beans' classes. */
	List<Mentions> ofApplication(ApplicationCode code) {
		Set<String> libraries = libraryRoots();
		Set<String> roots = new LinkedHashSet<>();
		code.packages().forEach((name) -> roots.addAll(rootsOf(ClassUtils.convertClassNameToResourcePath(name) + "/")));
		code.classNames()
			.stream()
			.flatMap((name) -> rootsOf(ClassUtils.convertClassNameToResourcePath(name) + ".class").stream())
			.filter((root) -> !libraries.contains(root) || root.startsWith("file:") || root.endsWith("classes/!/"))
			.forEach(roots::add);
		return roots.stream().map(this::mentionsIn).toList();
	}

	List<Mentions> ofLibraries() {
		return libraryRoots().stream().map(this::mentionsIn).toList();
	}

	private Set<String> libraryRoots() {
		Set<String> roots = new LinkedHashSet<>();
		MARKERS.forEach((marker) -> roots.addAll(rootsOf(marker)));
		return roots;
	}

	/** Returns the URLs of the jars and directories that hold a resource. */
	private List<String> rootsOf(String path) {
		try {
			// The URL may spell the path with escapes, so its segments are counted.
			int depth = StringUtils.tokenizeToStringArray(path, "/").length;
			return Collections.list(this.classLoader.getResources(path))
				.stream()
				.map((url) -> url.toString().replaceFirst("(/[^/]+){" + depth + "}/?$", "/"))
				.toList();
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
	}

	private Mentions mentionsIn(String root) {
		// DevTools loads a directory's changed classes with a new class loader.
		List<Object> id = root.startsWith("file:") ? List.of(root, this.classLoader) : List.of(root);
		Mentions mentions = CACHE.get(id);
		if (mentions == null) {
			mentions = read(root);
			CACHE.put(id, mentions);
		}
		return mentions;
	}

	private Mentions read(String root) {
		Mentions mentions = new Mentions();
		try {
			JarFiles.readAll(root, ".class", (classFile) -> {
				if (this.cancelled.getAsBoolean()) {
					throw new CancellationException();
				}
				read(classFile, mentions);
			});
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
		return mentions;
	}

	private static void read(byte[] classFile, Mentions mentions) {
		try {
			if (SIGNS.stream().anyMatch(new String(classFile, StandardCharsets.ISO_8859_1)::contains)) {
				new ClassReader(classFile).accept(new MentionsClassVisitor(mentions),
						ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
			}
		}
		catch (IllegalArgumentException | IndexOutOfBoundsException ex) {
			LogFactory.getLog(ClassScan.class).debug("Skipped a class file that Spring's parser cannot read", ex);
		}
	}

}
