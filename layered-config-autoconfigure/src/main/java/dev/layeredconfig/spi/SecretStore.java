package dev.layeredconfig.spi;

import java.util.List;
import java.util.Map;
import java.util.Set;

import org.jspecify.annotations.Nullable;

/**
 * Fetches secrets by name, and so serves both {@code ${scheme@name}} references and
 * {@code scheme:name} layers. Names arrive de-duplicated and in batches, batches run
 * concurrently, and transient failures are retried: a store needs no threads, and should
 * switch off its client's own retries. It should build no client until it is first
 * called. <pre>{@code
 * public class KeyringStore implements SecretStore {
 *     public String scheme() { return "keyring"; }
 *     public Map<SecretName, SecretResult> fetch(List<SecretName> names, LoadContext context) {
 *         SecretName name = names.get(0);
 *         return Map.of(name, new SecretResult.Found(Secret.of(lookUp(name.name())), null));
 *     }
 * }
 * }</pre>
 */
public interface SecretStore {

	String scheme();

	/**
	 * Fetches one of the {@link #batches}.
	 * @param names the batch, or on a retry what is left of it
	 * @param context the load
	 * @return a result per name. If a batch of several leaves names out, each of those is
	 * asked for again alone; a single name left out is not found
	 * @throws SourceException if the whole batch failed
	 */
	Map<SecretName, SecretResult> fetch(List<SecretName> names, LoadContext context);

	/**
	 * Splits names into the groups that one request can fetch.
	 * @param names distinct names
	 * @return by default, one group per name
	 */
	default List<List<SecretName>> batches(List<SecretName> names) {
		return names.stream().map(List::of).toList();
	}

	/**
	 * Lists a layer whose target is a path of secrets. Wrap each request in
	 * {@link LoadContext#retry}. Members without a value are then fetched, and any that
	 * turn out disabled or gone are left out.
	 * @param location where the layer is
	 * @param context the load
	 * @return null if the target is one secret, which is then fetched: a JSON object
	 * gives its keys, and anything else one key, the last segment of its name
	 * @throws SourceException if the path cannot be listed
	 */
	default @Nullable List<Member> list(Location location, LoadContext context) {
		return null;
	}

	/**
	 * Names the options that this scheme's layers add to {@code version} and
	 * {@code format}. Any other is a problem.
	 * @return the names
	 */
	default Set<String> options() {
		return Set.of();
	}

	/**
	 * One secret of a path.
	 *
	 * @param key its property name in the layer, or a variable name such as
	 * {@code DB_URL}; empty for a JSON object whose keys go into the layer as they are
	 * @param name its name in the store
	 * @param value its value, if the listing holds that already
	 */
	record Member(String key, SecretName name, SecretResult.@Nullable Found value) {
	}

}
