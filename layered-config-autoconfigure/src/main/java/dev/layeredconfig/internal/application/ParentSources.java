package dev.layeredconfig.internal.application;

import java.util.List;

import dev.layeredconfig.internal.live.BaseSources;
import dev.layeredconfig.internal.live.CurrentGeneration;
import dev.layeredconfig.internal.load.Load;
import dev.layeredconfig.internal.load.LoadServices;
import dev.layeredconfig.internal.stack.Source;

/**
 * The sources of a view: all of its parent configuration's, with the view's layers to go
 * on top.
 */
record ParentSources(CurrentGeneration parent, List<String> profiles, LoadServices services,
		List<String> locations) implements BaseSources {
	@Override
	public List<Source> current() {
		return this.parent.get().stack().sources();
	}

	@Override
	public Load load(List<Source> sources) {
		return Load.onTop(this.services, sources, this.profiles, this.locations);
	}
}
