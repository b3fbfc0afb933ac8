package dev.layeredconfig.internal.stack;

import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

import org.apache.commons.logging.LogFactory;

import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.core.io.Resource;

/** Notes every file that Boot looks for, so that one which appears is noticed. */
final class Probing extends DefaultResourceLoader {

	private final Map<Path, Object> stamps = new ConcurrentHashMap<>();

	Probing(ClassLoader classLoader) {
		super(classLoader);
	}

	@Override
	public Resource getResource(String location) {
		Resource resource = super.getResource(location);
		try {
			// Boot searches below a directory only for a wildcard, which these two
			// seldom have.
			boolean root = location.equals("file:./")
					|| (resource instanceof ClassPathResource && location.endsWith("/"));
			if (!root && resource.isFile()) {
				this.stamps.computeIfAbsent(resource.getFile().toPath(), Stamps::shallow);
			}
		}
		catch (IOException | InvalidPathException ex) {
			LogFactory.getLog(Probing.class).debug("Cannot watch " + location);
		}
		return resource;
	}

	Map<Path, Object> stamps() {
		return this.stamps;
	}

}
