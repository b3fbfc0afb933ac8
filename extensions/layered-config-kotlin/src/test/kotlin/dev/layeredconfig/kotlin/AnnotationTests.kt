package dev.layeredconfig.kotlin

import dev.layeredconfig.Secret
import dev.layeredconfig.annotation.DefaultFrom
import dev.layeredconfig.annotation.EnvName
import dev.layeredconfig.annotation.Fixed
import dev.layeredconfig.annotation.MethodReference
import dev.layeredconfig.annotation.OneOf
import dev.layeredconfig.annotation.OnlyFrom
import dev.layeredconfig.annotation.ParseWith
import dev.layeredconfig.annotation.RenamedFrom
import dev.layeredconfig.annotation.RequiredIf
import java.util.function.UnaryOperator
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.extension.RegisterExtension
import org.springframework.boot.context.properties.ConfigurationProperties
import org.springframework.boot.context.properties.EnableConfigurationProperties
import org.springframework.core.convert.converter.Converter

/** The library's annotations on constructor parameters, with no use-site target. */
class AnnotationTests {

    @JvmField @RegisterExtension val app = App(Main::class)

    private fun shop(vararg args: String) = app.start(*args).bean<Shop>()

    @Test
    fun oneOfLimitsTheValues() {
        assertThat(shop("--shop.currency=USD").currency).isEqualTo("USD")
        assertThat(app.problems("--shop.currency=GBP")).containsExactly("shop.currency INVALID")
    }

    @Test
    fun requiredIfLooksAtTheSiblingAndItsDefault() {
        assertThat(shop().keyStore).isNull()
        assertThat(app.problems("--shop.tls=true")).containsExactly("shop.key-store MISSING")
        assertThat(app.problems("--shop.mail.port=25")).containsExactly("shop.mail.host MISSING")
    }

    @Test
    fun defaultFromTakesTheOtherKey() {
        assertThat(shop("--shop.workers=3").readers).isEqualTo(3)
    }

    @Test
    fun defaultFromTakesTheOtherKeysDefaultArgument() {
        assertThat(shop().readers).isEqualTo(8)
    }

    @Test
    fun renamedFromKeepsTheOldKey() {
        assertThat(shop("--shop.threads=3").workers).isEqualTo(3)
    }

    @Test
    fun envNameAddsAVariable() {
        val dotenv = app.file(".env", "KOTLIN_TEST_URL=pg://db")
        assertThat(shop("--layered-config.layers=dotenv:$dotenv").url).isEqualTo("pg://db")
    }

    @Test
    fun parseWithUsesTheConverter() {
        assertThat(shop("--shop.mask=101").mask).isEqualTo(5)
    }

    @Test
    fun onlyFromRefusesOtherSources() {
        assertThat(app.problems("--shop.token=plain")).containsExactly("shop.token UNTRUSTED")
    }

    @Test
    fun fixedValueWaitsForARestart() {
        app.yaml("shop.url: first").start().yaml("shop: { url: second, workers: 2 }")
        assertThat(app.config.reload().needsRestart()).containsExactly("shop.url")
        assertThat(app.config.get<Shop>().run { url to workers }).isEqualTo("first" to 2)
    }

    @Test
    fun methodReferenceFillsAFunctionalInterface() {
        assertThat(shop("--shop.slug=org.springframework.util.StringUtils#capitalize").slug?.apply("a")).isEqualTo("A")
    }

    @EnableConfigurationProperties(Shop::class) class Main

    @ConfigurationProperties("shop")
    data class Shop(
        @OneOf("EUR", "USD") val currency: String = "EUR",
        val tls: Boolean = false,
        @RequiredIf(field = "tls", `is` = ["true"]) val keyStore: String?,
        val mail: Mail?,
        @RenamedFrom("threads") val workers: Int = 8,
        @DefaultFrom("shop.workers") val readers: Int?,
        @Fixed @EnvName("KOTLIN_TEST_URL") val url: String?,
        @ParseWith(Binary::class) val mask: Int = 0,
        @OnlyFrom("sops") val token: Secret?,
        @MethodReference val slug: UnaryOperator<String>?,
    )

    data class Mail(
        val port: Int,
        val enabled: Boolean = true,
        @RequiredIf(field = "enabled", `is` = ["true"]) val host: String?,
    )

    class Binary : Converter<String, Int> {
        override fun convert(source: String) = source.toInt(2)
    }
}
