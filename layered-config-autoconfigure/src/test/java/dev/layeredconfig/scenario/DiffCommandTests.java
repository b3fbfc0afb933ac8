package dev.layeredconfig.scenario;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

import dev.layeredconfig.Secret;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Profile;
import org.springframework.context.annotation.PropertySource;
import org.springframework.core.env.Environment;

import static org.assertj.core.api.Assertions.assertThat;

class DiffCommandTests {

	private static final List<String> KEYS = Stream
		.of("same", "file", "document", "both", "member", "included", "layer", "setting", "imported", "follows",
				"reference", "annotated", "only-eu", "variable", "profiles", "list[0]", "list[1]")
		.map("app."::concat)
		.toList();

	@RegisterExtension
	final App app = new App();

	private Printed diff(String... args) {
		return Printed.by(this.app, Stream.concat(Stream.of("command=diff"), Stream.of(args)).toArray(String[]::new));
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			        | staging
			prod    | staging
			staging | prod,eu
			prod,eu | default
			prod    | prod
			""")
	void listsWhatTwoFreshStartsDisagreeOn(String active, String against) {
		this.app.store.put("dev", "d").put("prod", "p").put("staging", "s");
		this.app.with(EuOnly.class)
			.env("APP_VARIABLE", "at ${app.file}")
			.yaml("""
					spring.profiles: { active: dev, include: common, group.prod: db }
					layered-config.layers: [ "optional:file:{dir}/layer-{profile}.yml" ]
					app: { same: 1, file: base, document: base, follows: "${app.file}/x", stage: dev, list: [ a, b ],
					  reference: "${mem@${app.stage}}", profiles: "ACTIVE" }
					---
					spring.config.activate.on-profile: staging
					spring.config.import: file:{dir}/imported.yml
					layered-config.layers: [ "file:{dir}/setting.yml" ]
					app: { document: staging, same: 1, stage: staging }
					---
					spring.config.activate.on-profile: prod & eu
					app.both: yes
					""".replace("ACTIVE", App.ACTIVE_PROFILES))
			.file("application-prod.yml", "app: { file: prod, stage: prod, list: [ c ] }")
			.file("application-db.yml", "app.member: db")
			.file("application-common.yml", "app.included: always")
			.file("application-eu.properties", "app.only-eu=eu")
			.file("layer-prod.yml", "app.layer: prod")
			.file("layer-dev.yml", "app.layer: dev")
			.file("setting.yml", "app.setting: staging")
			.file("imported.yml", "app.imported: staging")
			.file("eu.properties", "app.annotated=eu");
		String[] args = Stream
			.concat(Stream.of("--here={dir}"), Stream.ofNullable(active).map("--spring.profiles.active="::concat))
			.toArray(String[]::new);
		Map<String, String> one = freshStart(args);
		Map<String, String> other = freshStart("--here={dir}", "--spring.profiles.active=" + against);
		Map<String, List<String>> expected = new TreeMap<>();
		KEYS.stream()
			.filter((key) -> !one.get(key).equals(other.get(key)))
			.forEach((key) -> expected.put(key,
					key.equals("app.reference") ? List.of("******", "******") : List.of(one.get(key), other.get(key))));

		JsonNode result = diff(Stream.concat(Stream.of(args), Stream.of("against=" + against, "format=json", "key=app"))
			.toArray(String[]::new)).json();
		Map<String, List<String>> listed = new TreeMap<>();
		result.get("differences")
			.forEach((each) -> listed.put(each.get("key").asString(),
					List.of(each.at("/active/value").asString("unset"), each.at("/against/value").asString("unset"))));
		listed.remove("app.stage");
		assertThat(listed).isEqualTo(expected);
		assertThat(result.get("against").values()).map(JsonNode::asString)
			.containsExactly(this.app.context.getEnvironment().getActiveProfiles());
	}

	private Map<String, String> freshStart(String... args) {
		Environment environment = this.app.start(args).context.getEnvironment();
		Map<String, String> values = new HashMap<>();
		KEYS.forEach((key) -> values.put(key, environment.getProperty(key, "unset")));
		List<String> list = Binder.get(environment).bind("app.list", Bindable.listOf(String.class)).get();
		values.put("app.list[1]", (list.size() > 1) ? list.get(1) : "unset");
		return values;
	}

	@Test
	void textGivesBothValuesWithTheirOrigins() {
		this.app.yaml("shop.workers: 4\nshop.name: same")
			.file("application-staging.yml", "shop.name: same\nshop.workers: 2\nshop.banner: Test");
		Printed printed = diff("against=staging");
		assertThat(printed.out()).isEqualTo("""
				2 keys differ between default (-) and staging (+).

				shop.banner
				  - not set
				  + Test from application-staging.yml:3

				shop.workers
				  - 4 from application.yml:1
				  + 2 from application-staging.yml:2
				""");
		assertThat(printed.exit()).isZero();
	}

	@Test
	void randomValuesProfileKeysDefaultsAndTemporaryPathsAreNoNews() {
		this.app.store.put("pem", "contents");
		this.app.with(Pool.class).yaml("""
				id: ${random.uuid}
				copy: ${id}
				path: ${mem@pem|to-file}
				node: a-${random.int}
				---
				spring.config.activate.on-profile: staging
				id: ${random.uuid}
				node: b-${random.int}
				pool.size: 8
				""");
		assertThat(diff("against=staging", "--spring.profiles.active=prod", "format=json").json()
			.findValuesAsString("key")).containsExactly("node");
	}

	@Test
	void keyThatIsSecretOnEitherSideIsMaskedOnBoth() {
		this.app.store.put("pw", "from-the-store");
		this.app.with(StagingOnly.class).yaml("""
				db: { login: plain-login, url: "db://${db.login}", note: from-the-store }
				door.pin: plain-pin
				---
				spring.config.activate.on-profile: staging
				db: { login: "${mem@pw}", note: other }
				door.pin: typed-pin
				""");
		for (Printed printed : List.of(diff("against=staging"), diff("against=staging", "format=json"),
				diff("against=default", "--spring.profiles.active=staging"))) {
			assertThat(printed.out()).contains("db.login", "db.url", "db.note", "door.pin", "******")
				.doesNotContain("plain-", "from-the-store", "typed-pin");
		}
	}

	@Test
	void offlineComparesReferencesAsWrittenAndSaysWhatItDidNotRead() {
		this.app.yaml("""
				db: { password: "${mem@dev}", user: "${mem@user}" }
				---
				spring.config.activate.on-profile: staging
				db.password: ${mem@staging}
				layered-config.layers: [ "sops:classpath:shop/secrets.enc.yaml" ]
				""");
		assertThat(diff("against=staging", "offline=true").out())
			.contains("without stores and keys", "- ${mem@dev} from", "+ ${mem@staging} from", "shop.database.password",
					"were not read:\n  sops:classpath:shop/secrets.enc.yaml")
			.doesNotContain("db.user");
		assertThat(this.app.store.reads).isEmpty();
	}

	@Test
	void sideThatCannotBeLoadedIsAnError() {
		this.app.file("application-typo.yml", "a: [").file("application-lost.yml", "a: ${mem@absent}");
		assertThat(diff("against=typo")).satisfies(failsWith("with the profiles typo", "application-typo.yml"));
		assertThat(diff("against=lost")).satisfies(failsWith("with the profiles lost", "absent"));
		assertThat(diff("against=prod", "--spring.profiles.active=lost"))
			.satisfies(failsWith("Cannot run diff. ", "absent"));
	}

	@Test
	void missingProfilesAreAnError() {
		assertThat(diff()).satisfies(failsWith("add --layered-config.against=staging"));
		assertThat(diff("against= ,")).satisfies(failsWith("must name the profiles"));
		assertThat(this.app.report("--layered-config.against=staging")).contains("only applies to", "diff");
	}

	private static Consumer<Printed> failsWith(String... words) {
		return (printed) -> {
			assertThat(printed.err()).contains(words);
			assertThat(printed.out()).isEmpty();
			assertThat(printed.exit()).isOne();
		};
	}

	@Test
	void realProcessWritesOnlyItsOwnLogAndKeepsEachSidesLogPath() {
		this.app.file("old.pem", "old").file("one", "1").file("two", "2").yaml("""
				spring.main.lazy-initialization: true
				logs: ${LOG_PATH}
				kept: ${file@one|to-file=old.pem}
				made: ${file@one|to-file=new.pem}
				logging.file.path: a
				---
				spring.config.activate.on-profile: staging
				kept: ${file@two|to-file=old.pem}
				made: ${file@two|to-file=new.pem}
				logging.file.path: b
				""");
		Jvm jvm = Jvm.run(this.app.dir, Map.of(), WebMain.class, "--layered-config.command=diff",
				"--layered-config.against=staging");
		assertThat(jvm.out()).as(jvm.err())
			.startsWith("4 keys differ")
			.contains("kept\n", "made\n", "logs\n  - a from application.yml:2\n  + b from");
		assertThat(jvm.err()).doesNotContain("application bean", "Tomcat");
		assertThat(jvm.exit()).isZero();
		assertThat(this.app.dir.resolve("old.pem")).hasContent("old");
		assertThat(this.app.dir.toFile().list()).containsOnly("old.pem", "one", "two", "application.yml", "out.txt",
				"err.txt", "a");
	}

	@EnableAutoConfiguration
	static class WebMain {

		WebMain() {
			System.err.println("application bean");
		}

		public static void main(String[] args) {
			new SpringApplicationBuilder(WebMain.class).properties("server.address=127.0.0.1", "server.port=0")
				.run(args);
		}

	}

	@Profile("eu")
	@Configuration(proxyBeanMethods = false)
	@PropertySource("file:${here}/eu.properties")
	static class EuOnly {

	}

	@Profile("staging")
	@Configuration(proxyBeanMethods = false)
	@EnableConfigurationProperties(Door.class)
	static class StagingOnly {

	}

	@ConfigurationProperties("door")
	record Door(Secret pin) {
	}

	@ConfigurationProperties("pool")
	record Pool(@DefaultValue("8") int size) {
	}

}
