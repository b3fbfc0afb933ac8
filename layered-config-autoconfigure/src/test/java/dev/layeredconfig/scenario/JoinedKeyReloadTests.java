package dev.layeredconfig.scenario;

import java.util.List;
import java.util.Map;

import dev.layeredconfig.Plan;
import dev.layeredconfig.Reload;
import dev.layeredconfig.annotation.Fixed;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

import static org.assertj.core.api.Assertions.assertThat;

/** A password that a missing space has made part of a key. */
@ExtendWith(OutputCaptureExtension.class)
class JoinedKeyReloadTests {

	private static final String OPTED_IN = "layered-config.env-prefix: ACME\n";

	@RegisterExtension
	final App app = new App();

	@ParameterizedTest
	@ValueSource(
			strings = { "mail", "spring.data.redis", "server.ssl", "client.fixed", "client.open", "logging.level" })
	void reloadThatAddsOrRemovesItDoesNotShowIt(String parent, CapturedOutput output) {
		String plain = OPTED_IN + "client.fixed.a: b\n";
		String slip = plain + parent + ": { password:hunter22 }";
		this.app.with(Client.class).yaml(plain).start();
		Reload added = this.app.yaml(slip).config().reload();
		Reload removed = this.app.start().yaml(plain).config().reload();
		assertThat(List.of(added, removed)).allSatisfy(
				(reload) -> assertThat(reload.changedKeys() + " " + reload.needsRestart() + " " + reload.problems())
					.contains("password:******")
					.doesNotContain("hunter22"));
		assertThat(this.app.config().reload() + output.getAll()).doesNotContain("hunter22");
	}

	@ParameterizedTest
	@ValueSource(
			strings = { "client.open.password:hunter22", "client.fixed.password=hunter22", "mail.password:hunter22" })
	void planDoesNotShowIt(String key, CapturedOutput output) {
		this.app.with(Client.class).yaml(OPTED_IN + "client.fixed.a: b\n").start();
		Plan plan = this.app.config().plan(Map.of(key, ""));
		Reload applied = this.app.config().apply(plan);
		assertThat(plan + " " + applied + output.getAll()).contains("******").doesNotContain("hunter22");
	}

	@Test
	void keyInBracketsIsShownAsItIs() {
		this.app.with(Client.class).yaml(OPTED_IN + "client.fixed.a: b\n").start();
		this.app.yaml(OPTED_IN + "client.fixed.a: b\nclient.open: { '[GET /orders]': x }");
		assertThat(this.app.config().reload().changedKeys()).containsExactly("client.open[GET /orders]");
	}

	@ConfigurationProperties("client")
	record Client(@Fixed Map<String, String> fixed, Map<String, String> open) {
	}

}
