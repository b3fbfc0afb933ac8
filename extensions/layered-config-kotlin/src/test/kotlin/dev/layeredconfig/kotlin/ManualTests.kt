package dev.layeredconfig.kotlin

import com.example.shop.Database
import com.example.shop.ShopNames
import com.example.shop.ShopProperties
import dev.layeredconfig.Secret
import java.net.URI
import java.nio.file.Path
import kotlin.io.path.listDirectoryEntries
import kotlin.io.path.readText
import kotlinx.coroutines.runBlocking
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.extension.RegisterExtension
import org.springframework.boot.context.properties.EnableConfigurationProperties
import org.springframework.context.annotation.Import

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
    fun kotlinExamplesAreTheSourceFilesThatRunHere() {
        val sources = root.resolve("extensions/layered-config-kotlin/src/test/kotlin/com/example/shop")
        assertThat(blocks("kotlin"))
            .containsExactlyInAnyOrderElementsOf(sources.listDirectoryEntries().map { it.readText() })
    }

    @Test
    fun mavenExamplesStandInTheMatrixApplication() {
        val version = root.resolve("pom.xml").readText().substringAfter("<version>").substringBefore("<")
        val pom =
            bare(
                root
                    .resolve(".ci/consumer/pom.xml")
                    .readText()
                    .replace("@version@", version)
                    .replace("@module@", "starter")
                    .replace("@boot@", "4.2.0")
            )
        val elements = Regex("<(dependency|execution)>.*?</\\1>").findAll(bare(blocks("xml").joinToString("")))
        assertThat(elements.map { it.value }.toList()).isNotEmpty().allMatch { it in pom }
    }

    @Test
    fun examplesRun() {
        val shop = app.yaml(blocks("yaml").first()).start().config.get<ShopProperties>()
        val names = app.bean<ShopNames>()

        assertThat(shop)
            .isEqualTo(
                ShopProperties("Corner Shop", note = null, database = Database(URI("pg://db"), Secret.of("local-only")))
            )
        assertThat(runBlocking { names.outletName() }).isEqualTo("Outlet")
        assertThat(names.currentName()).isEqualTo("Corner Shop")
    }

    @EnableConfigurationProperties(ShopProperties::class) @Import(ShopNames::class) class Main
}
