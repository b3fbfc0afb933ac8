package dev.layeredconfig.benchmarks.apps;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.core.env.Environment;

/** An application with no bean of its own. */
@SpringBootConfiguration(proxyBeanMethods = false)
@EnableAutoConfiguration
public class Empty {

	/** Starts, and says so with the value of the key that a system property names. */
	static void start(Class<?> application, String[] args) {
		Environment environment = SpringApplication.run(application, args).getEnvironment();
		System.out.println("ready " + environment.getRequiredProperty(environment.getRequiredProperty("show")));
		Runtime.getRuntime().halt(0);
	}

	public static void main(String[] args) {
		start(Empty.class, args);
	}

}
