package dev.layeredconfig.internal.command;

import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.application.ApplicationConfig;
import dev.layeredconfig.internal.boot.BootSourceNames;

import org.springframework.boot.Banner;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.bootstrap.ConfigurableBootstrapContext;
import org.springframework.boot.logging.LogLevel;
import org.springframework.boot.logging.LoggingSystem;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.PropertySource;

/** Takes a command from the arguments to its output and exit code. */
public final class CommandRun {

	private final CommandOptions options;

	private final Terminal terminal;

	/** The configurations to shut down before the exit, which removes their files. */
	private final List<ApplicationConfig> configs = new ArrayList<>();

	private boolean ended;

	private CommandRun(CommandOptions options, Terminal terminal) {
		this.options = options;
		this.terminal = terminal;
	}

	/**
	 * Registers the command that the arguments name, if any, and quiets the application
	 * for it. No listener may have seen the environment yet.
	 */
	public static void prepare(SpringApplication application, String[] args, ConfigurableEnvironment environment,
			ConfigurableBootstrapContext bootstrap) {
		PropertySource<?> arguments = BootSourceNames.argumentsOf(environment);
		CommandOptions options = (arguments != null) ? CommandOptions.read(arguments) : null;
		if (options == null) {
			return;
		}
		application.setBannerMode(Banner.Mode.OFF);
		application.setLogStartupInfo(false);
		// The hook would wait for the refresh that is calling exit.
		application.setRegisterShutdownHook(false);
		// Spring warns of a failed refresh with the exception's message, which may quote
		// a secret.
		application.addInitializers((context) -> LoggingSystem.get(application.getClassLoader())
			.setLogLevel(context.getClass().getName(), LogLevel.ERROR));
		CommandRun run = new CommandRun(options,
				Objects.requireNonNull(bootstrap.getOrElseSupply(Terminal.class, Terminal::ofProcess)));
		BiConsumer<ApplicationConfig, List<Problem>> ending = run::finish;
		if (options.name() == CommandOptions.Name.DIFF) {
			SecondStart second = new SecondStart(application, args, environment);
			ending = (config, problems) -> run.compare(config, second);
		}
		else if (options.name().writes()) {
			// Other lines would bury the prompt, and the list of layers would call a file
			// that is about to be created "failed".
			application.addInitializers((context) -> Stream
				.of(LoggingSystem.ROOT_LOGGER_NAME, LayeredConfig.class.getName())
				.forEach((name) -> LoggingSystem.get(application.getClassLoader()).setLogLevel(name, LogLevel.WARN)));
			ending = (config, problems) -> {
				run.configs.add(config);
				run.write(() -> SopsFileCommand.run(options, config));
			};
		}
		new Command(options, ending, (problems) -> run.fail("", problems)).registerIn(bootstrap);
		if (!options.problems().isEmpty() && options.name().writes()) {
			run.fail("", options.problems());
		}
		if (!options.problems().isEmpty()) {
			throw new InvalidConfigException(options.problems());
		}
		if (options.name() == CommandOptions.Name.KEYGEN) {
			run.write(KeygenCommand.of(options, environment)::run);
		}
	}

	private void finish(ApplicationConfig config, List<Problem> problems) {
		this.configs.add(config);
		end(this.terminal.out(), new CommandOutput(this.options, config, problems).text(),
				(this.options.name().validates() && !problems.isEmpty()) ? 1 : 0);
	}

	private void write(Supplier<WriteResult> command) {
		WriteResult result;
		try {
			result = command.get();
		}
		catch (InvalidConfigException ex) {
			fail(", so nothing was written", ex.problems());
			return;
		}
		String notes = this.options.json() ? ""
				: result.notes().stream().map((note) -> note + "\n").collect(Collectors.joining());
		end(this.terminal.out(), result.text(this.options), notes, 0);
	}

	private void compare(ApplicationConfig active, SecondStart second) {
		requireLoaded("", active);
		DiffOutput.Side first = DiffOutput.Side.of(active);
		String when = " with the profiles " + String.join(", ", this.options.against());
		second.run(this.options.against(), new Command(this.options, (other, problems) -> {
			requireLoaded(when, other);
			end(this.terminal.out(), new DiffOutput(this.options, first, DiffOutput.Side.of(other)).text(), 0);
		}, (problems) -> fail(when, problems)));
	}

	/** A layer or reference that failed would hide differences, or invent some. */
	private void requireLoaded(String when, ApplicationConfig config) {
		this.configs.add(config);
		List<Problem> problems = config.generation().loaded().problems();
		if (!problems.isEmpty()) {
			fail(when, problems);
		}
	}

	private void fail(String when, List<Problem> problems) {
		if (this.ended) {
			return;
		}
		if (this.options.name().validates()) {
			end(this.terminal.out(), CommandOutput.ofEarlyEnd(this.options, problems), 1);
		}
		else {
			end(this.terminal.err(), "Cannot run " + this.options.name() + when + ". "
					+ new InvalidConfigException(problems).getMessage() + "\n", 1);
		}
	}

	private void end(PrintStream stream, String text, int exitCode) {
		end(stream, text, "", exitCode);
	}

	private void end(PrintStream stream, String text, String notes, int exitCode) {
		this.ended = true;
		stream.writeBytes(text.getBytes(StandardCharsets.UTF_8));
		stream.flush();
		this.terminal.err().writeBytes(notes.getBytes(StandardCharsets.UTF_8));
		this.terminal.err().flush();
		this.configs.forEach(ApplicationConfig::shutDown);
		this.terminal.exit().accept(exitCode);
	}

}
