package dev.layeredconfig.integration.modes;

import java.io.File;
import java.nio.file.Path;
import java.util.stream.Stream;

import javax.tools.ToolProvider;

import dev.layeredconfig.integration.BoxStore;
import dev.layeredconfig.integration.Fork;
import dev.layeredconfig.integration.Http;
import dev.layeredconfig.integration.Site;
import dev.layeredconfig.integration.shop.ShopApplication;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tools.jackson.databind.JsonNode;

import org.springframework.boot.SpringApplicationAotProcessor;
import org.springframework.cloud.context.config.annotation.RefreshScope;

import static org.assertj.core.api.Assertions.assertThat;

/** Runs what {@code process-aot} runs, and then the result. */
class AotTests {

	private static final String BUILD_SECRET = "Zq7xBuildTimek9";

	private static final Site build = new Site();

	@RegisterExtension
	final Site site = new Site();

	@BeforeAll
	static void processWithoutAKey() {
		build.file("box/token", BUILD_SECRET)
			.file("secrets/sign.text", BUILD_SECRET)
			.file(".env", "OTHER=" + BUILD_SECRET)
			.env("ACME_SHOP_DATABASE_PASSWORD", BUILD_SECRET)
			.yaml("""
					spring.config.import: [ "dotenv:{dir}/.env", "sops:classpath:secrets.enc.yaml" ]
					layered-config.env-prefix: ACME
					layered-config.layers: [ "sops:classpath:secrets.enc.yaml", "dir:{dir}/secrets", "box:{dir}/gone" ]
					shop.workers: 500
					shop.token: ${box@{dir}/box/token}
					""");
		process(build, "--spring.main.sources=" + Refreshable.class.getName());
	}

	@AfterAll
	static void removeTheBuild() throws Exception {
		build.close();
	}

	@Test
	void buildReadsNoStoreAndKeepsNoSecret() {
		assertThat(BoxStore.reads(build.dir.resolve("box/token"))).isZero();
		assertThat(Site.contents(build.dir.resolve("aot"))).isNotEmpty()
			.allSatisfy((file, text) -> assertThat(text).as("%s", file).doesNotContain(BUILD_SECRET, "demo-pa"));
	}

	@Test
	void resultRunsOnRunTimeValuesAndReloads() {
		String yaml = Site.SOPS + "shop.token: ${box@{dir}/token}\n";
		this.site.file("token", "run-time").env("ACME_SHOP_DATABASE_USERNAME", "me").yaml(yaml + "shop.workers: 3");
		Fork fork = launch(build).shop();
		Http http = fork.started(1);
		assertThat(fork.output()).contains("Starting AOT-processed");
		JsonNode shop = http.json("/shop");
		assertThat(shop.get("password").asString()).isEqualTo(Site.SOPS_PASSWORD);
		assertThat(shop.get("token").asString()).isEqualTo("run-time");
		assertThat(shop.get("injected").asInt()).isEqualTo(3);
		assertThat(http.json("/scoped/5").get("here").asInt()).isEqualTo(5);

		this.site.yaml(yaml + "shop.workers: 4");
		assertThat(http.post("/reload").body()).isEqualTo("[]");
		assertThat(http.workers()).isEqualTo(4);

		this.site.yaml(yaml + "shop.workers: 500");
		assertThat(http.post("/reload").body()).isEqualTo("[shop.workers INVALID]");
		assertThat(http.workers()).isEqualTo(4);
	}

	@Test
	void refreshEndpointCanBeKeptWhereNoBeanIsRefreshScoped() {
		process(this.site, "--spring.cloud.refresh.enabled=true");
		this.site.yaml(Site.SOPS);
		Http http = launch(this.site).shop().started(1);
		this.site.yaml(Site.SOPS + "shop.workers: 6\nsign.text: open");
		assertThat(http.post("/actuator/refresh").statusCode()).isEqualTo(200);
		assertThat(http.workers()).isEqualTo(6);
		assertThat(http.json("/shop").get("sign").asString()).isEqualTo("open");
	}

	@Test
	void resultReportsEveryProblem() {
		this.site.env("ACME_SHOP_WORKERS", "500").yaml(Site.SOPS + "shop.tokne: x");
		Fork fork = launch(build).shop();
		assertThat(fork.exitCode()).isEqualTo(1);
		assertThat(fork.output()).contains("2 configuration problems", "from ACME_SHOP_WORKERS", "shop.tokne")
			.doesNotContain("\tat ");
	}

	@Test
	void resultRunsCommands() {
		this.site.yaml(Site.SOPS);
		Fork fork = launch(build).shop("--layered-config.command=explain");
		assertThat(fork.exitCode()).as(fork::output).isZero();
		assertThat(fork.output()).contains("shop.database.password").doesNotContain("Tomcat", "demo-pa");
	}

	private static void process(Site site, String setting) {
		Fork processor = Fork.on(site)
			.run(SpringApplicationAotProcessor.class,
					Stream
						.concat(Stream.of(ShopApplication.class.getName(), "{dir}/aot/sources", "{dir}/aot/resources",
								"{dir}/aot/classes", "example", "shop"), Stream.of(site.arguments(setting)))
						.toArray(String[]::new));
		assertThat(processor.exitCode()).as(processor::output).isZero();
		String classes = site.expand("{dir}/aot/classes");
		String[] arguments = Stream
			.concat(Stream.of("-proc:none", "-nowarn", "-parameters", "-d", classes, "-cp",
					classes + File.pathSeparator + Fork.CLASS_PATH),
					Site.contents(site.dir.resolve("aot/sources")).keySet().stream().map(Path::toString))
			.toArray(String[]::new);
		assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments)).isZero();
	}

	private Fork.Launch launch(Site processed) {
		return Fork.on(this.site)
			.with(processed.dir.resolve("aot/classes"))
			.with(processed.dir.resolve("aot/resources"))
			.option("-Dspring.aot.enabled=true");
	}

	/** With the refresh scope on, one such bean, even a library's, fails the build. */
	@RefreshScope
	public static class Refreshable {

	}

}
