package dev.layeredconfig.kotlin

import dev.layeredconfig.LayeredConfig
import dev.layeredconfig.Live
import kotlinx.coroutines.CoroutineScope

/**
 * Gives the current value of a `@ConfigurationProperties` type, with the caller's scopes.
 *
 * ```
 * val shop = config.get<ShopProperties>()
 * ```
 */
public inline fun <reified T : Any> LayeredConfig.get(): T = get(T::class.java)

/**
 * Gives a handle to a `@ConfigurationProperties` type that follows reloads and scopes.
 *
 * ```
 * val shop = config.live<ShopProperties>()
 * ```
 */
public inline fun <reified T : Any> LayeredConfig.live(): Live<T> = live(T::class.java)

/**
 * Runs [block] with some values overridden, and waits for the coroutines that it starts. The scope follows the block
 * and its children from thread to thread, and nests inside the caller's scopes.
 *
 * ```
 * config.withOverride(mapOf("shop.name" to "Outlet")) { sendInvoices() }
 * ```
 *
 * @param values the values by full key
 * @return the block's result
 * @throws dev.layeredconfig.InvalidConfigException before the block runs, if a key is unknown or a value is invalid
 */
public suspend fun <T> LayeredConfig.withOverride(values: Map<String, Any>, block: suspend CoroutineScope.() -> T): T =
    ScopeContextElement(this, values).runInScope(block)

/**
 * Does what the other `withOverride` does, with the values as pairs.
 *
 * ```
 * config.withOverride("shop.name" to "Outlet", "shop.workers" to 2) { sendInvoices() }
 * ```
 */
public suspend fun <T> LayeredConfig.withOverride(
    vararg values: Pair<String, Any>,
    block: suspend CoroutineScope.() -> T,
): T = withOverride(values.toMap(), block)
