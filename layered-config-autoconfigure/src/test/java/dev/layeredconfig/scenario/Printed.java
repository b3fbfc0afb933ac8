package dev.layeredconfig.scenario;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

import dev.layeredconfig.internal.command.Terminal;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.bootstrap.BootstrapRegistry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

/** What a command printed, and how it ended, when run in this JVM. */
record Printed(int exit, String out, String err) {

	/** Runs a command. An argument without dashes is one of the library's options. */
	static Printed by(App app, String... args) {
		ByteArrayOutputStream out = new ByteArrayOutputStream();
		ByteArrayOutputStream err = new ByteArrayOutputStream();
		List<Integer> exits = new ArrayList<>();
		Terminal terminal = new Terminal(new PrintStream(out), new PrintStream(err), (code) -> {
			exits.add(code);
			throw new SpringApplication.AbandonedRunException();
		});
		SpringApplication application = app.application();
		application.addBootstrapRegistryInitializer(
				(registry) -> registry.register(Terminal.class, BootstrapRegistry.InstanceSupplier.of(terminal)));
		Throwable ending = catchThrowable(() -> application.run(Arrays.stream(args)
			.map((arg) -> app.expand(arg.startsWith("--") ? arg : "--layered-config." + arg))
			.toArray(String[]::new)));
		assertThat(exits).as(() -> "the exit codes, where the run ended with " + App.trace(ending)).hasSize(1);
		return new Printed(exits.get(0), out.toString(StandardCharsets.UTF_8).replace(app.dir + "/", ""),
				err.toString(StandardCharsets.UTF_8).replace(app.dir + "/", ""));
	}

	JsonNode json() {
		assertThat(this.out).as(this.err).isNotEmpty();
		return JsonMapper.shared().readTree(this.out);
	}

}
