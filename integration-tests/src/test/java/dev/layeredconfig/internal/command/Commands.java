package dev.layeredconfig.internal.command;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.builder.SpringApplicationBuilder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

/** Runs the commands as an argument would, but without ending the JVM. */
public final class Commands {

	private Commands() {
	}

	/** Gives what each command prints that only reads one start, in text and in JSON. */
	public static List<String> printAll(SpringApplicationBuilder application, boolean offline, String... arguments) {
		List<String> printed = new ArrayList<>();
		Command command = new Command(CommandOptions.of(CommandOptions.Name.CHECK, false, offline),
				(config, problems) -> {
					for (CommandOptions.Name name : EnumSet.range(CommandOptions.Name.CHECK,
							CommandOptions.Name.ENV_EXAMPLE)) {
						for (boolean json : List.of(false, true)) {
							printed.add(
									new CommandOutput(CommandOptions.of(name, json, offline), config, problems).text());
						}
					}
					config.shutDown();
					throw new SpringApplication.AbandonedRunException();
				}, (problems) -> printed.add(problems.toString()));
		application.addBootstrapRegistryInitializer(command::registerIn);
		Throwable ending = catchThrowable(() -> application.run(arguments));
		assertThat(printed).as("the output, where the run ended with %s", ending).hasSize(10);
		return printed;
	}

}
