package dev.layeredconfig.internal.audit;

import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.key.MalformedKey;
import dev.layeredconfig.internal.stack.Source;
import dev.layeredconfig.internal.stack.Stack;
import dev.layeredconfig.internal.stack.Value;
import org.jspecify.annotations.Nullable;

/**
 * Names keys for output, without the secret that a {@link MalformedKey} may hold.
 *
 * @param stacks where to find how a key was written, since Boot's name for it drops the
 * colon that gives it away
 */
public record ShownKeys(List<Stack> stacks) {

	public String nameOf(Key key) {
		return nameOf(key, Stream.empty());
	}

	/**
	 * Names a key that the stacks may no longer have.
	 * @param earlier the values that it had
	 */
	public String nameOf(Key key, Stream<Value> earlier) {
		return Stream.concat(this.stacks.stream().flatMap((stack) -> stack.findAll(key).stream()), earlier)
			.map(this::malformed)
			.filter(Objects::nonNull)
			.map(MalformedKey::shown)
			.findFirst()
			.orElseGet(() -> MalformedKey.mask(key.toString()));
	}

	private @Nullable MalformedKey malformed(Value value) {
		for (Stack stack : this.stacks) {
			Source source = stack.source(value.source().name());
			if (source != null && source.contents().containsKey(value.name())) {
				return MalformedKey.of(value.name(), source.contents().keySet());
			}
		}
		return MalformedKey.of(value.name(), Set.of());
	}

}
