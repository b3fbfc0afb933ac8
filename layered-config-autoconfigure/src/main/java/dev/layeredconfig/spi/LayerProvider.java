package dev.layeredconfig.spi;

import java.util.List;
import java.util.Set;

import dev.layeredconfig.Subscription;

/**
 * Loads the layers of one scheme. <pre>{@code
 * public class TableLayers implements LayerProvider {
 *     public String scheme() { return "table"; }
 *     public List<Entry> load(Location location, LoadContext context) {
 *         return rows(location.target()).map(row -> Entry.of(row.key(), row.text())).toList();
 *     }
 * }
 * }</pre>
 */
public interface LayerProvider {

	String scheme();

	/**
	 * Reads a layer.
	 * @param location where it is
	 * @param context the load
	 * @return its entries; of two with one key, the later wins
	 * @throws SourceException if it cannot be read
	 */
	List<Entry> load(Location location, LoadContext context);

	/**
	 * Names the options that this scheme adds. Any other is a problem.
	 * @return the names
	 */
	default Set<String> options() {
		return Set.of();
	}

	/**
	 * Tells whether layers come over the network. Those are skipped by an offline check,
	 * and may neither set profiles nor refer to local files and variables.
	 * @return true if remote
	 */
	default boolean remote() {
		return false;
	}

	/**
	 * Starts to signal a layer's changes, once the application runs.
	 * @param location where the layer is
	 * @param changed asks for a reload, and returns at once
	 * @return closed when the layer or the application goes
	 */
	default Subscription watch(Location location, Runnable changed) {
		return () -> {
		};
	}

}
