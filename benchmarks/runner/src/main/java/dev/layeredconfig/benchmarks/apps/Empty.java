package dev.layeredconfig.benchmarks.apps;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.core.env.Environment;

/** An application with no bean of its own. */
@SpringBootConfiguration(proxyBeanMethods = false)
@EnableAutoConfiguration
public class Empty {

	/** Starts, and fails unless the key that {@code show} names has a value. */
	public static void start(Class<?> application, String[] args) {
		Environment environment = SpringApplication.run(application, args).getEnvironment();
		environment.getRequiredProperty(environment.getRequiredProperty("show"));
	}

	public static void main(String[] args) {
		start(Empty.class, args);
	}

}
