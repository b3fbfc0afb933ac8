package example;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.Map;

import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.Live;
import dev.layeredconfig.Secret;
import dev.layeredconfig.annotation.Strict;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.SpringBootVersion;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.ConfigurationPropertiesScan;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.Environment;
import org.springframework.util.ClassUtils;

/** Prints what it was given, for .ci/matrix to compare, and ends. */
@SpringBootApplication
@ConfigurationPropertiesScan
public class Consumer {

	private final Shop shop;

	private final Live<Shop> live;

	private final LayeredConfig config;

	Consumer(Shop shop, Live<Shop> live, LayeredConfig config) {
		this.shop = shop;
		this.live = live;
		this.config = config;
	}

	public static void main(String[] args) throws IOException {
		try (ConfigurableApplicationContext context = SpringApplication.run(Consumer.class, args)) {
			System.out.println("context=" + context.getClass().getSimpleName());
			context.getBean(Consumer.class).print(context.getEnvironment());
		}
	}

	private void print(Environment environment) throws IOException {
		System.out.println("boot=" + SpringBootVersion.getVersion() + " java=" + Runtime.version().feature());
		System.out.println("shop=" + this.shop);
		System.out.println("password=" + this.shop.database().password().reveal());
		System.out.println("reloaded=" + this.config.reload().applied());
		this.config.apply(this.config.plan(Map.of("shop.workers", 32)));
		System.out.println("live=" + this.live.get().workers());
		String port = environment.getProperty("local.server.port");
		if (port != null && ClassUtils.isPresent("org.springframework.boot.actuate.info.InfoEndpoint", null)) {
			try (InputStream info = URI.create("http://127.0.0.1:" + port + "/actuator/info").toURL().openStream()) {
				System.out.println("info=" + new String(info.readAllBytes(), StandardCharsets.UTF_8));
			}
		}
	}

	@Strict
	@ConfigurationProperties("shop")
	public record Shop(int workers, Database database, Payments payments) {

		public record Database(String username, Secret password) {
		}

		public record Payments(Secret apiKey) {
		}

	}

}
