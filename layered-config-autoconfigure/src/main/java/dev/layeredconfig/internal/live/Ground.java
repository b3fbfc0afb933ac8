package dev.layeredconfig.internal.live;

import java.util.List;

import dev.layeredconfig.internal.stack.Level;
import dev.layeredconfig.internal.stack.Load;
import dev.layeredconfig.internal.stack.Pipeline;
import dev.layeredconfig.internal.stack.Stack;

/** What a configuration's layers stand on: an environment, or another configuration. */
sealed interface Ground {

	Pipeline pipeline();

	/**
	 * Gives the levels below the layers, read again.
	 * @param thorough whether to run Boot's loading even if no file has changed
	 */
	List<Level> reread(boolean thorough);

	Load load(List<Level> below);

	void publish(Stack stack);

	/** The application's own configuration. */
	record OfEnvironment(Pipeline pipeline) implements Ground {

		@Override
		public List<Level> reread(boolean thorough) {
			return this.pipeline.sources().reread(thorough);
		}

		@Override
		public Load load(List<Level> below) {
			return this.pipeline.load(below);
		}

		@Override
		public void publish(Stack stack) {
			this.pipeline.sources().publish(stack);
		}

	}

	/** A view with more layers on top. */
	record OfParent(State parent, List<String> locations) implements Ground {

		@Override
		public Pipeline pipeline() {
			return this.parent.ground().pipeline();
		}

		@Override
		public List<Level> reread(boolean thorough) {
			return this.parent.current().stack.levels();
		}

		@Override
		public Load load(List<Level> below) {
			return pipeline().load(below, this.locations);
		}

		@Override
		public void publish(Stack stack) {
			// The environment belongs to the parent.
		}

	}

}
