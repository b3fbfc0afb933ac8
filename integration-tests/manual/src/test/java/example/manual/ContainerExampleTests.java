package example.manual;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

import com.jayway.jsonpath.JsonPath;
import dev.layeredconfig.Secret;
import dev.layeredconfig.annotation.Strict;
import dev.layeredconfig.autoconfigure.LayeredConfigAutoConfiguration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.yaml.snakeyaml.Yaml;

import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.env.SystemEnvironmentPropertySource;

import static org.assertj.core.api.Assertions.assertThat;

/** Starts an application on the files and variables that each manifest describes. */
class ContainerExampleTests {

	private static final List<String> YAML = Page.named("containers.md").blocks("yaml");

	@RegisterExtension
	final ReadersProject project = new ReadersProject();

	private final Map<String, Object> variables = new HashMap<>();

	@TempDir
	Path container;

	@Test
	void kubernetes() throws IOException {
		Map<String, Object> objects = new HashMap<>();
		new Yaml().loadAll(YAML.get(1)).forEach((object) -> objects.put(JsonPath.read(object, "kind"), object));
		Object pod = JsonPath.read(objects, "Deployment.spec.template.spec");
		for (Map<String, String> variable : listAt(pod, "containers[0].env")) {
			this.variables.put(variable.get("name"), variable.get("value"));
		}
		for (Map<String, String> mount : listAt(pod, "containers[0].volumeMounts")) {
			Map<String, String> volume = listAt(pod, "volumes[?(@.name == '" + mount.get("name") + "')]").get(0);
			Map<String, String> files = JsonPath.read(objects,
					volume.containsKey("secret") ? "Secret.stringData" : "ConfigMap.data");
			for (Map.Entry<String, String> file : files.entrySet()) {
				mount(mount.get("mountPath") + "/" + file.getKey(), file.getValue());
			}
		}
		assertThat(start()).isEqualTo(new Shop("Corner Shop", 16, new Database(Secret.of("replace-me-please"))));
	}

	@Test
	void compose() throws IOException {
		Object service = JsonPath.read(new Yaml().<Object>load(YAML.get(2)), "services.shop");
		this.variables.putAll(JsonPath.read(service, "environment"));
		mount("/run/secrets/" + JsonPath.read(service, "secrets[0].target"), "from-the-file\n");
		assertThat(start()).isEqualTo(new Shop("Corner Shop", 16, new Database(Secret.of("from-the-file"))));
	}

	private static List<Map<String, String>> listAt(Object yaml, String path) {
		return JsonPath.read(yaml, path);
	}

	private void mount(String path, String text) throws IOException {
		Path file = Path.of(this.container + path);
		Files.createDirectories(file.getParent());
		Files.writeString(file, text);
	}

	private Shop start() throws IOException {
		this.project.write("application.yml", YAML.get(0).replace(":/", ":" + this.container + "/"));
		StandardEnvironment environment = new StandardEnvironment();
		environment.getPropertySources()
			.replace("systemEnvironment", new SystemEnvironmentPropertySource("systemEnvironment", this.variables));
		try (ConfigurableApplicationContext context = new SpringApplicationBuilder(Main.class)
			.web(WebApplicationType.NONE)
			.environment(environment)
			.run()) {
			return context.getBean(Shop.class);
		}
	}

	@Strict
	@ConfigurationProperties("shop")
	record Shop(String name, int workers, Database database) {
	}

	record Database(Secret password) {
	}

	@EnableConfigurationProperties(Shop.class)
	@ImportAutoConfiguration(LayeredConfigAutoConfiguration.class)
	static class Main {

	}

}
