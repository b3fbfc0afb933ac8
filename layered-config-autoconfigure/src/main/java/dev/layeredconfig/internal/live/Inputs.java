package dev.layeredconfig.internal.live;

import java.util.List;

import dev.layeredconfig.internal.bind.Binding;
import dev.layeredconfig.internal.bind.Catalog;
import dev.layeredconfig.internal.schema.Schema;
import dev.layeredconfig.internal.stack.Level;
import dev.layeredconfig.internal.stack.Load;
import dev.layeredconfig.internal.stack.Stack;

/**
 * What a generation is bound from.
 *
 * @param below the levels that the layers were put among
 * @param base those levels and the layers, without overrides
 */
record Inputs(Load load, List<Level> below, Stack base, Overrides overrides, Catalog catalog, Binding binding) {

	Inputs loaded(Load other, List<Level> levels, Catalog types) {
		return new Inputs(other, levels, other.assemble(levels, types.keys()), this.overrides, types, this.binding);
	}

	Inputs with(Overrides other) {
		return new Inputs(this.load, this.below, this.base, other, this.catalog, this.binding);
	}

	Inputs with(Binding other) {
		return new Inputs(this.load, this.below, this.base, this.overrides, this.catalog, other);
	}

	Schema schema(Class<?> type) {
		Schema known = this.catalog.record(type);
		return (known != null) ? known : Schema.of(type);
	}

}
