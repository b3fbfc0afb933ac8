package dev.layeredconfig.kotlin

import dev.layeredconfig.InvalidConfigException
import dev.layeredconfig.LayeredConfig
import dev.layeredconfig.autoconfigure.LayeredConfigAutoConfiguration
import java.nio.file.Files
import java.nio.file.Path
import java.util.concurrent.TimeUnit
import kotlin.io.path.readText
import kotlin.io.path.writeText
import kotlin.reflect.KClass
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.assertThrows
import org.junit.jupiter.api.extension.AfterEachCallback
import org.junit.jupiter.api.extension.ExtensionContext
import org.springframework.boot.Banner
import org.springframework.boot.SpringApplication
import org.springframework.boot.WebApplicationType
import org.springframework.boot.autoconfigure.ImportAutoConfiguration
import org.springframework.boot.autoconfigure.context.PropertyPlaceholderAutoConfiguration
import org.springframework.boot.context.properties.EnableConfigurationProperties
import org.springframework.context.ConfigurableApplicationContext
import org.springframework.context.annotation.Configuration
import org.springframework.core.NestedExceptionUtils

/** A real application with a directory of its own, made from a class that registers its properties types. */
class App(private val source: KClass<*>) : AfterEachCallback {

    private val directory: Path = Files.createTempDirectory("app")

    private var running: ConfigurableApplicationContext? = null

    val context: ConfigurableApplicationContext
        get() = checkNotNull(running)

    val config: LayeredConfig
        get() = bean()

    inline fun <reified T : Any> bean(): T = context.getBean(T::class.java)

    fun file(name: String, text: String): Path = directory.resolve(name).apply { writeText(text.trimIndent()) }

    fun yaml(text: String): App = apply { file("application.yml", text) }

    fun start(vararg args: String): App = apply {
        running?.close()
        running = application(source.java).run("--spring.config.location=optional:file:$directory/", *args)
    }

    fun failure(vararg args: String): InvalidConfigException {
        val thrown = assertThrows<RuntimeException>("the start") { start(*args) }
        return NestedExceptionUtils.getMostSpecificCause(thrown) as? InvalidConfigException
            ?: throw AssertionError("The start failed without a report", thrown)
    }

    /** Gives each problem of a failed start as its key and kind. */
    fun problems(vararg args: String): List<String> = failure(*args).problems().map { "${it.key()} ${it.kind()}" }

    /** Runs a command in another JVM, since it ends by exiting. */
    fun command(name: String, exit: Int = 0): String {
        val (out, err) = listOf("out.txt", "err.txt").map(directory::resolve)
        val process =
            ProcessBuilder(
                    Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                    "-XX:TieredStopAtLevel=1",
                    "-XX:+UseSerialGC",
                    "-cp",
                    System.getProperty("java.class.path"),
                    App::class.java.name,
                    source.java.name,
                    "--layered-config.command=$name",
                )
                .directory(directory.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile())
                .start()
        try {
            assertThat(process.waitFor(3, TimeUnit.MINUTES)).describedAs("ended").isTrue()
        } finally {
            process.destroyForcibly()
        }
        assertThat(process.exitValue()).describedAs { out.readText() + err.readText() }.isEqualTo(exit)
        return out.readText()
    }

    override fun afterEach(unused: ExtensionContext) = close()

    fun close() {
        running?.close()
        directory.toFile().deleteRecursively()
    }

    @Configuration(proxyBeanMethods = false)
    @EnableConfigurationProperties
    @ImportAutoConfiguration(PropertyPlaceholderAutoConfiguration::class, LayeredConfigAutoConfiguration::class)
    class Base

    companion object {
        private fun application(source: Class<*>) =
            SpringApplication(Base::class.java, source).apply {
                setWebApplicationType(WebApplicationType.NONE)
                setBannerMode(Banner.Mode.OFF)
                setLogStartupInfo(false)
                setRegisterShutdownHook(false)
            }

        @JvmStatic
        fun main(args: Array<String>) {
            application(Class.forName(args[0])).run(*args.copyOfRange(1, args.size)).close()
        }
    }
}
