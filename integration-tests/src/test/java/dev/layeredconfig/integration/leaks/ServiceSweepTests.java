package dev.layeredconfig.integration.leaks;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;

import dev.layeredconfig.integration.Fork;
import dev.layeredconfig.integration.Http;
import dev.layeredconfig.integration.Site;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tools.jackson.databind.JsonNode;

import static dev.layeredconfig.integration.Site.io;
import static org.assertj.core.api.Assertions.assertThat;

/** Sweeps a whole service in a JVM of its own: its endpoints, its logs and its files. */
class ServiceSweepTests {

	private static final String YAML = Source.SETTINGS + """
			layered-config.layers:
			  - sops:classpath:secrets.enc.yaml
			  - dir:{dir}/planted/dir
			  - file:{dir}/planted/file.yml?secret=true
			layered-config.overrides.file: '{dir}/work/overrides.properties'
			from.store: ${box@{dir}/planted/value}
			from.path: ${box@{dir}/planted/value|to-file}
			sign.text: around-${from.dir}-it
			spring.web.error: { include-message: always, include-stacktrace: always }
			management.endpoint:
			  env.show-values: always
			  configprops.show-values: always
			  health.show-details: always
			  layers: { show-values: always, access: unrestricted }
			""";

	@RegisterExtension
	final Site site = new Site();

	private final Sweep sweep = new Sweep();

	@BeforeEach
	void plant() {
		this.site.file("planted/dir/from.dir", Source.VALUE + " dir")
			.file("planted/file.yml", "from.file: " + Source.VALUE + " file")
			.file("planted/value", Source.VALUE)
			.file("work/tmp/keep", "")
			.env("ACME_FROM_VARIABLE_FILE", "{dir}/planted/value")
			.env("ACME_SHOP_TOKEN", "Zq7x variable")
			.yaml(YAML);
	}

	@Test
	void endpointsLogsAndFilesHoldNoSecret() {
		Fork fork = launch().shop(Sweep.trace());
		Http http = fork.started(1);
		assertThat(http.json("/actuator/env").toString()).contains("from.dir", "from.file", "from.store", "from.var");
		visit(http);

		this.site.file("planted/dir/from.dir", "Zq7x rotated");
		assertThat(this.sweep.see(http.post("/actuator/refresh").body())).contains("from.dir");
		this.site.yaml(YAML + "shop.workers: ${from.file}");
		assertThat(this.sweep.see(http.post("/actuator/refresh").body())).contains("shop.workers");
		assertThat(this.sweep.see(http.post("/actuator/layers/reload").body())).contains("shop.workers");
		visit(http);

		Path work = this.site.dir.resolve("work");
		assertThat(Site.contents(work).entrySet()).filteredOn((file) -> file.getValue().contains(Source.VALUE))
			.as("only the file that to-file was asked for")
			.singleElement()
			.extracting((file) -> PosixFilePermissions.toString(io(() -> Files.getPosixFilePermissions(file.getKey()))))
			.asString()
			.endsWith("-------");
		fork.close();
		this.sweep.see(List.copyOf(Site.contents(work).values()));
		this.sweep.assertClean(fork.output());
	}

	@Test
	void commandThatEndsTheJvmLeavesNoSecretBehind() {
		this.site.yaml(YAML + "shop.workers: ${from.file}");
		Fork fork = launch().shop(Sweep.trace("--layered-config.command=explain"));
		assertThat(fork.exitCode()).isOne();
		assertThat(fork.output().lines().filter((line) -> line.startsWith("1 configuration problem"))).hasSize(1);
		this.sweep.see(List.copyOf(Site.contents(this.site.dir.resolve("work")).values()));
		this.sweep.assertClean(fork.output());
	}

	private Fork.Launch launch() {
		return Fork.on(this.site).option("-Djava.io.tmpdir={dir}/work/tmp");
	}

	private void visit(Http http) {
		for (String endpoint : List.of("env", "env/from.dir", "env/sign.text", "env/shop.token", "env/ACME_SHOP_TOKEN",
				"env/shop.database.password", "configprops", "layers", "info", "health", "beans", "conditions")) {
			this.sweep.see(http.json("/actuator/" + endpoint));
		}
		assertThat(this.sweep.see(http.page("/actuator/layers"))).contains("<html", "from.dir");
		List<String> meters = http.json("/actuator/metrics")
			.get("names")
			.valueStream()
			.map(JsonNode::asString)
			.filter((name) -> name.startsWith("layered"))
			.toList();
		assertThat(meters).isNotEmpty().allSatisfy((name) -> this.sweep.see(http.json("/actuator/metrics/" + name)));
	}

}
