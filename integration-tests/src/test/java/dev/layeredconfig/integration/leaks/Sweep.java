package dev.layeredconfig.integration.leaks;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.Reload;
import tools.jackson.databind.json.JsonMapper;

import org.springframework.core.NestedExceptionUtils;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

/** Collects all that a test makes the library say, and looks for the markers in it. */
final class Sweep {

	/** Parts of the planted value, of the SOPS file's values, and of its key. */
	private static final Pattern MARKERS = Pattern.compile("zq7x|key-4f9c1e|demo-pa|1VGCMSW", Pattern.CASE_INSENSITIVE);

	private final StringBuilder said = new StringBuilder();

	/** Gives the arguments that turn every logger up to TRACE. */
	static String[] trace(String... more) {
		return Stream
			.concat(Stream.of("--logging.level.root=trace", "--logging.pattern.console=%level %logger %msg%n%ex"),
					Stream.of(more))
			.toArray(String[]::new);
	}

	/** Takes an object's text and its JSON. */
	<T> T see(T object) {
		this.said.append(object).append('\n').append(JsonMapper.shared().writeValueAsString(object)).append('\n');
		return object;
	}

	void see(Reload reload) {
		see(List.of(reload.toString(), reload.changedKeys(), reload.needsRestart(), reload.problems()));
	}

	/** Takes the whole chain of an exception that must be thrown. */
	void seeFailure(Runnable failing) {
		Throwable thrown = catchThrowable(failing::run);
		assertThat(thrown).as("the failure").isNotNull();
		StringWriter trace = new StringWriter();
		thrown.printStackTrace(new PrintWriter(trace));
		this.said.append(trace);
		if (NestedExceptionUtils.getMostSpecificCause(thrown) instanceof InvalidConfigException invalid) {
			see(invalid.problems());
		}
	}

	void assertClean(String output) {
		assertThat(output.contains("TRACE ")).as("the logs are captured").isTrue();
		assertThat(Stream.concat(this.said.toString().lines(), output.lines())
			.filter((line) -> MARKERS.matcher(line).find())
			.map(Sweep::around)
			.distinct()
			.collect(Collectors.joining("\n"))).isEmpty();
	}

	private static String around(String line) {
		int at = MARKERS.matcher(line).results().findFirst().orElseThrow().start();
		return (at < 300) ? line.substring(0, Math.min(line.length(), at + 40))
				: line.substring(0, 120) + " ... " + line.substring(at - 160, Math.min(line.length(), at + 40));
	}

}
