package dev.layeredconfig.gcp.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.spi.SourceException;

/**
 * What the gcloud command keeps in its configuration directory.
 */
record Gcloud(Map<String, String> variables) {

	/**
	 * Gives the file of {@code gcloud auth application-default login}, if there is one.
	 */
	Optional<Path> credentialsFile() {
		return file("application_default_credentials.json");
	}

	/** Gives what {@code gcloud config get project} would print. */
	Optional<String> activeProject() {
		return variable("CLOUDSDK_CORE_PROJECT").or(() -> {
			String name = variable("CLOUDSDK_ACTIVE_CONFIG_NAME").or(() -> lines("active_config").stream().findFirst())
				.orElse("default");
			String section = "";
			for (String line : lines("configurations/config_" + name)) {
				section = line.startsWith("[") ? line : section;
				String[] pair = line.split("\\s*[=:]\\s*", 2);
				if (section.equals("[core]") && pair.length == 2 && pair[0].equals("project")) {
					return GcpSettings.first(pair[1]);
				}
			}
			return Optional.empty();
		});
	}

	private List<String> lines(String name) {
		Path file = file(name).orElse(null);
		try {
			return (file != null) ? Files.readString(file).lines().map(String::strip).toList() : List.of();
		}
		catch (IOException ex) {
			throw new SourceException(Kind.MISSING,
					"cannot read gcloud's " + file + "; set layered-config.gcp.project");
		}
	}

	private Optional<Path> file(String name) {
		boolean windows = System.getProperty("os.name", "").startsWith("Windows");
		// Not $HOME: Google's library, and so the application's own clients, look here.
		String home = System.getProperty("user.home", "");
		Path directory = variable("CLOUDSDK_CONFIG").map(Path::of)
			.orElseGet(() -> windows ? Path.of(variable("APPDATA").orElse(home), "gcloud")
					: Path.of(home, ".config", "gcloud"));
		return Optional.of(directory.resolve(name)).filter(Files::isRegularFile);
	}

	private Optional<String> variable(String name) {
		return GcpSettings.first(this.variables.get(name));
	}

}
