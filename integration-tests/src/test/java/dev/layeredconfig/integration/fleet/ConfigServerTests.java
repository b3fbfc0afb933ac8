package dev.layeredconfig.integration.fleet;

import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.autoconfigure.LayeredConfigAutoConfiguration;
import dev.layeredconfig.integration.Http;
import dev.layeredconfig.integration.Site;
import dev.layeredconfig.integration.shop.Shop;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.ConfigurableApplicationContext;

import static org.assertj.core.api.Assertions.assertThat;

class ConfigServerTests {

	private static final String IMPORT = Site.SOPS + "spring.config.import: 'configserver:'\n";

	private static ConfigServer server;

	@RegisterExtension
	final Site site = new Site();

	@BeforeAll
	static void startServer() {
		server = new ConfigServer();
	}

	@AfterAll
	static void stopServer() throws Exception {
		server.close();
	}

	@BeforeEach
	void reset() {
		server.serve("shop.workers: 3");
		server.logins.clear();
		this.site.yaml(IMPORT);
	}

	@ParameterizedTest
	@ValueSource(booleans = { false, true })
	void servedValuesReloadThroughTheSameValidation(boolean bootstrap) {
		this.site.yaml(bootstrap ? Site.SOPS : IMPORT);
		ConfigurableApplicationContext context = this.site.startShop(server.client(ConfigServer.NO_BUS,
				ConfigServer.NO_STREAMS, "--spring.cloud.bootstrap.enabled=" + bootstrap));
		Http http = Http.of(context);
		assertThat(http.workers()).isEqualTo(3);

		server.serve("shop.workers: 4\nsign.text: open");
		assertThat(http.post("/actuator/refresh").body()).contains("shop.workers", "sign.text");
		assertThat(http.workers()).isEqualTo(4);

		server.serve("shop.workers: 500\nsign.text: closed");
		assertThat(http.post("/actuator/refresh").statusCode()).isNotEqualTo(200);
		assertThat(http.post("/reload").body()).isEqualTo("[shop.workers INVALID]");
		assertThat(http.workers()).isEqualTo(4);
		assertThat(context.getEnvironment().getProperty("shop.workers")).isEqualTo("4");
		assertThat(http.json("/shop").get("sign").asString()).isEqualTo("open");

		server.serve("sign.text: open");
		assertThat(http.post("/reload").body()).isEqualTo("[]");
		assertThat(http.workers()).isEqualTo(8);
	}

	@ParameterizedTest
	@ValueSource(strings = { "--spring.config.import=configserver:", "--spring.config.import=optional:configserver:",
			"--spring.cloud.bootstrap.enabled=true" })
	void serverThatFailsChangesNothing(String connection) {
		this.site.yaml(Site.SOPS);
		LayeredConfig config = start(connection);
		server.serve("shop: [");
		assertThat(Site.brief(config.reload().problems())).containsExactly("configserver UNREACHABLE");
		assertThat(config.get(Shop.class).workers()).isEqualTo(3);
	}

	@ParameterizedTest
	@ValueSource(strings = { "layered-config.layers: 'dir:{dir}/secrets'", "layered-config.unknown-keys: warn",
			"layered-config.enabled: false", "layeredConfig.sops.exec.path: '{dir}/program'" })
	void servedLibrarySettingIsAProblem(String setting) {
		this.site.file("secrets/a", "b");
		server.serve(this.site.expand(setting));
		assertThat(Site.problems(this::start)).singleElement().asString().startsWith("layered").endsWith("UNTRUSTED");
	}

	@Test
	void servedValueMayReferToAStore() {
		this.site.file("token", "from-store");
		server.serve(this.site.expand("shop.token: ${box@{dir}/token}"));
		assertThat(start().get(Shop.class).token().reveal()).isEqualTo("from-store");
	}

	@ParameterizedTest
	@ValueSource(strings = { "${env@LOCAL}", "${file@{dir}/token}", "${box@{dir}/token|to-file={dir}/written}",
			"${sops@classpath:secrets.enc.yaml#shop.database.password}", "${absent:${file@{dir}/token}}" })
	void servedValueMayNotReachTheMachine(String reference) {
		this.site.file("token", "local").env("LOCAL", "local");
		LayeredConfig config = start();
		server.serve(this.site.expand("shop.token: '" + reference + "'"));
		assertThat(Site.brief(config.reload().problems())).containsExactly("shop.token UNTRUSTED");
		assertThat(Site.problems(this::start)).containsExactly("shop.token UNTRUSTED");
		assertThat(this.site.dir.resolve("written")).doesNotExist();
	}

	@ParameterizedTest
	@ValueSource(strings = { "${box@{dir}/login}", "${box@{dir}/${name}}", "${box@arn:like:name}", "x-${indirect}",
			"${file@{dir}/login|trim}" })
	void referenceInTheServersPasswordIsReportedAndNeverSent(String password) {
		this.site.file("login", "pw")
			.yaml(IMPORT + "name: login\nindirect: ${box@{dir}/login}\nspring.cloud.config.username: me\n"
					+ "spring.cloud.config.password: '" + password + "'");
		assertThat(Site.problems(this::start)).containsExactly("spring.config.import UNRESOLVED");
		assertThat(server.logins).isEmpty();
	}

	@Test
	void referenceInTheServersPasswordIsNotSentByTheBootstrapContextEither() {
		this.site.file("login", "pw")
			.file("bootstrap.yml", "spring.cloud.config: { username: me, password: '${box@{dir}/login}' }")
			.yaml(Site.SOPS);
		assertThat(Site.problems(() -> start("--spring.cloud.bootstrap.enabled=true"))).singleElement()
			.asString()
			.endsWith("UNRESOLVED");
		assertThat(server.logins).isEmpty();
	}

	@Test
	void serversPasswordCanComeFromAnImportedSopsFile() {
		this.site.yaml("""
				spring.config.import: 'configserver:'
				spring.cloud.config.username: me
				spring.cloud.config.password: ${shop.database.password}
				---
				layered-config.sops.age-key-files: classpath:demo-age-key.txt
				spring.config.import: sops:classpath:secrets.enc.yaml
				""");
		LayeredConfig config = start();
		assertThat(config.reload().problems()).isEmpty();
		assertThat(config.get(Shop.class).workers()).isEqualTo(3);
		assertThat(server.logins).containsOnly("me:" + Site.SOPS_PASSWORD);
	}

	@Test
	void bootstrapContextCanImportTheServersPassword() {
		this.site.file("bootstrap.yml", """
				layered-config.sops.age-key-files: classpath:demo-age-key.txt
				spring.config.import: sops:classpath:secrets.enc.yaml
				spring.cloud.config: { username: me, password: '${shop.database.password}' }
				""").yaml("");
		LayeredConfig config = start("--spring.cloud.bootstrap.enabled=true");
		assertThat(config.reload().problems()).isEmpty();
		assertThat(config.get(Shop.class).database().password().reveal()).isEqualTo(Site.SOPS_PASSWORD);
		assertThat(config.explain("shop.database.username").secret()).isTrue();
		assertThat(server.logins).containsOnly("me:" + Site.SOPS_PASSWORD);
	}

	private LayeredConfig start(String... more) {
		return this.site.start(this.site.builder(Client.class).web(WebApplicationType.NONE), server.client(more))
			.getBean(LayeredConfig.class);
	}

	@ImportAutoConfiguration(LayeredConfigAutoConfiguration.class)
	@EnableConfigurationProperties(Shop.class)
	static class Client {

	}

}
