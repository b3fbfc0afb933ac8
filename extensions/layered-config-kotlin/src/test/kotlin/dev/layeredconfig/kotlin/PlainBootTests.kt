package dev.layeredconfig.kotlin

import jakarta.validation.constraints.Max
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.extension.RegisterExtension
import org.junit.jupiter.params.ParameterizedTest
import org.junit.jupiter.params.provider.ValueSource
import org.springframework.boot.context.properties.ConfigurationProperties
import org.springframework.boot.context.properties.EnableConfigurationProperties

/** Holds classes without the library's annotations to what Boot alone makes of them. */
class PlainBootTests {

    @JvmField @RegisterExtension val app = App(Main::class)

    private fun outcome(args: List<String>, setting: String, read: App.() -> List<Any>) = runCatching {
        app.start(setting, *args.toTypedArray())
    }
        .getOrNull()
        ?.read()

    @ParameterizedTest
    @ValueSource(
        strings =
            [
                "--shop.name=a",
                "--shop.name= --shop.tags= --shop.note=",
                "--shop.name=\${absent} --shop.workers=500 --shop.nmae=x",
                "--shop.name=a --shop.tags=b,c --shop.route.url=u --shop.routes.eu.weight=2 --shop.routes.eu.url=v",
                "--shop.name=a --mutable.name=m --mutable.tags[0]=t --record.size=3",
            ]
    )
    fun bindsWhatBootBinds(line: String) {
        val args = line.split(" ")
        val beans: App.() -> List<Any> = { listOf(bean<Shop>(), bean<Mutable>().toString(), bean<Record>()) }
        val boots = checkNotNull(outcome(args, OFF, beans))
        assertThat(outcome(args, DORMANT, beans)).isEqualTo(boots)
        assertThat(outcome(args, OPTED_IN, beans)).isEqualTo(boots)
        assertThat(listOf(app.config.get<Shop>(), app.config.get<Mutable>().toString(), app.config.get<Record>()))
            .isEqualTo(boots)
    }

    @ParameterizedTest
    @ValueSource(
        strings = ["--shop.workers=1", "--shop.name=a --shop.workers=x", "--shop.name=a --shop.route.weight=2"]
    )
    fun refusesWhatBootRefuses(line: String) {
        assertThat(outcome(line.split(" "), OFF) { emptyList() }).isNull()
        assertThat(app.problems(OPTED_IN, *line.split(" ").toTypedArray())).hasSize(1)
    }

    @EnableConfigurationProperties(Shop::class, Mutable::class, Record::class) class Main

    @ConfigurationProperties("shop")
    data class Shop(
        val name: String,
        @Max(64) val workers: Int = 8,
        val note: String?,
        val tags: List<String> = listOf("a"),
        val route: Route?,
        val routes: Map<String, Route>?,
    )

    data class Route(val url: String, val weight: Int = 1)

    @ConfigurationProperties("mutable")
    class Mutable {
        lateinit var name: String
        val tags = mutableListOf("a")

        override fun toString() = "${if (::name.isInitialized) name else "unset"} $tags"
    }

    @JvmRecord
    @ConfigurationProperties("record")
    data class Record(val size: Int = 1, val tags: List<String> = listOf("a"))

    private companion object {
        const val OFF = "--layered-config.enabled=false"
        const val DORMANT = "--other=1"
        const val OPTED_IN = "--layered-config.env-prefix=ACME"
    }
}
