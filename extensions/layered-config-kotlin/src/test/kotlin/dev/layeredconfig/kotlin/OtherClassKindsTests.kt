package dev.layeredconfig.kotlin

import dev.layeredconfig.annotation.OneOf
import dev.layeredconfig.annotation.Strict
import jakarta.validation.constraints.Max
import kotlin.reflect.KClass
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.AfterEach
import org.junit.jupiter.api.Test
import org.springframework.boot.context.properties.ConfigurationProperties
import org.springframework.boot.context.properties.EnableConfigurationProperties

/** Kotlin's kinds of class, other than the plain data class. */
class OtherClassKindsTests {

    private var started: App? = null

    private fun app(source: KClass<*>) = App(source).also { started = it }

    @AfterEach
    fun stop() {
        started?.close()
    }

    @Test
    fun jvmRecordKeepsKotlinsDefaultsAndNullability() {
        val app = app(RecordShop.Main::class)
        assertThat(app.start("--shop.name=a").bean<RecordShop>()).isEqualTo(RecordShop("a", 8, null, listOf("a")))
        assertThat(app.problems("--shop.workers=500"))
            .containsExactlyInAnyOrder("shop.name MISSING", "shop.workers INVALID")
    }

    @Test
    fun mutableClassKeepsItsInitializersAndFollowsReloads() {
        val app = app(MutableShop.Main::class).yaml("shop.name: a").start()
        val before = app.config.get<MutableShop>()
        app.yaml("shop: { name: b, workers: 2 }").config.reload()
        assertThat(before.run { listOf(name, workers, note, currency) }).containsExactly("a", 8, null, "EUR")
        assertThat(app.config.get<MutableShop>().run { name to workers }).isEqualTo("b" to 2)
    }

    @Test
    fun lateinitPropertyIsRequired() {
        assertThat(app(MutableShop.Main::class).problems("--shop.workers=500", "--shop.currency=GBP"))
            .containsExactlyInAnyOrder("shop.name MISSING", "shop.workers INVALID", "shop.currency INVALID")
    }

    @Test
    fun objectIsBoundInPlaceAndARejectedReloadLeavesItAlone() {
        val app = app(ObjectShop.Main::class).yaml("shop.workers: 2").start()
        assertThat(app.bean<ObjectShop>().workers).isEqualTo(2)
        assertThat(app.yaml("shop.workers: 500").config.reload().problems().map { it.key() })
            .containsExactly("shop.workers")
        assertThat(ObjectShop.workers).isEqualTo(2)
    }

    @Test
    fun sealedInterfaceIsChosenByItsTypeKey() {
        val app = app(SealedShop.Main::class)
        assertThat(app.start("--shop.storage.type=s3", "--shop.storage.bucket=b").bean<SealedShop>().storage)
            .isEqualTo(Storage.S3("b", "eu"))
        assertThat(app.problems("--shop.storage.type=local-disk")).containsExactly("shop.storage.directory MISSING")
    }

    @Test
    fun objectCanBeAChoiceOfASealedInterface() {
        assertThat(app(ObjectChoiceShop.Main::class).start("--shop.cache.type=off").bean<ObjectChoiceShop>().cache)
            .isSameAs(Cache.Off)
    }

    @Strict
    @JvmRecord
    @ConfigurationProperties("shop")
    data class RecordShop(
        val name: String,
        @Max(64) val workers: Int = 8,
        val note: String?,
        val tags: List<String> = listOf("a"),
    ) {
        @EnableConfigurationProperties(RecordShop::class) class Main
    }

    @Strict
    @ConfigurationProperties("shop")
    class MutableShop {
        lateinit var name: String
        @Max(64) var workers: Int = 8
        var note: String? = null
        @OneOf("EUR", "USD") var currency = "EUR"

        @EnableConfigurationProperties(MutableShop::class) class Main
    }

    @Strict
    @ConfigurationProperties("shop")
    object ObjectShop {
        @get:Max(64) var workers: Int = 8

        @EnableConfigurationProperties(ObjectShop::class) class Main
    }

    sealed interface Storage {
        data class S3(val bucket: String, val region: String = "eu") : Storage

        data class LocalDisk(val directory: String) : Storage
    }

    @Strict
    @ConfigurationProperties("shop")
    data class SealedShop(val storage: Storage) {
        @EnableConfigurationProperties(SealedShop::class) class Main
    }

    sealed interface Cache {
        data class Memory(val size: Int) : Cache

        data object Off : Cache
    }

    @Strict
    @ConfigurationProperties("shop")
    data class ObjectChoiceShop(val cache: Cache) {
        @EnableConfigurationProperties(ObjectChoiceShop::class) class Main
    }
}
