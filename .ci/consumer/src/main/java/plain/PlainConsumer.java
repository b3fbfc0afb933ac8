package plain;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.SpringBootVersion;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.ConfigurableApplicationContext;

/** Has the library on its class path and uses none of it. Prints one value, and ends. */
@SpringBootApplication
public class PlainConsumer {

	public static void main(String[] args) {
		try (ConfigurableApplicationContext context = SpringApplication.run(PlainConsumer.class, args)) {
			System.out.println("boot=" + SpringBootVersion.getVersion());
			System.out.println("workers=" + context.getEnvironment().getProperty("shop.workers"));
		}
	}

}
