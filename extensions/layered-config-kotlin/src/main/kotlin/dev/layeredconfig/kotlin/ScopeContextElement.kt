package dev.layeredconfig.kotlin

import dev.layeredconfig.LayeredConfig
import dev.layeredconfig.Subscription
import kotlin.coroutines.ContinuationInterceptor
import kotlin.coroutines.CoroutineContext
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.ThreadContextElement
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.withContext

/** Puts a scope on a thread each time a coroutine resumes there, and takes it off when the coroutine suspends. */
internal class ScopeContextElement(config: LayeredConfig, values: Map<String, Any>) :
    ThreadContextElement<Subscription> {

    override val key: CoroutineContext.Key<*> = ConfigKey(config)

    // Closing takes the scope off the thread that opened it. It can still be entered.
    private val scope = config.override(values).apply { close() }

    @Volatile private var ended = false

    suspend fun <T> runInScope(block: suspend CoroutineScope.() -> T): T {
        // Only a dispatcher calls updateThreadContext on resumption, and "suspend fun main" has none.
        val hasDispatcher = currentCoroutineContext()[ContinuationInterceptor] != null
        try {
            return withContext(if (hasDispatcher) this else this + Dispatchers.Default, block)
        } finally {
            ended = true
            leaveEndedScopes()
        }
    }

    override fun updateThreadContext(context: CoroutineContext): Subscription = Visit(this)

    override fun restoreThreadContext(context: CoroutineContext, oldState: Subscription) = oldState.close()

    /**
     * An unconfined caller goes on inside the call stack of the child that finished last, where the scope is still on
     * the thread.
     */
    private fun leaveEndedScopes() {
        visits.get().filter { it.element.key == key }.asReversed().takeWhile { it.element.ended }.forEach(Visit::close)
    }

    /** Each view from `withLayers` has scopes of its own, so their elements must not replace one another. */
    private data class ConfigKey(val config: LayeredConfig) : CoroutineContext.Key<ScopeContextElement>

    /** One stay of a scope on the current thread. */
    private class Visit(val element: ScopeContextElement) : Subscription {

        private val entered = element.scope.enter()

        init {
            visits.get().add(this)
        }

        override fun close() {
            visits.get().remove(this)
            entered.close()
        }
    }

    private companion object {
        /** Each thread's open visits, outermost first. */
        val visits: ThreadLocal<MutableList<Visit>> = ThreadLocal.withInitial { ArrayList() }
    }
}
