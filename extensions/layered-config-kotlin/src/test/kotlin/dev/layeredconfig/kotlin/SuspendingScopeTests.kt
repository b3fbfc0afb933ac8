package dev.layeredconfig.kotlin

import dev.layeredconfig.InvalidConfigException
import java.util.concurrent.CompletableFuture
import java.util.concurrent.Executors
import java.util.concurrent.TimeUnit
import kotlin.coroutines.Continuation
import kotlin.coroutines.EmptyCoroutineContext
import kotlin.coroutines.startCoroutine
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.asCoroutineDispatcher
import kotlinx.coroutines.async
import kotlinx.coroutines.awaitAll
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.delay
import kotlinx.coroutines.launch
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.withContext
import kotlinx.coroutines.yield
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.BeforeEach
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.assertThrows
import org.junit.jupiter.api.extension.RegisterExtension
import org.springframework.boot.context.properties.ConfigurationProperties
import org.springframework.boot.context.properties.EnableConfigurationProperties

class SuspendingScopeTests {

    @JvmField @RegisterExtension val app = App(Main::class)

    private val config by lazy { app.config }

    private fun shop() = config.get<Shop>()

    @BeforeEach
    fun start() {
        app.yaml("shop: { name: Base, workers: 1 }").start()
    }

    @Test
    fun scopeFollowsTheCoroutineAndItsChildrenFromThreadToThread() {
        val live = config.live<Shop>()
        val seen = runBlocking {
            config.withOverride("shop.name" to "Outlet") {
                delay(1)
                listOf(
                    shop().name,
                    withContext(Dispatchers.IO) { live.get().name },
                    async(Dispatchers.Default) { app.context.environment.getProperty("shop.name") }.await(),
                )
            } + shop().name
        }
        assertThat(seen).containsExactly("Outlet", "Outlet", "Outlet", "Base")
    }

    @Test
    fun scopesNestInsideOneAnotherAndAroundThreadScopes() {
        val seen = mutableListOf<Shop>()
        config.override(mapOf("shop.workers" to 2)).use {
            runBlocking {
                config.withOverride("shop.name" to "Outer") {
                    seen += withContext(Dispatchers.IO) { shop() }
                    config.withOverride(mapOf("shop.workers" to 3)) {
                        delay(1)
                        seen += withContext(Dispatchers.IO) { shop() }
                        config.override(mapOf("shop.name" to "Thread")).use { seen += shop() }
                        seen += shop()
                    }
                    seen += shop()
                }
                seen += shop()
            }
        }
        assertThat(seen + shop())
            .containsExactly(
                Shop("Outer", 2),
                Shop("Outer", 3),
                Shop("Thread", 3),
                Shop("Outer", 3),
                Shop("Outer", 2),
                Shop("Base", 2),
                Shop("Base", 1),
            )
    }

    @Test
    fun coroutinesThatShareThreadsSeeOnlyTheirOwnScopes() {
        suspend fun names() = List(20) { yield().let { shop().name } }.toSet()
        for (threads in listOf(1, 3)) {
            Executors.newFixedThreadPool(threads).asCoroutineDispatcher().use { pool ->
                val seen =
                    runBlocking(pool) {
                        val scoped = List(10) { async { config.withOverride("shop.name" to "n$it") { names() } } }
                        (scoped + async { names() }).awaitAll()
                    }
                assertThat(seen).isEqualTo(List(10) { setOf("n$it") } + listOf(setOf("Base")))
            }
        }
    }

    @Test
    fun scopeEndsOnCancellation() {
        val seen = mutableListOf<String>()
        runBlocking {
            launch(start = CoroutineStart.UNDISPATCHED) {
                    try {
                        config.withOverride("shop.name" to "Outlet") {
                            try {
                                awaitCancellation()
                            } finally {
                                seen += shop().name
                            }
                        }
                    } finally {
                        seen += shop().name
                    }
                }
                .cancelAndJoin()
        }
        assertThat(seen + shop().name).containsExactly("Outlet", "Base", "Base")
    }

    @Test
    fun scopeEndsOnFailure(): Unit = runBlocking {
        assertThrows<IllegalStateException> {
            config.withOverride("shop.name" to "Outlet") { launch(Dispatchers.IO) { error("broken") } }
        }
        assertThat(shop().name).isEqualTo("Base")
    }

    @Test
    fun invalidValueIsRefusedBeforeTheBlockRuns(): Unit = runBlocking {
        val thrown =
            assertThrows<InvalidConfigException> { config.withOverride("shop.workers" to "x") { error("ran") } }
        assertThat(thrown.problems().map { it.key() }).containsExactly("shop.workers")
    }

    @Test
    fun unconfinedCallerIsOutOfTheScopeThoughAChildResumesIt() {
        val seen = runBlocking {
            val callerSuspended = CompletableDeferred<Unit>()
            val caller =
                async(Dispatchers.Unconfined) {
                    val inside =
                        config.withOverride("shop.name" to "Outer") {
                            config.withOverride("shop.workers" to 2) {
                                withContext(Dispatchers.IO) { callerSuspended.await() }
                            }
                            shop()
                        }
                    listOf(inside, shop())
                }
            callerSuspended.complete(Unit)
            caller.await()
        }
        assertThat(seen).containsExactly(Shop("Outer", 1), Shop("Base", 1))
    }

    @Test
    fun scopeWorksWithNoDispatcherAsInSuspendingMain() {
        val seen = CompletableFuture<Result<List<String>>>()
        suspend { listOf(config.withOverride("shop.name" to "Outlet") { delay(5).let { shop().name } }, shop().name) }
            .startCoroutine(Continuation(EmptyCoroutineContext) { seen.complete(it) })
        assertThat(seen.get(1, TimeUnit.MINUTES).getOrThrow()).containsExactly("Outlet", "Base")
    }

    @Test
    fun viewKeepsItsScopeBesideTheApplications() {
        val view = config.withLayers("file:" + app.file("view.yml", "shop.workers: 5"))
        val seen = runBlocking {
            config.withOverride("shop.name" to "Outlet") {
                view.withOverride("shop.name" to "View") {
                    withContext(Dispatchers.IO) { listOf(shop(), view.get<Shop>()) }
                }
            }
        }
        assertThat(seen).containsExactly(Shop("Outlet", 1), Shop("View", 5))
    }

    @Test
    fun scopeFollowsAReload(): Unit = runBlocking {
        config.withOverride("shop.name" to "Outlet") {
            app.yaml("shop: { name: Edited, workers: 4 }")
            withContext(Dispatchers.IO) { config.reload() }
            assertThat(shop()).isEqualTo(Shop("Outlet", 4))
        }
        assertThat(shop()).isEqualTo(Shop("Edited", 4))
    }

    @EnableConfigurationProperties(Shop::class) class Main

    @JvmRecord @ConfigurationProperties("shop") data class Shop(val name: String, val workers: Int)
}
