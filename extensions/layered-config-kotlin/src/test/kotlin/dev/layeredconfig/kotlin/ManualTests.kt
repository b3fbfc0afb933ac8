package dev.layeredconfig.kotlin

import dev.layeredconfig.Secret
import dev.layeredconfig.annotation.Fixed
import dev.layeredconfig.annotation.OneOf
import dev.layeredconfig.annotation.Strict
import jakarta.validation.constraints.Max
import jakarta.validation.constraints.NotBlank
import java.net.URI
import java.nio.file.Path
import kotlin.io.path.readText
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.withContext
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.extension.RegisterExtension
import org.springframework.boot.context.properties.ConfigurationProperties
import org.springframework.boot.context.properties.EnableConfigurationProperties

/** Runs the examples of docs/kotlin.md. */
class ManualTests {

    @JvmField @RegisterExtension val app = App(Main::class)

    private val root = Path.of(System.getProperty("project.root"))

    private fun blocks(language: String) =
        Regex("(?s)```$language\n(.*?)```")
            .findAll(root.resolve("docs/kotlin.md").readText())
            .map { it.groupValues[1] }
            .toList()

    private fun bare(code: String) = code.replace(Regex("\\s+"), "")

    @Test
    fun kotlinExamplesStandInThisFile() {
        val source =
            bare(
                root
                    .resolve("extensions/layered-config-kotlin/src/test/kotlin/dev/layeredconfig/kotlin/ManualTests.kt")
                    .readText()
            )
        assertThat(blocks("kotlin")).isNotEmpty().allMatch { bare(it) in source }
    }

    @Test
    fun mavenExamplesStandInTheMatrixApplication() {
        val pom =
            bare(
                root
                    .resolve(".ci/consumer/pom.xml")
                    .readText()
                    .replace("@version@", "0.1.0-SNAPSHOT")
                    .replace("@boot@", "4.2.0")
            )
        assertThat(blocks("xml")).isNotEmpty().allMatch { bare(it) in pom }
    }

    @Test
    fun examplesRun() {
        val config = app.yaml(blocks("yaml").first()).start("--DB_PASSWORD=secret").config
        val shop = config.get<ShopProperties>()
        val live = config.live<ShopProperties>()

        suspend fun outletName(): String =
            config.withOverride("shop.name" to "Outlet") { withContext(Dispatchers.IO) { live.get().name } }

        assertThat(shop)
            .isEqualTo(
                ShopProperties("Corner Shop", note = null, database = Database(URI("pg://db"), Secret.of("secret")))
            )
        assertThat(runBlocking { outletName() }).isEqualTo("Outlet")
    }

    @EnableConfigurationProperties(ShopProperties::class) class Main

    @Strict
    @ConfigurationProperties("shop")
    data class ShopProperties(
        @NotBlank val name: String,
        @Max(64) val workers: Int = 8,
        @OneOf("EUR", "USD") val currency: String = "EUR",
        val note: String?,
        val database: Database,
    )

    data class Database(@Fixed val url: URI, val password: Secret)
}
