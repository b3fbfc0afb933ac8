package dev.layeredconfig.internal.load;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;

import dev.layeredconfig.internal.schema.PropertiesTypes;
import dev.layeredconfig.internal.stack.Layer;
import dev.layeredconfig.internal.stack.Source;
import dev.layeredconfig.internal.stack.Stack;
import dev.layeredconfig.spi.LoadContext;

/** Lets a command read a file as a load would, whether or not a layer names it. */
public record UnlistedLayers(Load load) {

	/** Returns a context that loads a listed layer only if a setting needs it. */
	public LoadContext context() {
		return this.load.context("command");
	}

	/** Gives a layer's entries their final keys, as if it lay on top of a stack. */
	public Source toSource(Layer layer, Stack below, PropertiesTypes types) {
		LoadSession session = this.load.context("command").session();
		return new StackAssembly(session, new HashMap<>(), types.keys(), null, new ArrayList<>())
			.rank(below.sources(), List.of(layer), true)
			.get(0);
	}

}
