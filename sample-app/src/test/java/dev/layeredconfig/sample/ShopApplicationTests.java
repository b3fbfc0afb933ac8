package dev.layeredconfig.sample;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.ParameterizedType;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

import dev.layeredconfig.Problem;
import dev.layeredconfig.test.OfflineConfig;
import dev.layeredconfig.test.StandInStore;
import org.junit.jupiter.api.Test;

import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.configurationmetadata.ConfigurationMetadataProperty;
import org.springframework.boot.configurationmetadata.ConfigurationMetadataRepositoryJsonBuilder;
import org.springframework.boot.configurationmetadata.ValueHint;
import org.springframework.boot.test.context.SpringBootTest;

import static org.assertj.core.api.Assertions.assertThat;

@SpringBootTest(properties = "shop.database.url=${aws-sm@prod/db#url}")
@StandInStore(scheme = "aws-sm", secrets = "prod/db={\"url\": \"postgresql://db.example.com/shop\"}")
class ShopApplicationTests {

	@Test
	void secretsArriveExactly(@Autowired ShopProperties shop, @Autowired PaymentProperties payments) {
		assertThat(shop.database().password().reveal()).isEqualTo("demo-pa${ss}w#{0}rd");
		assertThat(payments.apiKey().reveal()).isEqualTo("demo-payments-key-4f9c1e");
		assertThat(shop.database().url()).hasHost("db.example.com");
	}

	@Test
	void defaultProfileIsValidAndTheBrokenOneIsNot() {
		OfflineConfig.of(ShopApplication.class).assertValid();
		assertThat(OfflineConfig.of(ShopApplication.class, "broken").problems()).extracting(Problem::key)
			.containsExactlyInAnyOrder("shop.nmae", "shop.workers", "shop.carriers.courier.timeout",
					"shop.payments.merchant");
	}

	@Test
	void metadataDescribesEveryField() throws IOException {
		Map<String, ConfigurationMetadataProperty> metadata;
		try (InputStream json = Files.newInputStream(Path.of("classes/META-INF/spring-configuration-metadata.json"))) {
			metadata = ConfigurationMetadataRepositoryJsonBuilder.create(json).build().getAllProperties();
		}
		assertThat(Stream.concat(keys("shop", ShopProperties.class), keys("shop.payments", PaymentProperties.class)))
			.contains("shop.carriers.*.url", "shop.payments.api-key")
			.allSatisfy((key) -> assertThat(metadata.get(key).getDescription()).as(key).isNotBlank());
		assertThat(metadata.get("shop.currency").getHints().getValueHints()).extracting(ValueHint::getValue)
			.containsExactly("EUR", "USD");
		assertThat(metadata.get("shop.threads").getDeprecation().getReplacement()).isEqualTo("shop.workers");
	}

	private static Stream<String> keys(String prefix, Class<?> type) {
		return !type.isRecord() ? Stream.of(prefix) : Stream.of(type.getRecordComponents()).flatMap((field) -> {
			String key = prefix + "." + field.getName().replaceAll("[A-Z]", "-$0").toLowerCase(Locale.ROOT);
			return (field.getGenericType() instanceof ParameterizedType map)
					? keys(key + ".*", (Class<?>) map.getActualTypeArguments()[1]) : keys(key, field.getType());
		});
	}

}
