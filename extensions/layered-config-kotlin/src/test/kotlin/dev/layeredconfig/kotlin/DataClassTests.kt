package dev.layeredconfig.kotlin

import dev.layeredconfig.InvalidConfigException
import dev.layeredconfig.Live
import dev.layeredconfig.Secret
import dev.layeredconfig.annotation.Strict
import jakarta.validation.constraints.Max
import jakarta.validation.constraints.Size
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.withContext
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.BeforeEach
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.assertThrows
import org.junit.jupiter.api.extension.RegisterExtension
import org.junit.jupiter.params.ParameterizedTest
import org.junit.jupiter.params.provider.ValueSource
import org.springframework.boot.context.properties.ConfigurationProperties
import org.springframework.boot.context.properties.EnableConfigurationProperties
import org.springframework.context.annotation.Import

class DataClassTests {

    @JvmField @RegisterExtension val app = App(Main::class)

    @BeforeEach
    fun configure() {
        app.yaml("shop: { name: Corner, database: { user: app, password: correct-horse } }")
    }

    @Test
    fun defaultArgumentsAreDefaultsAndNullableTypesAreOptional() {
        val shop = app.start().bean<Shop>()
        assertThat(shop)
            .isEqualTo(
                Shop("Corner", note = null, backup = null, database = Database("app", Secret.of("correct-horse")))
            )
        assertThat(app.config.get<Shop>()).isEqualTo(shop)
    }

    @Test
    fun partlySetObjectTakesItsOwnDefaults() {
        assertThat(app.start("--shop.pool.idle=2").bean<Shop>().pool).isEqualTo(Pool(size = 4, idle = 2))
    }

    @ParameterizedTest
    @ValueSource(strings = ["workers", "on-parameter", "on-field", "on-getter"])
    fun constraintIsEnforcedWhereverItLands(key: String) {
        assertThat(app.problems("--shop.$key=500")).containsExactly("shop.$key INVALID")
    }

    @Test
    fun everyProblemIsInTheOneReport() {
        app.yaml("shop: { workers: 500, on-field: many, nmae: x }")
        assertThat(app.problems())
            .containsExactlyInAnyOrder(
                "shop.name MISSING",
                "shop.database.user MISSING",
                "shop.database.password MISSING",
                "shop.workers INVALID",
                "shop.on-field INVALID",
                "shop.nmae UNKNOWN_KEY",
            )
        assertThat(app.failure()).hasMessageContainingAll("shop.name: required", "must be at most 64")
    }

    @Test
    fun elementsOfListsAndMapsTakeTheirDefaults() {
        val shop =
            app.start("--shop.mirrors[0].url=a", "--shop.routes.eu.url=b", "--shop.routes.eu.weight=3").bean<Shop>()
        assertThat(shop.mirrors).containsExactly(Route("a", 1))
        assertThat(shop.routes).isEqualTo(mapOf("eu" to Route("b", 3)))
    }

    @Test
    fun elementsOfListsAndMapsAreChecked() {
        assertThat(
                app.problems(
                    "--shop.mirrors[0].weight=2",
                    "--shop.routes.eu.url=b",
                    "--shop.routes.eu.weight=11",
                    "--shop.routes.eu.wieght=1",
                    "--shop.backup.weight=1",
                )
            )
            .containsExactlyInAnyOrder(
                "shop.mirrors[0].url MISSING",
                "shop.routes.eu.weight INVALID",
                "shop.routes.eu.wieght UNKNOWN_KEY",
                "shop.backup.url MISSING",
            )
    }

    @Test
    fun initBlockThatThrowsJoinsTheReport() {
        assertThat(app.failure("--shop.pool.idle=9", "--shop.workers=500"))
            .hasMessageContainingAll("2 configuration problems", "idle exceeds size")
    }

    @Test
    fun secretIsMasked() {
        assertThat(app.failure("--shop.database.password=hunter2"))
            .hasMessageContaining("shop.database.password")
            .hasMessageNotContaining("hunter2")
        app.start()
        assertThat("${app.bean<Shop>()} ${app.config.explain("shop.database.password")}")
            .contains("******")
            .doesNotContain("correct-horse")
    }

    @Test
    fun liveValueFollowsValidReloadsOnly() {
        val live = app.start().bean<Orders>().shop
        val changes = mutableListOf<Pair<Int, Int>>()
        live.onChange { before, after -> changes += before.workers to after.workers }
        app.yaml("shop: { name: Corner, workers: 16, database: { user: app, password: correct-horse } }")
        assertThat(app.config.reload().changedKeys()).containsExactly("shop.workers")
        app.yaml("shop: { workers: 500, database: { user: app, password: correct-horse } }")
        assertThat(app.config.reload().problems().map { it.key() })
            .containsExactlyInAnyOrder("shop.name", "shop.workers")
        assertThat(live.get().workers).isEqualTo(16)
        assertThat(changes).containsExactly(8 to 16)
    }

    @Test
    fun scopesApplyAndAreChecked() {
        val config = app.start().config
        val live = config.live<Shop>()
        val seen = runBlocking {
            config.withOverride("shop.workers" to 2) { withContext(Dispatchers.IO) { live.get() } }
        }
        assertThat(seen).isEqualTo(app.bean<Shop>().copy(workers = 2))
        assertThat(config.override(mapOf("shop.note" to "Sale")).use { live.get().note }).isEqualTo("Sale")
        assertThrows<InvalidConfigException> { config.override(mapOf("shop.workers" to 500)) }
    }

    @EnableConfigurationProperties(Shop::class) @Import(Orders::class) class Main

    class Orders(val shop: Live<Shop>)

    @Strict
    @ConfigurationProperties("shop")
    data class Shop(
        val name: String,
        @Max(64) val workers: Int = 8,
        @param:Max(64) val onParameter: Int = 8,
        @field:Max(64) val onField: Int = 8,
        @get:Max(64) val onGetter: Int = 8,
        val note: String?,
        val tags: List<String> = listOf("a"),
        val database: Database,
        val backup: Route?,
        val fallback: Route = Route("fallback"),
        val pool: Pool = Pool(size = 6),
        val mirrors: List<Route> = emptyList(),
        val routes: Map<String, Route> = emptyMap(),
    )

    data class Database(val user: String, @Size(min = 12) val password: Secret)

    data class Route(val url: String, @Max(10) val weight: Int = 1)

    data class Pool(val size: Int = 4, val idle: Int = 0) {
        init {
            require(idle <= size) { "idle exceeds size" }
        }
    }
}
