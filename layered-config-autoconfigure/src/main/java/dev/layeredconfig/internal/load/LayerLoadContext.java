package dev.layeredconfig.internal.load;

import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;

import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.secrecy.Credentials;
import dev.layeredconfig.internal.settings.Settings;
import dev.layeredconfig.internal.source.DotenvContext;
import dev.layeredconfig.internal.stack.Layer;
import dev.layeredconfig.internal.stack.Resolved;
import dev.layeredconfig.internal.stack.Source;
import dev.layeredconfig.internal.stack.SourceInfo.Role;
import dev.layeredconfig.internal.stack.Stack;
import dev.layeredconfig.internal.stack.Value;
import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.Lease;
import dev.layeredconfig.spi.Limits;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.SecretName;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

import org.springframework.util.StringUtils;

/**
 * What one provider or store sees of a load.
 *
 * @param user the layer, store or setting that is served, for finding cycles
 */
record LayerLoadContext(LoadSession session, String user, EarlierLayers earlier,
		boolean offline) implements LoadContext, DotenvContext {

	/** Returns the context of something that this user is about to wait for. */
	LayerLoadContext serving(String other) {
		return new LayerLoadContext(this.session, other, this.earlier, this.offline);
	}

	ReferenceResolution resolution(Stack stack, boolean useCopies) {
		return new ReferenceResolution(this.session, this.user, this::serving, stack, useCopies);
	}

	@Override
	public <T> T settings(String name, Class<T> type) {
		LayerLoadContext reading = serving(Settings.PREFIX + "." + name);
		this.session.waits.add(this.user, reading.user());
		return type.cast(this.session.once(List.of(name, type, this.earlier.count(), this.offline), reading.user(),
				() -> this.session.settingsReader.bind(name, type, (text) -> reading.resolve(text).text())));
	}

	/**
	 * Resolves a setting or a part of a location. It waits for remote layers only if
	 * nothing local answers, so that they can load side by side.
	 */
	ResolvedSetting resolve(String text) {
		Source holder = Source.of("settings", Role.PROCESS, List.of(Entry.of("", text)));
		Function<Stack, List<Value>> root = (stack) -> Stream.ofNullable(stack.sources().get(0).get("")).toList();
		for (int remote = 0;; remote++) {
			ReferenceResolution resolution = resolution(this.earlier.preview().apply(remote).withOnTop(List.of(holder)),
					false);
			Stack stack = resolution.resolve(root);
			Resolved resolved = root.apply(stack)
				.stream()
				.map(stack::resolve)
				.findFirst()
				.orElseGet(() -> stack.resolve("", ""));
			List<Problem> problems = resolution.problems();
			boolean unanswered = problems.stream().anyMatch((problem) -> problem.kind() == Problem.Kind.UNRESOLVED)
					|| resolved.asked().stream().anyMatch((name) -> !name.contains(":") && stack.lookUp(name) == null);
			if (!unanswered || remote == this.earlier.remoteCount()) {
				return new ResolvedSetting(resolved, problems);
			}
		}
	}

	@Override
	public Map<String, String> variables() {
		return new HashMap<>(this.session.variables);
	}

	@Override
	public List<Entry> earlierDotenvEntries() {
		return this.earlier.dotenv()
			.get()
			.stream()
			.flatMap((layer) -> layer.entries()
				.stream()
				.map((entry) -> layer.has("secret", true) ? entry.asSecret() : entry))
			.toList();
	}

	@Override
	public boolean isNamedLikeCredential(String variable) {
		return Credentials.isNamedLikeOne(variable);
	}

	@Override
	public <T> @Nullable T registered(Class<T> type) {
		return this.session.services.bootstrap().getOrElse(type, null);
	}

	@Override
	public byte[] read(String target) {
		return this.session.read(target);
	}

	@Override
	public void watch(Path path) {
		this.session.watch(path);
	}

	@Override
	public ClassLoader classLoader() {
		return this.session.services.classLoader();
	}

	@Override
	public Limits limits() {
		return this.session.limits();
	}

	@Override
	public Duration remaining() {
		return this.session.deadline.remaining();
	}

	@Override
	public <T> T retry(Supplier<T> call) {
		return this.session.deadline.retry(call, StringUtils.trimTrailingCharacter(this.user, '@'));
	}

	@Override
	public void lease(SecretName name, Lease lease) {
		this.session.leases.take(StringUtils.trimTrailingCharacter(this.user, '@'), name, lease);
	}

	@Override
	public void notice(String message) {
		this.session.services.notices().warnOnce(message);
	}

	/**
	 * The layers that a setting may take values from.
	 *
	 * @param preview returns a stack of the local ones, and of the first so many remote
	 * ones
	 * @param dotenv returns those that are dotenv files, in order
	 */
	record EarlierLayers(int count, int remoteCount, IntFunction<Stack> preview, Supplier<List<Layer>> dotenv) {
	}

	/** A setting's value, and the problems of its references. */
	record ResolvedSetting(Resolved resolved, List<Problem> problems) {
		/** Returns the text, or throws why there is none. */
		String text() {
			Resolved.Fault fault = this.resolved.fault();
			String text = this.resolved.text();
			if (!this.problems.isEmpty()) {
				// A missing token must not be retried, or pass for a missing optional
				// layer.
				Problem problem = this.problems.get(0);
				boolean forgivable = EnumSet
					.of(Problem.Kind.NOT_FOUND, Problem.Kind.THROTTLED, Problem.Kind.UNREACHABLE)
					.contains(problem.kind());
				throw new SourceException(forgivable ? Problem.Kind.UNRESOLVED : problem.kind(), problem.message());
			}
			if (this.resolved.unavailable()) {
				throw new SourceException(Problem.Kind.UNRESOLVED, "needs a value that could not be read");
			}
			if (fault != null) {
				throw new SourceException(fault.kind(), fault.message()
						+ ((fault.kind() == Problem.Kind.UNRESOLVED) ? ". Only earlier layers can supply it" : ""));
			}
			if (text == null) {
				throw new SourceException(Problem.Kind.INVALID,
						"takes a value that is binary, not UTF-8 text; save it as UTF-8");
			}
			return text;
		}
	}
}
