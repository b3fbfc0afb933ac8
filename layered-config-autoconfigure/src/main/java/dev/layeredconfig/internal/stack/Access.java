package dev.layeredconfig.internal.stack;

import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.format.Resources;
import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.Limits;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

import org.springframework.util.StringUtils;

/**
 * What one provider or store sees of a load.
 *
 * @param user who is served, as a node in the search for cycles
 * @param horizon how many layers, from the first, its settings may take values from
 */
record Access(Load load, String user, int horizon, boolean offline) implements LoadContext {

	Access serving(String other) {
		return new Access(this.load, other, this.horizon, this.offline);
	}

	/** Notes that this user is about to wait for another, which must not wait for it. */
	void needs(String other) {
		this.load.waits().add(this.user, other);
	}

	@Override
	public <T> T settings(String name, Class<T> type) {
		Access reading = serving(Settings.PREFIX + "." + name);
		needs(reading.user());
		return type.cast(this.load.once(List.of(name, type, this.horizon, this.offline), reading.user(),
				() -> this.load.settingsReader().bind(name, type, (text) -> reading.text(reading.resolve(text)))));
	}

	/**
	 * Resolves a setting or a part of a location. Remote layers are waited for only if
	 * nothing local answers, so that they load side by side.
	 */
	Outcome resolve(String text) {
		int visible = 0;
		while (true) {
			Level carrier = Level.of("settings", Level.Role.PROCESS, List.of(Entry.of("", text)));
			ReferenceResolution resolution = new ReferenceResolution(this.load, this,
					this.load.preview(this.horizon, visible).under(List.of(carrier)));
			Function<Stack, List<Value>> root = (stack) -> Stream.ofNullable(stack.levels().get(0).get("")).toList();
			Stack stack = resolution.settle(root);
			Resolved resolved = root.apply(stack).stream().map(stack::resolve).findFirst().orElse(Stack.plain(""));
			List<Problem> problems = resolution.problems();
			boolean missed = problems.stream().anyMatch((problem) -> problem.kind() == Problem.Kind.UNRESOLVED)
					|| resolved.asked().stream().anyMatch((name) -> !name.contains(":") && stack.lookUp(name) == null);
			if (!missed || ++visible > this.load.remoteLayersBefore(this.horizon)) {
				return new Outcome(stack, resolved, problems);
			}
		}
	}

	String text(Outcome outcome) {
		Resolved.Fault fault = outcome.resolved().fault();
		if (!outcome.problems().isEmpty()) {
			throw new SourceException(blocking(outcome.problems().get(0).kind()), outcome.problems().get(0).message());
		}
		if (outcome.resolved().unavailable()) {
			throw new SourceException(Problem.Kind.UNRESOLVED, "needs a value that could not be read");
		}
		if (fault != null) {
			throw new SourceException(fault.kind(), fault.message()
					+ (fault.kind() == Problem.Kind.UNRESOLVED ? ". Only earlier layers can supply it" : ""));
		}
		String text = outcome.resolved().text();
		if (text == null) {
			throw new SourceException(Problem.Kind.INVALID,
					"takes a value that is binary, not UTF-8 text; save it as UTF-8");
		}
		return text;
	}

	/**
	 * A token that is missing must not pass for an optional layer that is, or be retried.
	 */
	private static Problem.Kind blocking(Problem.Kind kind) {
		return EnumSet.of(Problem.Kind.NOT_FOUND, Problem.Kind.THROTTLED, Problem.Kind.UNREACHABLE).contains(kind)
				? Problem.Kind.UNRESOLVED : kind;
	}

	@Override
	public Map<String, String> variables() {
		return this.load.variables();
	}

	@Override
	public <T> @Nullable T registered(Class<T> type) {
		return this.load.pipeline().bootstrap().getOrElse(type, null);
	}

	@Override
	public byte[] read(String target) {
		Path path = Resources.path(target, classLoader());
		if (path != null) {
			watch(path);
		}
		return Resources.read(target, classLoader(), limits());
	}

	@Override
	public void watch(Path path) {
		this.load.watch(path);
	}

	@Override
	public ClassLoader classLoader() {
		return this.load.pipeline().classLoader();
	}

	@Override
	public Limits limits() {
		return this.load.settings().limits().forReading();
	}

	@Override
	public Duration remaining() {
		return this.load.deadline().remaining();
	}

	@Override
	public <T> T retry(Supplier<T> call) {
		return this.load.deadline().retry(call, StringUtils.trimTrailingCharacter(this.user, '@'));
	}

	@Override
	public void notice(String message) {
		this.load.pipeline().notices().once(message);
	}

	/**
	 * A resolved setting, and the stack that it was resolved in.
	 */
	record Outcome(Stack stack, Resolved resolved, List<Problem> problems) {
	}

}
