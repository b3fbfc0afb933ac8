package dev.layeredconfig.oracle;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import javax.tools.ToolProvider;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.util.unit.DataSize;

import static org.assertj.core.api.Assertions.assertThat;

/** Compiles the types of all samples in one call. */
final class CompiledTypes {

	private CompiledTypes() {
	}

	static URLClassLoader of(List<Sample> samples, Path dir) throws IOException {
		Files.createDirectories(dir);
		List<String> arguments = new ArrayList<>(List.of("-parameters", "-proc:none", "-encoding", "UTF-8", "-d",
				dir.toString(), "-classpath", jarsOf(ConfigurationProperties.class, DataSize.class)));
		for (Sample sample : samples) {
			arguments.add(Files.writeString(dir.resolve(sample.className() + ".java"), sample.source()).toString());
		}
		ByteArrayOutputStream output = new ByteArrayOutputStream();
		int status = ToolProvider.getSystemJavaCompiler().run(null, output, output, arguments.toArray(String[]::new));
		assertThat(status).as(output.toString(StandardCharsets.UTF_8)).isZero();
		return new URLClassLoader(new URL[] { dir.toUri().toURL() }, CompiledTypes.class.getClassLoader());
	}

	private static String jarsOf(Class<?>... types) {
		return Stream.of(types)
			.map((type) -> URI.create(type.getProtectionDomain().getCodeSource().getLocation().toString()))
			.map((jar) -> Path.of(jar).toString())
			.collect(Collectors.joining(File.pathSeparator));
	}

}
