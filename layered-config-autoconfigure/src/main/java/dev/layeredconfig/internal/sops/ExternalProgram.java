package dev.layeredconfig.internal.sops;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.ProcessBuilder.Redirect;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.Secret;
import dev.layeredconfig.internal.format.BoundedFileReader;
import dev.layeredconfig.internal.thread.DaemonThreads;
import dev.layeredconfig.spi.Limits;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

/**
 * Runs a program that the user configured, without a shell. Its output is a secret and
 * stays in memory. Its error output may contain a secret, and is discarded.
 *
 * @param words the program and its arguments
 * @param environment its complete environment
 * @param directory its working directory; null for the application's
 * @param timeout how long it may run before it is killed
 */
record ExternalProgram(List<String> words, Map<String, String> environment, @Nullable String directory,
		Duration timeout) {

	/** Splits a command line into words, with a shell's quotes and backslashes. */
	static List<String> words(String line) {
		List<String> words = new ArrayList<>();
		StringBuilder word = null;
		char quote = 0;
		for (int i = 0; i < line.length(); i++) {
			char character = line.charAt(i);
			if (quote == 0 && Character.isWhitespace(character)) {
				if (word != null) {
					words.add(word.toString());
				}
				word = null;
				continue;
			}
			word = (word != null) ? word : new StringBuilder();
			if (character == '\\' && quote != '\'' && i + 1 < line.length()) {
				word.append(line.charAt(++i));
			}
			else if (character == quote || (quote == 0 && (character == '"' || character == '\''))) {
				quote = (quote == 0) ? character : 0;
			}
			else {
				word.append(character);
			}
		}
		if (word != null) {
			words.add(word.toString());
		}
		return words;
	}

	/** Runs the program and returns its output; fails on a non-zero exit status. */
	byte[] output(byte[] input, Limits limits) {
		Result result = run(input, limits);
		if (result.status() != 0) {
			throw new SourceException(Kind.NO_KEY, "the command exited with status " + result.status());
		}
		return result.output().bytes();
	}

	Result run(byte[] input, Limits limits) {
		Process process = start();
		FutureTask<Result> exchange = new FutureTask<>(() -> exchange(process, input, limits));
		DaemonThreads.start("command", exchange);
		try {
			return exchange.get(this.timeout.toMillis(), TimeUnit.MILLISECONDS);
		}
		catch (ExecutionException ex) {
			throw (ex.getCause() instanceof SourceException limit)
					? new SourceException(limit.kind(), "the command's output " + limit.getMessage())
					: new SourceException(Kind.NO_KEY, "the command closed its input or output early");
		}
		catch (TimeoutException ex) {
			throw new SourceException(Kind.UNREACHABLE, "the command did not finish within " + this.timeout.toMillis()
					+ " ms; if it needs longer, raise layered-config.sops.exec.timeout");
		}
		catch (InterruptedException ex) {
			Thread.currentThread().interrupt();
			throw new SourceException(Kind.UNREACHABLE, "the command did not finish within layered-config.timeout");
		}
		finally {
			if (process.isAlive()) {
				List<ProcessHandle> children = process.descendants().toList();
				process.toHandle().destroyForcibly();
				children.forEach(ProcessHandle::destroyForcibly);
			}
		}
	}

	@Override
	public String toString() {
		return "ExternalProgram";
	}

	private Process start() {
		try {
			ProcessBuilder builder = new ProcessBuilder(this.words).redirectError(Redirect.DISCARD)
				.directory((this.directory != null) ? new File(this.directory) : null);
			builder.environment().clear();
			builder.environment().putAll(this.environment);
			return builder.start();
		}
		catch (IOException | IllegalArgumentException ex) {
			throw new SourceException(Kind.NO_KEY,
					"the command cannot be started; check that it and its directory exist, and that it is executable");
		}
	}

	private static Result exchange(Process process, byte[] input, Limits limits)
			throws IOException, InterruptedException {
		try (OutputStream stream = process.getOutputStream()) {
			stream.write(input);
		}
		try (InputStream stream = process.getInputStream()) {
			Secret output = Secret.of(BoundedFileReader.read(stream, limits));
			return new Result(process.waitFor(), output);
		}
	}

	record Result(int status, Secret output) {
	}

}
