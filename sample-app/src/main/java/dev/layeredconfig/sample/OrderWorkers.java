package dev.layeredconfig.sample;

import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

import dev.layeredconfig.Live;
import org.apache.commons.logging.LogFactory;

import org.springframework.stereotype.Component;

/** A pool whose size follows {@code shop.workers}. */
@Component
class OrderWorkers {

	private final ThreadPoolExecutor pool;

	OrderWorkers(Live<ShopProperties> shop) {
		this.pool = new ThreadPoolExecutor(shop.get().workers(), Integer.MAX_VALUE, 1, TimeUnit.MINUTES,
				new LinkedBlockingQueue<>());
		shop.onChange((before, after) -> {
			if (after.workers() != before.workers()) {
				this.pool.setCorePoolSize(after.workers());
				LogFactory.getLog(OrderWorkers.class).info("Now " + this.pool.getCorePoolSize() + " order workers");
			}
		});
	}

}
