package dev.layeredconfig.kotlin

import dev.layeredconfig.Secret
import dev.layeredconfig.annotation.OneOf
import dev.layeredconfig.annotation.Strict
import jakarta.validation.constraints.Max
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Tag
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.extension.RegisterExtension
import org.springframework.beans.factory.annotation.Value
import org.springframework.boot.context.properties.ConfigurationProperties
import org.springframework.boot.context.properties.EnableConfigurationProperties
import org.springframework.context.annotation.Import
import tools.jackson.databind.json.JsonMapper

@Tag("slow")
class CommandTests {

    @JvmField @RegisterExtension val app = App(Main::class)

    @Test
    fun docsTellDefaultsFromRequiredKeys() {
        val rows =
            app.command("docs")
                .lines()
                .map { it.split("|").map(String::trim) }
                .filter { it.size > 5 }
                .associateBy { it[1].trim('`') }
        assertThat(listOf("name", "workers", "note", "database.password").map { rows.getValue("shop.$it")[4] })
            .containsExactly("yes", "no", "no", "yes")
        assertThat(rows.getValue("shop.workers")[5]).isEqualTo("at most 64")
        assertThat(rows).containsKey("shop.routes.<key>.password")
    }

    @Test
    fun jsonSchemaHasTheConstraintsAndChoices() {
        val schema = JsonMapper.shared().readTree(app.command("json-schema"))
        assertThat(schema.findValue("workers").findValue("maximum").asInt()).isEqualTo(64)
        assertThat(schema.findValue("currency").findValue("enum").toString()).isEqualTo("""["EUR","USD"]""")
    }

    @Test
    fun envExampleAsksOnlyForWhatIsRequired() {
        val lines = app.yaml("layered-config.env-prefix: ACME").command("env-example").lines()
        assertThat(lines.filter { it.isNotEmpty() && !it.startsWith("#") })
            .containsExactlyInAnyOrder("ACME_SHOP_NAME=", "ACME_SHOP_DATABASE_PASSWORD=")
        assertThat(lines).anyMatch { it.startsWith("#ACME_SHOP_WORKERS=") }
    }

    @Test
    fun checkReportsDataClassesAndValueParametersTogether() {
        app.yaml("{ shop: { workers: 500, database.password: correct-horse }, orders.retries: many }")
        assertThat(app.command("check", exit = 1))
            .contains(
                "4 configuration problems",
                "shop.name: required",
                "shop.workers: must be at most 64",
                "orders.limit",
                "orders.retries",
            )
            .doesNotContain("correct-horse")
    }

    @Test
    fun checkPassesWhatStarts() {
        app.yaml("{ shop: { name: a, database.password: correct-horse }, orders.limit: 5 }")
        assertThat(app.command("check")).contains("The configuration is valid.")
        assertThat(app.start().bean<Orders>()).isEqualTo(Orders(5, 3, null))
    }

    @EnableConfigurationProperties(Shop::class) @Import(Orders::class) class Main

    data class Orders(
        @Value("\${orders.limit}") val limit: Int,
        @param:Value("\${orders.retries:3}") val retries: Int,
        @Value("\${orders.note:#{null}}") val note: String?,
    )

    @Strict
    @ConfigurationProperties("shop")
    data class Shop(
        val name: String,
        @Max(64) val workers: Int = 8,
        @OneOf("EUR", "USD") val currency: String = "EUR",
        val note: String?,
        val database: Database,
        val routes: Map<String, Database> = emptyMap(),
    )

    data class Database(val password: Secret)
}
