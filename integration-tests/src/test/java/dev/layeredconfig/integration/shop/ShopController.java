package dev.layeredconfig.integration.shop;

import java.util.Map;
import java.util.concurrent.Callable;

import dev.layeredconfig.ConfigScope;
import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.Live;
import dev.layeredconfig.integration.Site;

import org.springframework.core.task.AsyncTaskExecutor;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
public class ShopController {

	private final Shop injected;

	private final Live<Shop> live;

	private final ShopApplication.Sign sign;

	private final LayeredConfig config;

	private final AsyncTaskExecutor tasks;

	ShopController(Shop injected, Live<Shop> live, ShopApplication.Sign sign, LayeredConfig config,
			AsyncTaskExecutor applicationTaskExecutor) {
		this.injected = injected;
		this.live = live;
		this.sign = sign;
		this.config = config;
		this.tasks = applicationTaskExecutor;
	}

	@GetMapping("/shop")
	Map<String, Object> shop() {
		Shop shop = this.live.get();
		return Map.of("workers", shop.workers(), "injected", this.injected.workers(), "sign", this.sign.getText(),
				"password", shop.database().password().reveal(), "token",
				(shop.token() != null) ? shop.token().reveal() : "", "threads",
				Thread.getAllStackTraces().keySet().stream().map(Thread::getName).toList());
	}

	@PostMapping("/reload")
	String reload() {
		return Site.brief(this.config.reload().problems()).toString();
	}

	@GetMapping("/scoped/{workers}")
	Map<String, Object> scoped(@PathVariable int workers) throws Exception {
		Callable<Integer> read = () -> this.live.get().workers();
		try (ConfigScope scope = this.config.override(Map.of("shop.workers", workers))) {
			int wrapped = this.tasks.submit(scope.wrap(read)).get();
			int unwrapped = this.tasks.submit(read).get();
			return Map.of("here", read.call(), "wrapped", wrapped, "unwrapped", unwrapped, "thread",
					Thread.currentThread().toString());
		}
	}

}
