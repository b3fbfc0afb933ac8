package dev.layeredconfig.scenario;

import java.net.URI;
import java.nio.file.Path;

import dev.layeredconfig.Secret;
import dev.layeredconfig.annotation.EnvName;
import dev.layeredconfig.annotation.Fixed;
import dev.layeredconfig.annotation.OneOf;
import dev.layeredconfig.annotation.Strict;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.Size;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

@Strict
@ConfigurationProperties("shop")
public record ShopProperties(@NotBlank String name, @DefaultValue("8") @Max(64) int workers, @OneOf( {
		"EUR", "USD" }) @DefaultValue("EUR") String currency, Database database, Storage storage){

	public record Database(@Fixed @EnvName("DATABASE_URL") URI url, @Size(min = 12) Secret password) {
	}

	public sealed interface Storage permits S3, LocalDisk {

	}

	public record S3(String bucket) implements Storage {
	}

	public record LocalDisk(Path directory) implements Storage {
	}

}
