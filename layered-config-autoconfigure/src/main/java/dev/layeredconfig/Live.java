package dev.layeredconfig;

import java.util.function.BiConsumer;
import java.util.function.Supplier;

/**
 * A record that follows reloads and scopes. Inject it for any properties record or class.
 * A read takes no lock and never reaches a store. Not for users to implement. <pre>{@code
 * Orders(Live<ShopProperties> shop) {
 *     shop.onChange((before, after) -> pool.resize(after.workers()));
 * }
 * }</pre>
 *
 * @param <T> the record type
 */
public interface Live<T> extends Supplier<T> {

	/**
	 * Adds a listener. Listeners run after a reload or an applied plan changed this
	 * record, in the order they were added. Scopes do not call them.
	 * @param listener takes the old and the new value
	 * @return a handle that removes the listener
	 */
	Subscription onChange(BiConsumer<T, T> listener);

}
