package dev.layeredconfig.kotlin

import dev.layeredconfig.Secret
import jakarta.validation.constraints.Size
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.assertThrows
import org.junit.jupiter.api.extension.ExtendWith
import org.junit.jupiter.api.extension.RegisterExtension
import org.junit.jupiter.params.ParameterizedTest
import org.junit.jupiter.params.provider.ValueSource
import org.slf4j.LoggerFactory
import org.springframework.boot.context.properties.ConfigurationProperties
import org.springframework.boot.context.properties.EnableConfigurationProperties
import org.springframework.boot.test.system.CapturedOutput
import org.springframework.boot.test.system.OutputCaptureExtension
import org.springframework.validation.annotation.Validated

@ExtendWith(OutputCaptureExtension::class)
class LeakSweepTests {
    @JvmField @RegisterExtension val app = App(Client::class)

    private val secret = "Zq7x marker k9"

    private val reference = "\${file@${app.file("secret", secret)}}"

    @ParameterizedTest
    @ValueSource(strings = ["login.number", "login.sized", "login.picky", "mutable.number"])
    fun secretThatDoesNotBindIsInNoOutputAndNoCause(key: String, output: CapturedOutput) {
        val thrown = assertThrows<RuntimeException> { app.start("--$key=$reference") }
        assertThat(thrown.stackTraceToString() + output.all).contains(key.substringBefore(".")).doesNotContain("Zq7x")
    }

    @Test
    fun clientThatQuotesASecretFailsTheStartWithoutPrintingIt(output: CapturedOutput) {
        assertThrows<RuntimeException> { app.yaml("login.password: $secret").start("--layered-config.env-prefix=ACME") }
        assertThat(output.all).contains("refused ******").doesNotContain("Zq7x")
    }

    @Test
    fun maskLogsCutsASecretFromADataClassesText(output: CapturedOutput) {
        app.start("--layered-config.mask-logs=true", "--login.text=$reference")
        LoggerFactory.getLogger(javaClass).info("{}", app.bean<Login>())
        assertThat(output.all).contains("text=******").doesNotContain("Zq7x")
    }

    @EnableConfigurationProperties(Login::class, Mutable::class)
    class Client(login: Login) {
        init {
            require(login.password == null) { "refused ${login.password?.reveal()}" }
        }
    }

    @Validated
    @ConfigurationProperties("login")
    data class Login(
        val text: String?,
        val password: Secret?,
        val number: Int?,
        @field:Size(max = 3, message = "\${validatedValue} is too long") val sized: String?,
        val picky: String?,
    ) {
        init {
            require(picky == null) { "cannot use $picky" }
        }
    }

    @ConfigurationProperties("mutable")
    class Mutable {
        var number: Int = 0
    }
}
