package dev.layeredconfig.internal.format;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Replays the fuzzers' seeds, and every input on which one found a fault.
 */
class FuzzRegressionTests {

	@TestFactory
	List<DynamicTest> everyKeptInputPassesItsTarget() throws IOException {
		List<DynamicTest> tests = new ArrayList<>();
		for (String target : FuzzTargets.BY_NAME.keySet()) {
			Resource[] inputs = new PathMatchingResourcePatternResolver()
				.getResources("classpath:fuzz/" + target + "/*");
			assertThat(inputs).as(target).isNotEmpty();
			for (Resource input : inputs) {
				tests.add(DynamicTest.dynamicTest(target + "/" + input.getFilename(),
						() -> FuzzTargets.BY_NAME.get(target).accept(input.getContentAsByteArray())));
			}
		}
		return tests;
	}

}
