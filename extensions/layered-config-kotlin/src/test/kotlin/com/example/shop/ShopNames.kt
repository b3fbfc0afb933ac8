package com.example.shop

import dev.layeredconfig.LayeredConfig
import dev.layeredconfig.kotlin.get
import dev.layeredconfig.kotlin.live
import dev.layeredconfig.kotlin.withOverride
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.withContext
import org.springframework.stereotype.Component

@Component
class ShopNames(private val config: LayeredConfig) {

    private val live = config.live<ShopProperties>()

    fun currentName(): String = config.get<ShopProperties>().name

    suspend fun outletName(): String =
        config.withOverride("shop.name" to "Outlet") { withContext(Dispatchers.IO) { live.get().name } }
}
