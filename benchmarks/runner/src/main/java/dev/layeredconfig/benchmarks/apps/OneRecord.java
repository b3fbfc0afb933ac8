package dev.layeredconfig.benchmarks.apps;

import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.context.properties.EnableConfigurationProperties;

/** An application with one validated record. */
@SpringBootConfiguration(proxyBeanMethods = false)
@EnableAutoConfiguration
@EnableConfigurationProperties(TwentyRecords.Part0.class)
public class OneRecord {

	public static void main(String[] args) {
		Empty.start(OneRecord.class, args);
	}

}
