package dev.layeredconfig.scenario;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

import dev.layeredconfig.ConfigScope;
import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.Secret;
import dev.layeredconfig.annotation.Fixed;
import dev.layeredconfig.annotation.RenamedFrom;
import dev.layeredconfig.annotation.Strict;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

/** The keys of a strict type's maps arrive as written, or a message says why not. */
@ExtendWith(OutputCaptureExtension.class)
class StrictMapKeyTests {

	private static final String ROUTES = "{ \"/files/*\": \"a\", \"/files/**\": \"b\", \"*\": \"c\" }";

	private static final Map<String, String> EXPECTED = Map.of("/files/*", "a", "/files/**", "b", "*", "c");

	@RegisterExtension
	final App app = new App().with(Site.class);

	private App layer(String text) {
		return this.app.file("site.yml", text).yaml("layered-config.layers: file:{dir}/site.yml");
	}

	private Site site() {
		return this.app.config().get(Site.class);
	}

	@Test
	void layerKeepsPunctuationCaseAndOtherScripts() {
		layer("""
				site:
				  routes: { "/files/*": a, "/files/**": b, "*": c, Foo: d, foo: e, "*.example.com": f, ключ: g, "/v[12]/x": h }
				  hosts: { "*": { port: 1, tls.enabled: true }, "é": { port: 2 }, a-b: { port: 3 }, ab: { port: 4 } }
				  lists: { "/a": [ x, y ], "/a/": [] }
				  numbers: { -1: minus, 1: plus }
				  any: { "a b": { "$": x } }
				""")
			.start();
		assertThat(this.app.bean(Site.class).routes()).containsExactly(entry("/files/*", "a"), entry("/files/**", "b"),
				entry("*", "c"), entry("Foo", "d"), entry("foo", "e"), entry("*.example.com", "f"), entry("ключ", "g"),
				entry("/v[12]/x", "h"));
		assertThat(site().hosts())
			.isEqualTo(Map.of("*", new Host(1, new Tls(true)), "é", host(2), "a-b", host(3), "ab", host(4)));
		assertThat(site().lists()).isEqualTo(Map.of("/a", List.of("x", "y"), "/a/", List.of()));
		assertThat(site().numbers()).isEqualTo(Map.of(-1, "minus", 1, "plus"));
		assertThat(site().any()).isEqualTo(Map.of("a b", Map.of("$", "x")));
	}

	@Test
	void jsonInAVariableKeepsItsKeys() {
		this.app.env("SITE_ROUTES", ROUTES).start();
		assertThat(site().routes()).isEqualTo(EXPECTED);
	}

	@Test
	void documentInAStoreKeepsItsKeys() {
		this.app.store.put("routes", ROUTES);
		this.app.yaml("site.routes: ${mem@routes}").start();
		assertThat(site().routes()).isEqualTo(EXPECTED);
	}

	@Test
	void directoryKeepsTheNamesOfItsFiles() {
		this.app.file("d/site.routes.a+b", "1")
			.file("d/site.routes.a@b", "2")
			.yaml("layered-config.layers: dir:{dir}/d")
			.start();
		assertThat(site().routes()).isEqualTo(Map.of("a+b", "1", "a@b", "2"));
	}

	@Test
	void explicitValuesKeepTheirKeys() {
		this.app.start();
		assertThat(this.app.config()
			.get(Site.class, Map.of("site.routes", Map.of("Foo", "a", "foo", "b", "-x", "c"), "site.routes./y", "d"))
			.routes()).isEqualTo(Map.of("Foo", "a", "foo", "b", "-x", "c", "/y", "d"));
	}

	@Test
	void mapUnderAnOldNameKeepsItsKeys() {
		layer("site.paths: " + ROUTES).start();
		assertThat(site().routes()).isEqualTo(EXPECTED);
	}

	@Test
	void higherSourceReplacesOnlyTheEntryThatItNames() {
		layer("site.routes: { /files/*: a, /files/**: b, a-b: c, ab: d }").start("--site.routes[/files/**]=x",
				"--site.routes.a-b=y");
		assertThat(site().routes()).isEqualTo(Map.of("/files/*", "a", "/files/**", "x", "a-b", "y", "ab", "d"));
	}

	@Test
	void referenceIsFetchedAlthoughAHigherLayerHasASimilarKey() {
		this.app.store.put("a", "fetched");
		this.app.file("low.yml", "site.routes./files/*: ${mem@a}")
			.file("high.yml", "site.routes./files/**: b")
			.yaml("layered-config.layers: [ 'file:{dir}/low.yml', 'file:{dir}/high.yml' ]")
			.start();
		assertThat(site().routes()).isEqualTo(Map.of("/files/*", "fetched", "/files/**", "b"));
	}

	@ParameterizedTest
	@CsvSource({ "/files/*, /files/**", "/files/**, /files/*", "Foo, foo", "foo, Foo", "*, **" })
	void reloadListsTheOneOfTwoSimilarKeysThatChanged(String changed, String other) {
		String text = "site.routes: { '%s': %s, '%s': same }";
		layer(text.formatted(changed, "old", other)).start();
		layer(text.formatted(changed, "new", other));
		assertThat(this.app.config().reload().changedKeys()).containsExactly("site.routes." + changed);
		assertThat(site().routes()).isEqualTo(Map.of(changed, "new", other, "same"));
	}

	@Test
	void bootsOwnSourcesAreShownTheBracketForm() {
		InvalidConfigException failure = this.app.yaml("""
				site.routes: { "/files/*": a, Foo: b, foo: c, "[/fine]": d }
				site.hosts.*: { port: 1, tls.enabled: true }
				""").failure("--site.routes.a/b=x");
		assertThat(App.brief(failure.problems())).containsExactlyInAnyOrder("site.routes./files/* INVALID",
				"site.routes.Foo INVALID", "site.routes.foo INVALID", "site.hosts.* INVALID",
				"site.routes.a/b INVALID");
		assertThat(failure.getMessage()).contains("site.routes[/files/*]", "\"[/files/*]\"", "site.routes[Foo]",
				"site.hosts[*]", "application.yml:1");
	}

	@Test
	void passwordThatBecamePartOfAKeyIsNotShown() {
		assertThat(this.app.yaml("site.routes: { bob:hunter2 }").report()).contains("site.routes.bob:******")
			.doesNotContain("hunter2");
	}

	@Test
	void passwordThatBecameTheKeyOfAnObjectIsNotShown() {
		assertThat(layer("site.hosts: { bob:hunter2 }").report()).contains("site.hosts.bob:******")
			.doesNotContainIgnoringCase("hunter2");
	}

	@Test
	void secretBelowAnUnusualKeyIsMasked() {
		this.app.with(Logins.class);
		layer("logins.by-path: { '*': { pin: one-secret }, /a b: { pin: two-secret } }").start();
		assertThat(this.app.bean(Logins.class).byPath().get("*").pin().reveal()).isEqualTo("one-secret");
		assertThat(List.of("logins.by-path[*].pin", "logins.by-path.*.pin", "logins.by-path[/a b].pin"))
			.allSatisfy((key) -> assertThat(this.app.config().explain(key).winner().value()).isEqualTo("******"));
	}

	@Test
	void fixedMapKeepsItsKeysThroughAReload() {
		this.app.with(Logins.class);
		layer("logins.fixed: " + ROUTES).start();
		layer("logins.fixed: " + ROUTES.replace("b", "x"));
		assertThat(this.app.config().reload().needsRestart()).containsExactly("logins.fixed[/files/**]");
		assertThat(this.app.config().get(Logins.class).fixed()).isEqualTo(EXPECTED);
	}

	@Test
	void scopeReplacesOneEntry() {
		layer("site.routes: " + ROUTES).start();
		try (ConfigScope scope = this.app.config().override(Map.of("site.routes[/files/*]", "x"))) {
			assertThat(site().routes()).isEqualTo(Map.of("/files/*", "x", "/files/**", "b", "*", "c"));
		}
	}

	@ParameterizedTest
	@ValueSource(strings = { "routes: { 'a]': x }", "routes: { '[a': x }", "routes: { '': x }",
			"hosts: { '': { port: 1 } }", "routes: { a.b: x, '[a.b]': y }" })
	void keyThatBootCannotHoldIsAProblem(String text) {
		assertThat(layer("site." + text).failure().problems()).first()
			.satisfies((problem) -> assertThat(problem.origin()).endsWith("site.yml:1"))
			.satisfies((problem) -> assertThat(problem.message()).contains("key"));
	}

	@Test
	void keyWithADotThatEndsItTooEarlyIsShownTheBracketForm() {
		assertThat(layer("site.hosts: { example.com: { port: 1 } }").report()).contains("site.hosts[example.com].port");
	}

	@Test
	void typeThatIsNotStrictReadsTheSameKeysAsBootDoes() {
		this.app.with(Lenient.class);
		layer("site.routes./files/*: a\nlenient.routes./files/*: a").start();
		assertThat(this.app.bean(Lenient.class).routes()).isEqualTo(Map.of("files", "a"));
	}

	@Test
	void strictJavaBeanKeepsItsKeys() {
		this.app.with(SiteBean.class);
		layer("bean.routes: " + ROUTES).start();
		assertThat(this.app.bean(SiteBean.class).getRoutes()).isEqualTo(EXPECTED);
	}

	@ParameterizedTest
	@CsvSource({ "eu-west, SITE_HOSTS_EU_WEST_PORT", "eu-west, SITE_HOSTS_EUWEST_PORT",
			"euWest, SITE_HOSTS_EU_WEST_PORT", "EU, SITE_HOSTS_EU_PORT" })
	void variableForAnEntryAddsNoSecondOne(String key, String variable, CapturedOutput output) {
		this.app.env(variable, "7").yaml("site.hosts.%s.port: ${%s}".formatted(key, variable)).start();
		assertThat(site().hosts()).isEqualTo(Map.of(key, host(7)));
		assertThat(output).doesNotContain("no effect");
	}

	@Test
	void variableInADotenvLayerAddsNoSecondEntry() {
		this.app.file(".env", "SITE_HOSTS_EU_WEST_PORT=7").yaml("""
				layered-config.layers: dotenv:{dir}/.env
				site.hosts.eu-west.port: ${SITE_HOSTS_EU_WEST_PORT}
				""").start();
		assertThat(site().hosts()).isEqualTo(Map.of("eu-west", host(7)));
	}

	@Test
	void variablesStillReplaceAndAddEntries() {
		this.app.env("SITE_ROUTES_EU_WEST", "b")
			.env("SITE_LISTS_EU_WEST_0", "b")
			.env("SITE_HOSTS_EU_WEST_PORT", "2")
			.env("SITE_HOSTS_EU_PORT", "3")
			.yaml("site: { routes.eu-west: a, lists.eu-west: [ a ], hosts.eu-west.port: 1 }")
			.start();
		assertThat(site().routes()).isEqualTo(Map.of("eu-west", "b"));
		assertThat(site().lists()).isEqualTo(Map.of("eu-west", List.of("b")));
		assertThat(site().hosts()).isEqualTo(Map.of("eu-west", host(2), "eu", host(3)));
	}

	@Test
	void variableThatMissesItsEntryIsWarnedOf(CapturedOutput output) {
		this.app.env("SITE_HOSTS_EU_WEST_PORT", "2").yaml("site.hosts.euWest.port: 1").start();
		assertThat(site().hosts()).isEqualTo(Map.of("euWest", host(1)));
		assertThat(output).contains("SITE_HOSTS_EU_WEST_PORT has no effect", "SITE_HOSTS_EUWEST");
	}

	private static Host host(int port) {
		return new Host(port, new Tls(false));
	}

	@Strict
	@ConfigurationProperties("site")
	record Site(@RenamedFrom("paths") Map<String, String> routes, Map<String, Host> hosts,
			Map<String, List<String>> lists, Map<Integer, String> numbers, Map<String, Object> any) {
	}

	record Host(int port, Tls tls) {
	}

	record Tls(@DefaultValue("false") boolean enabled) {
	}

	@Strict
	@ConfigurationProperties("logins")
	record Logins(Map<String, Login> byPath, @Fixed Map<String, String> fixed) {
	}

	record Login(Secret pin) {
	}

	@ConfigurationProperties("lenient")
	record Lenient(Map<String, String> routes) {
	}

	@Strict
	@ConfigurationProperties("bean")
	static class SiteBean {

		private final Map<String, String> routes = new LinkedHashMap<>();

		public Map<String, String> getRoutes() {
			return this.routes;
		}

	}

}
