package dev.layeredconfig.actuate;

import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.KeyPairGenerator;
import java.security.PrivateKey;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;

import dev.layeredconfig.Secret;
import dev.layeredconfig.annotation.DefaultFrom;
import dev.layeredconfig.annotation.EnvName;
import dev.layeredconfig.annotation.Fixed;
import dev.layeredconfig.annotation.OneOf;
import dev.layeredconfig.annotation.OnlyFrom;
import dev.layeredconfig.annotation.ParseWith;
import dev.layeredconfig.annotation.RenamedFrom;
import dev.layeredconfig.annotation.RequiredIf;
import dev.layeredconfig.annotation.Strict;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.core.convert.converter.Converter;
import org.springframework.core.io.ClassPathResource;

import static org.assertj.core.api.Assertions.assertThat;

class BootEndpointsTests {

	private static final String MASK = "******";

	@TempDir
	static Path dir;

	static Service service;

	static String ageKey;

	static String privateKey;

	@BeforeAll
	static void start() throws Exception {
		ageKey = new ClassPathResource("shop/demo-age-key.txt").getContentAsString(StandardCharsets.UTF_8)
			.replaceAll("#.*", "")
			.strip();
		privateKey = Base64.getEncoder()
			.encodeToString(KeyPairGenerator.getInstance("EC").generateKeyPair().getPrivate().getEncoded());
		service = new Service(dir).file("secrets/bland.colour", "tiger-lily-42")
			.file("secrets/bland.pin", "4711")
			.file("secrets/bland.old-code", "815")
			.file("application.yml", """
					layered-config.env-prefix: ACME
					layered-config.layers: [ "sops:classpath:shop/secrets.enc.yaml", "dir:{dir}/secrets" ]
					bland.link: https://example.org/${bland.colour}/feed
					bland.mirrors: [ open, "at-${shop.payments.api-key}" ]
					bland.signer: "-----BEGIN PRIVATE KEY-----\\n%s\\n-----END PRIVATE KEY-----"
					bland.user: ${shop.database.username}
					ruled.threads: 3
					ruled.timeout: 5s
					ruled.mask: ff
					ruled.routes.eu.url: https://eu.example.org
					""".formatted(privateKey));
		service.variables
			.putAll(Map.of("SOPS_AGE_KEY", ageKey, "ACME_BLAND_WORD", "snow-drop-77", "REGION_NAME", "north"));
		service.start(Application.class, "--management.endpoint.env.show-values=always",
				"--management.endpoint.configprops.show-values=always",
				"--management.endpoint.layers.show-values=always");
	}

	@AfterAll
	static void stop() {
		service.close();
	}

	@ParameterizedTest
	@ValueSource(strings = { "env", "configprops", "configprops/bland", "env/bland.link", "env/ACME_BLAND_WORD",
			"env/SOPS_AGE_KEY", "env/bland.signer", "layers", "layers?key=sops", "layers?key=acme" })
	void noSecretIsShown(String path) {
		Service.Reply reply = service.get(path);
		assertThat(reply.status()).isEqualTo(200);
		assertThat(reply.text()).doesNotContain("tiger-lily", "snow-drop", "shop_app", "demo-pa", ageKey, privateKey,
				"\"4711\"");
	}

	@Test
	void envMasksByOriginAndShowsTheRest() {
		for (String key : List.of("bland.colour", "bland.pin", "bland.link", "SOPS_AGE_KEY", "ACME_BLAND_WORD")) {
			assertThat(service.get("env/" + key).string("/property/value")).as(key).isEqualTo(MASK);
		}
		assertThat(service.get("env/ruled.timeout").string("/property/value")).isEqualTo("5s");
	}

	@Test
	void configpropsMasksByOriginAndKeepsTheOrigins() {
		JsonNode bean = described("bland");
		for (String name : List.of("colour", "pin", "link", "word", "user", "mirrors/1", "code", "copy")) {
			assertThat(bean.at("/properties/" + name).asString()).as(name).isEqualTo(MASK);
			assertThat(bean.at("/inputs/" + name + "/value").asString()).as(name).isEqualTo(MASK);
		}
		assertThat(bean.at("/inputs/link/origin").asString()).contains("application.yml");
		assertThat(bean.at("/inputs/colour/origin").asString()).contains("bland.colour");
		assertThat(bean.at("/inputs/word/origin").asString()).contains("ACME_BLAND_WORD");
		assertThat(bean.at("/properties/signer").toString().replaceAll("\"\\w+\":", "")).doesNotContainPattern("\\w");
		assertThat(service.bean(Bland.class).colour()).isEqualTo("tiger-lily-42");
	}

	@Test
	void configpropsAgreesWithTheBeanAndWithLive() {
		Ruled ruled = service.bean(Ruled.class);
		assertThat(ruled).isEqualTo(service.config().live(Ruled.class).get())
			.isEqualTo(new Ruled(3, "north", 255, "fast", null, Duration.ofSeconds(5),
					Map.of("eu", new Route(URI.create("https://eu.example.org"), Duration.ofSeconds(5)))));
		JsonNode bean = described("ruled");
		Map.of("workers", "3", "region", "north", "mask", "255", "mode", "fast", "routes/eu/timeout", "PT5S")
			.forEach((name, value) -> assertThat(bean.at("/properties/" + name).asString()).as(name).isEqualTo(value));
		Map.of("workers", "application.yml", "region", "REGION_NAME", "mask", "application.yml", "routes/eu/timeout",
				"application.yml")
			.forEach((name, origin) -> assertThat(bean.at("/inputs/" + name).toString()).as(name).contains(origin));
	}

	@Test
	void rotatedSecretStaysMaskedInTheInjectedRecord() {
		service.file("secrets/bland.colour", "corn-flower-9");
		assertThat(service.config().reload().changedKeys()).contains("bland.colour");
		assertThat(service.get("configprops").text() + service.get("env").text()).doesNotContain("tiger-lily",
				"corn-flower");
		service.file("secrets/bland.colour", "tiger-lily-42").config().reload();
	}

	private static JsonNode described(String prefix) {
		return service.get("configprops/" + prefix).at("").findValue("beans").iterator().next();
	}

	@ConfigurationProperties("bland")
	public record Bland(String colour, int pin, URI link, Secret word, String user, List<String> mirrors,
			PrivateKey signer, @DefaultFrom("bland.pin") int copy, @RenamedFrom("bland.old-code") int code) {
	}

	@Strict
	@ConfigurationProperties("ruled")
	public record Ruled(@RenamedFrom("ruled.threads") int workers, @EnvName("REGION_NAME") String region,
			@ParseWith(Hex.class) int mask, @Fixed @OneOf( {
					"fast", "safe" }) @DefaultValue("fast") String mode,
			@RequiredIf(field = "mode", is = "safe") String journal, @OnlyFrom("file") Duration timeout,
			Map<String, Route> routes){
	}

	public record Route(URI url, @DefaultFrom("ruled.timeout") Duration timeout) {
	}

	static class Hex implements Converter<String, Integer> {

		@Override
		public Integer convert(String text) {
			return Integer.valueOf(text, 16);
		}

	}

	@EnableAutoConfiguration
	@EnableConfigurationProperties({ Bland.class, Ruled.class })
	static class Application {

	}

}
