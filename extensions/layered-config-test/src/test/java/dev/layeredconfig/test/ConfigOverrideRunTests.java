package dev.layeredconfig.test;

import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.TimeUnit;

import dev.layeredconfig.Live;
import org.junit.jupiter.api.Test;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.testkit.engine.EngineTestKit;
import org.junit.platform.testkit.engine.Events;

import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;

import static org.assertj.core.api.Assertions.assertThat;

class ConfigOverrideRunTests {

	@Test
	void testsThatRunAtOnceShareAContextButNoValues() {
		run(Together.class).assertStatistics((tests) -> tests.started(3).succeeded(3));
		assertThat(Together.HANDLES).hasSize(1);
	}

	@Test
	void misspeltKeyFailsTheTestWithTheReport() {
		assertThat(run(Misspelt.class).failed().list()).singleElement()
			.asString()
			.contains("did you mean shop.workers");
	}

	private static Events run(Class<?> tests) {
		String parallel = "junit.jupiter.execution.parallel.";
		return EngineTestKit.engine("junit-jupiter")
			.configurationParameters(Map.of(parallel + "enabled", "true", parallel + "mode.default", "concurrent",
					parallel + "config.strategy", "fixed", parallel + "config.fixed.parallelism", "4"))
			.selectors(DiscoverySelectors.selectClass(tests))
			.execute()
			.testEvents();
	}

	@SpringBootTest(classes = Shop.Application.class)
	static class Together {

		static final Set<Live<Shop>> HANDLES = ConcurrentHashMap.newKeySet();

		static final CyclicBarrier ALL = new CyclicBarrier(3);

		@Autowired
		Live<Shop> shop;

		@Test
		@ConfigOverride("shop.workers=1")
		void one() throws Exception {
			expect(1);
		}

		@Test
		@ConfigOverride("shop.workers=2")
		void two() throws Exception {
			expect(2);
		}

		@Test
		void none() throws Exception {
			expect(8);
		}

		private void expect(int workers) throws Exception {
			HANDLES.add(this.shop);
			ALL.await(1, TimeUnit.MINUTES);
			int seen = this.shop.get().workers();
			ALL.await(1, TimeUnit.MINUTES);
			assertThat(seen).isEqualTo(workers);
		}

	}

	@SpringBootTest(classes = Shop.Application.class)
	static class Misspelt {

		@Test
		@ConfigOverride("shop.wrokers=1")
		void neverRuns() {
			throw new AssertionError("ran");
		}

	}

}
