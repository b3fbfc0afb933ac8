package dev.layeredconfig.scenario;

import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

import dev.layeredconfig.Secret;
import dev.layeredconfig.annotation.Strict;
import jakarta.validation.constraints.Size;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.validation.annotation.Validated;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

@ExtendWith(OutputCaptureExtension.class)
class SecretTests {

	private static final String MARKER = "Zq7xMARKERk9";

	@RegisterExtension
	final App app = new App();

	@Test
	void sopsSecretIsIntactOnEveryPath() {
		this.app.with(Injected.class).yaml(App.SOPS + "url: x/${shop.database.password}/y").start();
		Injected injected = this.app.bean(Injected.class);
		assertThat(injected.password).isEqualTo(App.SOPS_PASSWORD);
		assertThat(injected.mixed).isEqualTo("x/" + App.SOPS_PASSWORD + "/y 2");
		assertThat(injected.length).isEqualTo(App.SOPS_PASSWORD.length());
		assertThat(this.app.get("url")).isEqualTo("x/" + App.SOPS_PASSWORD + "/y");
	}

	@ParameterizedTest
	@ValueSource(strings = { "r.sized", "r.number", "r.checked.text", "r.url", "r.list", "r.unknown", "bean.number",
			"bean.sized", "injected" })
	void secretThatFailsIsInNoOutputAndNoCause(String key, CapturedOutput output) {
		this.app.store.put("s", "a b " + MARKER);
		this.app.with(Demanding.class, DemandingBean.class, InjectedNumber.class).yaml(key + ": ${mem@s}");
		Throwable thrown = catchThrowable(this.app::start);
		assertThat(thrown).isNotNull();
		assertThat(App.trace(thrown) + output.getAll()).doesNotContain(MARKER);
	}

	@Test
	void fileThatDoesNotParseIsNotQuoted(CapturedOutput output) {
		this.app.file("s.yml", "a: \"" + MARKER + "\nb: [").yaml("layered-config.layers: file:{dir}/s.yml?secret=true");
		assertThat(App.trace(this.app.failure()) + output.getAll()).contains("s.yml").doesNotContain(MARKER);
	}

	@Test
	void explanationMasksSecretsCredentialsAndUrlPasswords() {
		this.app.store.put("s", MARKER);
		this.app.yaml("bland: ${mem@s}\nbuilt: x-${bland}\napi-token: typed\nurl: pg://me:pw@host/db").start();
		assertThat(Stream.of("bland", "built", "api-token", "url")
			.map((key) -> this.app.config().explain(key).winner().value()))
			.containsExactly("******", "******", "******", "pg://me:******@host/db");
	}

	@Test
	void secretPrintsNothingOfItself() {
		Secret secret = Secret.of(MARKER);
		assertThat(secret).hasToString("******").isEqualTo(Secret.of(MARKER.getBytes(StandardCharsets.UTF_8)));
		assertThat(tools.jackson.databind.json.JsonMapper.shared().writeValueAsString(Map.of("a", secret)))
			.isEqualTo("{\"a\":\"******\"}");
	}

	static class Injected {

		@Value("${shop.database.password}")
		String password;

		@Value("${url} #{1 + 1}")
		String mixed;

		@Value("#{'${shop.database.password}'.length()}")
		int length;

	}

	static class InjectedNumber {

		@Value("${injected:1}")
		int number;

	}

	@Strict
	@ConfigurationProperties("r")
	record Demanding(@Nullable @Size(max = 3) Secret sized, @Nullable Integer number, @Nullable Picky checked,
			@Nullable URI url, List<Integer> list) {
	}

	record Picky(String text) {
		Picky {
			throw new IllegalArgumentException(
					"cannot use " + text.toUpperCase(Locale.ROOT) + " or " + text.substring(4));
		}
	}

	@Validated
	@ConfigurationProperties("bean")
	public static class DemandingBean {

		@Size(max = 3)
		private String sized;

		public void setNumber(int number) {
		}

		public String getSized() {
			return this.sized;
		}

		public void setSized(String sized) {
			this.sized = sized;
		}

	}

}
