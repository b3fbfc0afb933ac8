package dev.layeredconfig.scenario;

import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;

import dev.layeredconfig.annotation.Strict;
import dev.layeredconfig.internal.command.SecretInput;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

import static org.assertj.core.api.Assertions.assertThat;

/** The commands that write secrets, on keys that look alike or may hold a value. */
class WritingAwkwardKeysTests {

	@RegisterExtension
	final App app = new App();

	private String file = "s.yaml";

	private byte[] input = {};

	@BeforeEach
	void makeAnIdentity() {
		this.app.with(Site.class)
			.env("HOME", "{dir}")
			.env("XDG_CONFIG_HOME", "{dir}/config")
			.env("APPDATA", "{dir}/config");
		this.app.customizers.add((application) -> application.addBootstrapRegistryInitializer((registry) -> registry
			.register(SecretInput.class, (context) -> new SecretInput(new ByteArrayInputStream(this.input), null))));
		Printed.by(this.app, "command=keygen");
	}

	@Test
	void aMapEntryThatOnlyLooksAlikeKeepsItsValue() {
		encrypt("site.tokens: {Foo: a, foo: b, Bar: c, bar: d, /a/b: e, '*': f, x.y: g}");
		set("site.tokens.foo", "1");
		set("site.tokens.ab", "2");
		set("site.tokens./", "3");
		set("site.tokens[/a/b]", "4");
		set("site.tokens[x.y]", "5");
		run("unset", "key=site.tokens.Bar");
		assertThat(site().tokens()).isEqualTo(
				Map.of("Foo", "a", "foo", "1", "bar", "d", "/a/b", "4", "*", "f", "ab", "2", "/", "3", "x.y", "5"));
	}

	@Test
	void aNewKeyGoesIntoItsOwnMapEntry() {
		encrypt("site:\n  servers:\n    /a: {port: 1}\n    a: {port: 2}\n    /b: {port: 3}\n  groups: {A: [x]}");
		set("site.servers./a.user-name", "first");
		set("site.servers./a.userName", "second");
		set("site.servers.b.port", "4");
		set("site.groups.a[0]", "y");
		Site site = site();
		assertThat(site.servers()).isEqualTo(Map.of("/a", new Server(1, "second"), "a", new Server(2, "none"), "/b",
				new Server(3, "none"), "b", new Server(4, "none")));
		assertThat(site.groups()).isEqualTo(Map.of("A", List.of("x"), "a", List.of("y")));
	}

	@Test
	void aDotenvFileKeepsAMapKeyAsGiven() {
		this.file = "s.env";
		encrypt("SITE_TOKENS_AB=old");
		set("site.tokens./a/b", "1");
		set("site.tokens.ab", "2");
		assertThat(site().tokens()).isEqualTo(Map.of("/a/b", "1", "ab", "2"));
		assertThat(set("site.tokens[a=b]", "3").err()).contains("a dotenv name cannot");
	}

	@ParameterizedTest
	@ValueSource(
			strings = { "site.limits./a/*", "site.limits./a.b", "site.servers./a.port", "site.servers./a.user-name" })
	void aWrongValueIsRefusedUnderAnyMapKey(String key) {
		encrypt("site.api-key: a");
		assertThat(set(key, "hunter2").exit()).isOne();
	}

	@ParameterizedTest
	@ValueSource(strings = { "site.apiKey: old\n---\nsite.api-key: new", "site: {<<: {apiKey: old}, api-key: new}" })
	void unsetAlsoRemovesWhatTheKeyOverridesInAnotherSpelling(String plain) {
		encrypt(plain);
		assertThat(run("unset", "key=site.api-key").exit()).isZero();
		assertThat(site().apiKey()).isEqualTo("none");
	}

	@Test
	void aKeyThatMayHoldItsValueDrawsAWarningAndIsNeverPrinted() {
		assertThat(encrypt("db: {password:hunter2}").err()).contains("never encrypted", "db.password:******");
		assertThat(run("unset", "key=db.password:hunter").err()).contains("has no value");
	}

	@Test
	void encryptNamesTheLineOfThePlainFile() {
		assertThat(encrypt("a: 1\n---\nspring.config.activate.on-profile: prod").err()).contains("line 3:");
	}

	@Test
	void encryptDoesNotTurnPartOfAWindowsPathIntoALineBreak() {
		this.file = "s.env";
		assertThat(encrypt("HOME_DIR=C:\\new").err()).contains("nothing was written", "line 1", "line break");
	}

	@Test
	void aLocationIsNotTakenForAFileName() {
		assertThat(Printed.by(this.app, "command=encrypt", "file=sops:s.yaml").err()).contains("only the file's path");
	}

	private Printed encrypt(String plain) {
		this.app.yaml("layered-config.layers: [\"sops:{dir}/" + this.file + "\"]").file(this.file, plain);
		return run("encrypt", "format=text");
	}

	private Printed set(String key, String value) {
		this.input = value.getBytes(StandardCharsets.UTF_8);
		return run("set", "key=" + key);
	}

	private Printed run(String command, String option) {
		Printed printed = Printed.by(this.app, "command=" + command, "file={dir}/" + this.file, option);
		assertThat(printed.out() + printed.err()).doesNotContain("hunter2");
		return printed;
	}

	private Site site() {
		return this.app.start().bean(Site.class);
	}

	@Strict
	@ConfigurationProperties("site")
	record Site(@DefaultValue Map<String, String> tokens, @DefaultValue Map<String, Integer> limits,
			@DefaultValue Map<String, Server> servers, @DefaultValue Map<String, List<String>> groups,
			@DefaultValue("none") String apiKey) {
	}

	record Server(@DefaultValue("80") int port, @DefaultValue("none") String userName) {

		Server {
			if (userName.startsWith("hunter")) {
				throw new IllegalArgumentException("not that user");
			}
		}

	}

}
