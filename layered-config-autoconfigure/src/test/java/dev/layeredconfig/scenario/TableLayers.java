package dev.layeredconfig.scenario;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

import dev.layeredconfig.Subscription;
import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.LayerProvider;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.Location;

/** A user's own kind of layer, which signals its changes. */
public class TableLayers implements LayerProvider {

	static final Map<String, String> ROWS = new ConcurrentHashMap<>();

	static final List<Runnable> WATCHERS = new CopyOnWriteArrayList<>();

	@Override
	public String scheme() {
		return "table";
	}

	@Override
	public List<Entry> load(Location location, LoadContext context) {
		return ROWS.entrySet()
			.stream()
			.map((row) -> Entry.of(row.getKey(), row.getValue()).at("row " + row.getKey()))
			.toList();
	}

	@Override
	public Subscription watch(Location location, Runnable changed) {
		WATCHERS.add(changed);
		return () -> WATCHERS.remove(changed);
	}

}
