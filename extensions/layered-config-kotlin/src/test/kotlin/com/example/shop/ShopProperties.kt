package com.example.shop

import dev.layeredconfig.Secret
import dev.layeredconfig.annotation.Fixed
import dev.layeredconfig.annotation.OneOf
import dev.layeredconfig.annotation.Strict
import jakarta.validation.constraints.Max
import jakarta.validation.constraints.NotBlank
import java.net.URI
import org.springframework.boot.context.properties.ConfigurationProperties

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
