package dev.layeredconfig.actuate;

import java.nio.file.Path;

import dev.layeredconfig.Secret;
import dev.layeredconfig.annotation.Fixed;
import dev.layeredconfig.annotation.Strict;
import jakarta.validation.constraints.Max;

import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

@Strict
@ConfigurationProperties("shop")
public record Shop(String name, @DefaultValue("8") @Max(64) int workers, @Fixed @DefaultValue("EUR") String currency,
		@DefaultValue("") String greeting, Secret password) {

	static final String YAML = """
			layered-config.env-prefix: ACME
			layered-config.layers: [ "optional:file:{dir}/absent.yml", "file:{dir}/live.yml" ]
			shop.name: Corner
			shop.workers: 2
			shop.greeting: Welcome to ${shop.name}
			shop.password: tiger-lily-42
			""";

	static final String LIVE = "shop.workers: 4";

	static Service in(Path dir) {
		return new Service(dir).file("application.yml", YAML).file("live.yml", LIVE);
	}

	@EnableAutoConfiguration
	@EnableConfigurationProperties(Shop.class)
	static class Application {

	}

}
