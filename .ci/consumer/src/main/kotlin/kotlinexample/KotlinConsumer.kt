package kotlinexample

import dev.layeredconfig.LayeredConfig
import dev.layeredconfig.Secret
import dev.layeredconfig.annotation.OneOf
import dev.layeredconfig.annotation.Strict
import dev.layeredconfig.kotlin.get
import dev.layeredconfig.kotlin.withOverride
import jakarta.validation.constraints.Max
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.withContext
import org.springframework.boot.autoconfigure.SpringBootApplication
import org.springframework.boot.context.properties.ConfigurationProperties
import org.springframework.boot.context.properties.EnableConfigurationProperties
import org.springframework.boot.runApplication

/** @property workers Orders handled at once. */
@Strict
@ConfigurationProperties("shop")
data class Shop(
    @Max(64) val workers: Int = 8,
    /** Shown on invoices. */
    @OneOf("EUR", "USD") val currency: String = "EUR",
    /** Where orders go. */
    val database: Database? = null,
    /** The payment provider. */
    val payments: Payments? = null,
)

data class Database(val username: String, val password: Secret)

data class Payments(val apiKey: Secret)

@SpringBootApplication(proxyBeanMethods = false) @EnableConfigurationProperties(Shop::class) class KotlinConsumer

fun main(args: Array<String>) {
    runApplication<KotlinConsumer>(*args).use { context ->
        val config = context.getBean(LayeredConfig::class.java)
        val scoped = runBlocking {
            config.withOverride("shop.workers" to 32) { withContext(Dispatchers.IO) { config.get<Shop>().workers } }
        }
        println("kotlin=${KotlinVersion.CURRENT} scoped=$scoped ${config.get<Shop>()}")
    }
}
