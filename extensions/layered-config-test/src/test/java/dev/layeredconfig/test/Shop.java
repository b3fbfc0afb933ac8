package dev.layeredconfig.test;

import dev.layeredconfig.Secret;
import dev.layeredconfig.annotation.Strict;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.context.annotation.Configuration;

@Strict
@ConfigurationProperties("shop")
public record Shop(String name, @DefaultValue("8") int workers, @Nullable Secret password) {

	@EnableAutoConfiguration
	@Configuration(proxyBeanMethods = false)
	@EnableConfigurationProperties(Shop.class)
	static class Application {

	}

}
