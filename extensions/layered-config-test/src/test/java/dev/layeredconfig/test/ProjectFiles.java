package dev.layeredconfig.test;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a directory that stands in for a project's resources. */
abstract class ProjectFiles {

	private final ClassLoader original = Thread.currentThread().getContextClassLoader();

	@TempDir
	Path dir;

	@AfterEach
	void restoreClassLoader() {
		Thread.currentThread().setContextClassLoader(this.original);
	}

	void file(String name, String text) throws IOException {
		Files.createDirectories(this.dir.resolve(name).getParent());
		Files.writeString(this.dir.resolve(name), text.replace("{dir}", this.dir.toString()));
	}

	/** Makes the directory and its jar the only places with application files. */
	void putOnTheClassPath() throws IOException {
		URL[] urls = { this.dir.toUri().toURL(), this.dir.resolve("module.jar").toUri().toURL() };
		Thread.currentThread().setContextClassLoader(new URLClassLoader(urls, this.original) {
			@Override
			public URL getResource(String name) {
				return name.startsWith("application") ? findResource(name) : super.getResource(name);
			}
		});
	}

}
