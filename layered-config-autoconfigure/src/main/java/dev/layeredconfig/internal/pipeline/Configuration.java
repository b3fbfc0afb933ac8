package dev.layeredconfig.internal.pipeline;

import java.util.Map;
import java.util.stream.Stream;

import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.check.BoundRecord;
import dev.layeredconfig.internal.stack.Redaction;
import dev.layeredconfig.internal.stack.Stack;

import org.springframework.util.function.SingletonSupplier;

/** A stack, and the records that were bound from it. Immutable. */
public record Configuration(Stack stack, Map<Class<?>, BoundRecord> records,
		SingletonSupplier<Redaction> lazyRedaction) {
	Configuration(Stack stack, Map<Class<?>, BoundRecord> records) {
		// A component may have taken a secret from another key, which the stack alone
		// cannot tell.
		this(stack, records,
				SingletonSupplier.of(() -> new Redaction(stack,
						records.values()
							.stream()
							.flatMap((record) -> record.leaves().stream())
							.filter((leaf) -> leaf.resolved().secret())
							.map(BoundRecord.Leaf::key)
							.toList())));
	}

	/** Returns every value that a record read. */
	public Stream<BoundRecord.Leaf> leaves() {
		return this.records.values().stream().flatMap((record) -> record.leaves().stream());
	}

	public Redaction redaction() {
		return this.lazyRedaction.obtain();
	}

	Stream<Problem> problems() {
		return this.records.values().stream().flatMap((record) -> record.problems().stream());
	}

}
