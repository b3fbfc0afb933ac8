package dev.layeredconfig.kotlin

import dev.layeredconfig.annotation.Strict
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.assertThrows
import org.junit.jupiter.api.extension.RegisterExtension
import org.springframework.boot.context.properties.ConfigurationProperties
import org.springframework.boot.context.properties.EnableConfigurationProperties

class ValueClassTests {

    @JvmField @RegisterExtension val app = App(Required::class)

    @JvmField @RegisterExtension val defaulted = App(Defaulted::class)

    @JvmField @RegisterExtension val nested = App(Nested::class)

    @Test
    fun valueClassIsSetByTheValueThatItWraps() {
        assertThat(app.start("--shop.id=a", "--shop.port=81").bean<RequiredValues>())
            .isEqualTo(RequiredValues(ShopId("a"), Port(81)))
        assertThat(app.problems("--shop.port=x")).containsExactlyInAnyOrder("shop.id MISSING", "shop.port INVALID")
    }

    @Test
    fun defaultArgumentFailsAsInPlainBoot() {
        assertThrows<RuntimeException> { defaulted.start("--shop.id=a", "--layered-config.enabled=false") }
        assertThat(defaulted.problems("--shop.id=a")).containsExactly("shop.port MISSING")
    }

    @Test
    fun nestedHolderFailsAsInPlainBoot() {
        assertThrows<RuntimeException> { nested.start("--shop.id=a", "--layered-config.enabled=false") }
        assertThat(nested.problems("--shop.id=a")).isNotEmpty()
    }

    @EnableConfigurationProperties(RequiredValues::class) class Required

    @EnableConfigurationProperties(DefaultedValues::class) class Defaulted

    @EnableConfigurationProperties(NestedValues::class) class Nested

    @Strict @ConfigurationProperties("shop") data class NestedValues(val id: ShopId)
}

@JvmInline value class ShopId(val text: String)

@JvmInline value class Port(val number: Int)

@Strict @ConfigurationProperties("shop") data class RequiredValues(val id: ShopId, val port: Port)

@Strict @ConfigurationProperties("shop") data class DefaultedValues(val id: ShopId, val port: Port = Port(80))
