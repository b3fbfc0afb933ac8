package dev.layeredconfig.scenario;

import java.net.URL;
import java.net.URLClassLoader;
import java.util.stream.Stream;

import dev.layeredconfig.Explanation;
import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.Problem;
import dev.layeredconfig.Secret;
import dev.layeredconfig.annotation.Strict;
import dev.layeredconfig.autoconfigure.LayeredConfigAutoConfiguration;
import org.apache.commons.logging.LogFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.util.TestPropertyValues;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.io.DefaultResourceLoader;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

class LayerTests {

	@RegisterExtension
	final App app = new App();

	@Test
	void sourcesRankAsDocumented() {
		this.app.env("ACME_A", "prefixed")
			.env("ACME_B", "prefixed")
			.env("A", "plain")
			.env("B", "plain")
			.env("C", "plain")
			.env("D", "plain")
			.file("raised.yml", "{ a: raised, b: raised, c: raised }")
			.file("later.json", "{\"a\":\"later\",\"d\":\"later\",\"e\":\"later\"}")
			.file("earlier.properties", "a=earlier\ne=earlier\nf=earlier")
			.yaml("""
					layered-config:
					  env-prefix: ACME
					  layers:
					    - location: file:{dir}/raised.yml
					      above-env: true
					    - file:{dir}/earlier.properties
					    - file:{dir}/later.json
					a: yaml
					f: yaml
					g: yaml
					""")
			.start("--a=argument");
		assertThat(Stream.of("a", "b", "c", "d", "e", "f", "g").map(this.app::get)).containsExactly("argument",
				"prefixed", "raised", "plain", "later", "earlier", "yaml");
		assertThat(this.app.config().explain("a").shadowed()).extracting(Explanation.Candidate::value)
			.containsExactly("prefixed", "raised", "plain", "later", "earlier", "yaml");
	}

	@Test
	void jarDefaultsRankBelowApplicationFiles() {
		this.app.file("lib/META-INF/layered-config/defaults.yml", "a: jar\nb: jar").yaml("a: yaml");
		this.app.customizers.add((application) -> application.setResourceLoader(new DefaultResourceLoader(
				new URLClassLoader(new URL[] { App.io(() -> this.app.dir.resolve("lib").toUri().toURL()) },
						getClass().getClassLoader()))));
		this.app.start();
		assertThat(this.app.get("a")).isEqualTo("yaml");
		assertThat(this.app.config().explain("b").winner())
			.isEqualTo(new Explanation.Candidate("defaults:lib", "lib!defaults.yml:2", "jar"));
	}

	@Test
	void optionsMountRenameAndDropEmptyValues() {
		this.app.file("db.ini", "user=me\npw=hunter-two\nurl=\n").yaml("""
				layered-config.layers: [ "file:{dir}/db.ini?prefix=db&map.pw=password&ignore-empty=true&secret=true" ]
				db.url: kept
				""").start();
		assertThat(Stream.of("db.user", "db.password", "db.url").map(this.app::get)).containsExactly("me", "hunter-two",
				"kept");
		assertThat(this.app.config().explain("db.user").winner().value()).isEqualTo("******");
	}

	@Test
	void profileMarkerGivesOneLayerPerProfile() {
		this.app.file("a.yml", "x: a\ny: a")
			.file("b.yml", "y: b")
			.yaml("layered-config.layers: [ 'optional:file:{dir}/{profile}.yml' ]")
			.start("--spring.profiles.active=a,b,c");
		assertThat(this.app.get("x") + this.app.get("y")).isEqualTo("ab");
	}

	@Test
	void localLayerSetsProfilesAndLogLevels() {
		this.app.file(".env", "SPRING_PROFILES_ACTIVE=dev\nLOGGING_LEVEL_COM_EXAMPLE_LAYERS=trace")
			.file("application-dev.yml", "x: dev")
			.file("application-default.yml", "y: default")
			.yaml("layered-config.layers: [ 'dotenv:{dir}/.env' ]")
			.start();
		assertThat(this.app.context.getEnvironment().getActiveProfiles()).containsExactly("dev");
		assertThat(this.app.get("x")).isEqualTo("dev");
		assertThat(this.app.get("y")).isNull();
		assertThat(LogFactory.getLog("com.example.layers").isTraceEnabled()).isTrue();
	}

	@Test
	void remoteLayerMayNotSetProfilesNorAnyLayerSettings() {
		this.app.store.put("all", "{\"SPRING_PROFILES_ACTIVE\":\"dev\"}");
		this.app.file("a.yml", "layered-config.skip: mem")
			.yaml("layered-config.layers: [ 'mem:all', 'file:{dir}/a.yml' ]");
		assertThat(this.app.problems()).containsExactlyInAnyOrder("spring.profiles.active UNTRUSTED",
				"layered-config.skip UNTRUSTED");
	}

	@Test
	void faultyLocationsAreReportedTogether() {
		this.app.file("bad.json", "{")
			.file("a.yml", "a: b")
			.yaml("""
					layered-config:
					  timout: 3s
					  layers: [ nothing, "aws-sm:x", "file:{dir}/gone.yml", "optional:file:{dir}/bad.json", "file:{dir}/a.yml?prefx=a" ]
					""");
		assertThat(this.app.report()).contains("6 configuration problems", "did you mean layered-config.timeout?",
				"has no scheme", "dev.layeredconfig:layered-config-aws", "write optional:file:", "bad.json",
				"did you mean prefix?");
	}

	@Test
	void skipAndEnabledSwitchLayersOff() {
		this.app.file("a.yml", "a: layer")
			.yaml("layered-config.layers: [ 'mem:gone', 'file:{dir}/a.yml' ]\nb: ${mem@gone|default=x}");
		assertThat(this.app.start("--layered-config.skip=mem").get("b")).isEqualTo("x");
		assertThat(this.app.start("--layered-config.enabled=false").get("a")).isNull();
		assertThat(this.app.context.getBeanNamesForType(LayeredConfig.class)).isEmpty();
		assertThat(this.app.store.reads).isEmpty();
	}

	@Test
	void layersMayBeListedInVariables() {
		this.app.file("a.yml", "a: one")
			.env("LAYERED_CONFIG_LAYERS_0", "file:{dir}/a.yml")
			.env("LAYERED_CONFIG_ENV_PREFIX", "ACME")
			.env("ACME_B", "two")
			.start();
		assertThat(this.app.get("a") + this.app.get("b")).isEqualTo("onetwo");
	}

	@Test
	void settingsThatATestAddsLateStillCount() {
		this.app.file("a.yml", "a: late");
		this.app.customizers.add((application) -> application.addInitializers(
				(context) -> TestPropertyValues.of(this.app.expand("layered-config.layers=file:{dir}/a.yml"))
					.applyTo(context)));
		assertThat(this.app.start().get("a")).isEqualTo("late");
	}

	@Test
	void sopsAndDotenvWorkAsImports() {
		this.app.file(".env", "SHOP_NAME=Imported")
			.yaml("""
					layered-config.sops.age-key-files: classpath:shop/demo-age-key.txt
					spring.config.import: [ "sops:classpath:shop/secrets.enc.yaml", "dotenv:{dir}/.env", "optional:dotenv:{dir}/gone" ]
					""")
			.start();
		assertThat(this.app.get("shop.database.password")).isEqualTo(App.SOPS_PASSWORD);
		assertThat(this.app.config().explain("shop.database.username").secret()).isTrue();
		assertThat(this.app.get("shop.name")).isEqualTo("Imported");
		this.app.file(".env", "SHOP_NAME=Changed");
		assertThat(this.app.config().reload().changedKeys()).containsExactly("shop.name");
		assertThat(this.app.get("shop.name")).isEqualTo("Changed");
	}

	@Test
	void importThatFailsJoinsTheReport() {
		this.app.yaml("spring.config.import: sops:classpath:shop/secrets.enc.yaml");
		assertThat(this.app.failure().problems()).extracting(Problem::kind).containsExactly(Problem.Kind.NO_KEY);
	}

	@Test
	void referenceThatAnImportNeedsIsReported() {
		this.app.yaml("spring.config.import: optional:file:${mem@where:x}.yml");
		assertThat(this.app.report()).contains("Boot imports before references are resolved");
	}

	@Test
	void plainProgramNeedsNoContext() {
		this.app.yaml(App.SOPS + "shop.database.url: here");
		StandardEnvironment environment = this.app.environment();
		LayeredConfig config = LayeredConfig.of(environment);
		assertThat(config).isSameAs(LayeredConfig.of(environment));
		assertThat(config.get(Database.class))
			.isEqualTo(new Database("here", "shop_app", Secret.of(App.SOPS_PASSWORD)));
		this.app.yaml(App.SOPS + "shop.database.url: there");
		assertThat(config.reload().changedKeys()).containsExactly("shop.database.url");
		assertThat(config.get(Database.class).url()).isEqualTo("there");
	}

	@Test
	void plainProgramFailsAgainOnEachCall() {
		StandardEnvironment environment = this.app.yaml("layered-config.layers: file:{dir}/gone.yml").environment();
		for (int i = 0; i < 2; i++) {
			assertThatThrownBy(() -> LayeredConfig.of(environment)).hasMessageContaining("gone.yml");
		}
	}

	@Test
	void contextRunnerGetsRecordsAndLive() {
		new ApplicationContextRunner().withConfiguration(AutoConfigurations.of(LayeredConfigAutoConfiguration.class))
			.withUserConfiguration(WithDatabase.class)
			.withPropertyValues("shop.database.url=u", "shop.database.username=n", "shop.database.password=p")
			.run((context) -> assertThat(context.getBean(LayeredConfig.class).get(Database.class))
				.isSameAs(context.getBean(Database.class)));
	}

	@EnableConfigurationProperties(Database.class)
	static class WithDatabase {

	}

	@Strict
	@ConfigurationProperties("shop.database")
	record Database(String url, String username, Secret password) {
	}

}
