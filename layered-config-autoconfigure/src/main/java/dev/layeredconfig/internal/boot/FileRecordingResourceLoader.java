package dev.layeredconfig.internal.boot;

import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Map;

import dev.layeredconfig.internal.load.FileStamp;
import org.apache.commons.logging.LogFactory;

import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.core.io.Resource;

/** Notes every file that Boot looks for, so that one which appears is noticed. */
final class FileRecordingResourceLoader extends DefaultResourceLoader {

	private final Map<Path, FileStamp> stamps;

	FileRecordingResourceLoader(ClassLoader classLoader, Map<Path, FileStamp> stamps) {
		super(classLoader);
		this.stamps = stamps;
	}

	@Override
	public Resource getResource(String location) {
		Resource resource = super.getResource(location);
		try {
			// Walking the working directory or the class path would be slow, and Boot
			// only looks there by name.
			boolean root = location.equals("file:./")
					|| (resource instanceof ClassPathResource && location.endsWith("/"));
			if (!root && resource.isFile()) {
				this.stamps.computeIfAbsent(resource.getFile().toPath(), FileStamp::ofApplicationFiles);
			}
		}
		catch (IOException | InvalidPathException ex) {
			LogFactory.getLog(FileRecordingResourceLoader.class).debug("Cannot watch " + location);
		}
		return resource;
	}

}
