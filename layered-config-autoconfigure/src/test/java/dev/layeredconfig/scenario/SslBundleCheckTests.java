package dev.layeredconfig.scenario;

import java.io.IOException;
import java.util.Map;

import dev.layeredconfig.Plan;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

import org.springframework.boot.WebApplicationType;
import org.springframework.boot.actuate.autoconfigure.endpoint.EndpointAutoConfiguration;
import org.springframework.boot.actuate.autoconfigure.endpoint.web.WebEndpointAutoConfiguration;
import org.springframework.boot.actuate.autoconfigure.web.server.ManagementContextAutoConfiguration;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.autoconfigure.ssl.SslAutoConfiguration;
import org.springframework.boot.tomcat.autoconfigure.servlet.TomcatServletWebServerAutoConfiguration;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.io.ClassPathResource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

/** A check fails on an SSL bundle exactly where a real web server's start does. */
class SslBundleCheckTests {

	private static final String BUNDLE = """
			server: { port: 0, address: 127.0.0.1 }
			spring.ssl.bundle.pem.web.keystore: { certificate: "{dir}/web.crt", private-key: "classpath:pem/throw-away.key" }
			""";

	@RegisterExtension
	final App app = new App().with(Server.class);

	@BeforeEach
	void serve() throws IOException {
		this.app.customizers.add((application) -> application.setWebApplicationType(WebApplicationType.SERVLET));
		this.app.yaml(BUNDLE).file("web.crt", new ClassPathResource("pem/throw-away.crt").getContentAsByteArray());
	}

	private boolean startsInPlainBoot(String argument) {
		return catchThrowable(() -> this.app.start(argument, "--layered-config.enabled=false")) == null;
	}

	@Test
	void soundBundlePasses() {
		assertThat(this.app.check("--server.ssl.bundle=web")).isEmpty();
		assertThat(startsInPlainBoot("--server.ssl.bundle=web")).isTrue();
	}

	@Test
	void garbageFailsOnlyWhereTheServerUsesIt() {
		this.app.file("web.crt", "garbage");
		assertThat(this.app.check("--server.ssl.bundle=web")).containsExactly("spring.ssl.bundle.pem.web INVALID");
		assertThat(startsInPlainBoot("--server.ssl.bundle=web")).isFalse();
		assertThat(this.app.check("--a=b")).isEmpty();
		assertThat(startsInPlainBoot("--a=b")).isTrue();
	}

	@Test
	void unknownNameGetsASuggestion() {
		assertThat(startsInPlainBoot("--server.ssl.bundle=wbe")).isFalse();
		assertThat(this.app.report("--server.ssl.bundle=wbe", "--layered-config.enabled=true"))
			.contains("server.ssl.bundle: names no bundle; did you mean web?");
	}

	@Test
	void planRefusesABundleThatDoesNotLoad() {
		Plan plan = this.app.start()
			.config()
			.plan(Map.of("spring.ssl.bundle.pem.web.keystore.private-key",
					"-----BEGIN PRIVATE KEY-----\nc2VjcmV0c2VjcmV0\n-----END PRIVATE KEY-----"));
		assertThat(App.brief(plan.problems())).containsExactly("spring.ssl.bundle.pem.web INVALID");
		assertThat(plan.problems().toString()).doesNotContain("c2VjcmV0");
	}

	@Test
	void wrongPortAndBootsOwnSettersJoinTheReport() {
		assertThat(this.app.check("--server.port=abc", "--server.tomcat.threads.max=lots",
				"--management.endpoints.web.base-path=x"))
			.containsExactlyInAnyOrder("server.port INVALID", "server.tomcat.threads.max INVALID",
					"management.endpoints.web.base-path INVALID");
	}

	@Configuration(proxyBeanMethods = false)
	@ImportAutoConfiguration({ SslAutoConfiguration.class, TomcatServletWebServerAutoConfiguration.class,
			EndpointAutoConfiguration.class, WebEndpointAutoConfiguration.class,
			ManagementContextAutoConfiguration.class })
	static class Server {

	}

}
