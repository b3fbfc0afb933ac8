package dev.layeredconfig.scenario;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;

import dev.layeredconfig.internal.command.SecretInput;
import dev.layeredconfig.internal.format.Outcomes;
import dev.layeredconfig.internal.sops.Fixtures;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * The commands keygen, set, unset and encrypt, held to a start that reads their files.
 */
class WritingSecretsTests {

	private static final String FILE = "file={dir}/secrets.enc.yaml";

	private static final String SECRET = "hunter2-${x}#{1} é";

	@RegisterExtension
	final App app = new App();

	private byte[] input = {};

	private String recipient;

	@BeforeEach
	void makeAnIdentity() {
		this.app.with(WrittenTypes.Shop.class)
			.env("HOME", "{dir}")
			.env("XDG_CONFIG_HOME", "{dir}/config")
			.env("APPDATA", "{dir}/config");
		layer("secrets.enc.yaml");
		this.app.customizers.add((application) -> application.addBootstrapRegistryInitializer((registry) -> registry
			.register(SecretInput.class, (context) -> new SecretInput(new ByteArrayInputStream(this.input), null))));
		this.recipient = run("command=keygen").out().strip();
	}

	@Test
	void aFirstSecretReachesTheRecordByteForByte() {
		Printed printed = set("shop.password", SECRET + "\n");
		assertThat(printed.out()).as(printed.err()).isEqualTo("Set shop.password in secrets.enc.yaml.\n");
		assertThat(printed.err()).contains(this.recipient);
		assertThat(contents()).doesNotContain("hunter2").contains(this.recipient);
		assertThat(shop().password().reveal()).isEqualTo(SECRET);
	}

	@Test
	void onlyOneFinalLineEndOfTextIsDropped() {
		set("shop.password", " " + SECRET + "\n\r\n");
		assertThat(shop().password().reveal()).isEqualTo(" " + SECRET + "\n");
		this.input = new byte[] { -1, 0, 1, 2, 3, 4, 5, 6, '\n' };
		assertThat(run("command=set", FILE, "key=shop.blob").exit()).isZero();
		assertThat(shop().blob().bytes()).isEqualTo(this.input);
	}

	@Test
	@EnabledOnOs({ OS.LINUX, OS.MAC })
	void keygenIsOwnerOnlyAndReplacesNothing() throws IOException {
		Path keys = this.app.dir.resolve("config/sops/age/keys.txt");
		String before = Files.readString(keys);
		assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(keys))).isEqualTo("rw-------");
		assertThat(run("command=keygen").out()).isEqualTo(this.recipient + "\n").startsWith("age1");
		assertThat(keys).hasContent(before);
		this.app.yaml("not: [yaml").file("other.txt", "mine");
		assertThat(refusal(run("command=keygen", "file={dir}/other.txt"))).contains("replaces no file");
		assertThat(run("command=keygen", "file={dir}/new.txt").err()).contains("SOPS_AGE_KEY_FILE=new.txt");
	}

	@ParameterizedTest
	@CsvSource({ "shop.password, hunter2, size", "shop.workers, hunter2, shop.workers", "shop.workers, 99, 64",
			"shop.pasword, hunter2-long, did you mean shop.password", "shop.password, hunter2-forbidden, not that one",
			"shop.token, hunter2, token", "mail.port, hunter2, mail.port", "count, hunter2, shop.spare",
			"layered-config.timeout, hunter2, cannot set", "shop.password, '', is empty" })
	void aValueThatTheApplicationWouldRefuseIsNeitherStoredNorPrinted(String key, String value, String reason) {
		this.app.with(WrittenTypes.Mail.class).yaml("""
				layered-config.layers: ["sops:{dir}/secrets.enc.yaml?secret=false"]
				shop.spare: ${count:1}
				""");
		assertThat(set("shop.password", SECRET).exit()).isZero();
		String before = contents();
		this.app.env("SHOP_WORKERS", "4");
		assertThat(refusal(set(key, value))).contains(reason);
		assertThat(contents()).isEqualTo(before);
	}

	@Test
	void otherProblemsAndUnreadLayersDoNotStandInTheWay() {
		this.app.yaml("""
				layered-config.layers: ["file:{dir}/absent.yaml", "mem:absent", "sops:{dir}/secrets.enc.yaml"]
				shop.workers: 500
				""");
		assertThat(refusal(set("shop.password", "hunter2"))).contains("shop.password").doesNotContain("shop.workers");
		assertThat(this.app.dir.resolve("secrets.enc.yaml")).doesNotExist();
		Printed printed = set("shop.password", SECRET);
		assertThat(printed.exit()).as(printed.err()).isZero();
		assertThat(printed.err()).contains("Still missing or not valid: shop.workers");
	}

	@Test
	void aRuleOfTheWholeObjectRefusesAValueToo() {
		this.app.with(WrittenTypes.Range.class);
		assertThat(refusal(set("range.low", "7"))).contains("low must be below high");
		assertThat(set("range.high", "9").exit()).isZero();
		assertThat(set("range.low", "7").exit()).isZero();
	}

	@Test
	void theFileIsOpenedWithTheApplicationsOwnKeySettings() {
		this.app.file("secrets.enc.yaml", Fixtures.text("basic.yaml"))
			.file("team.txt", Fixtures.text("keys.txt"))
			.yaml("""
					layered-config.layers: ["sops:{dir}/secrets.enc.yaml"]
					layered-config.sops.age-key-files: ${mem@key-file}
					""");
		this.app.store.put("key-file", this.app.expand("{dir}/team.txt"));
		assertThat(set("other.password", SECRET).exit()).isZero();
		assertThat(Outcomes.texts(Fixtures.decrypt("s.yaml", contents()))).containsEntry("other.password", SECRET);
	}

	@Test
	void aFileThatIsImportedNeedNotExistYet() {
		this.app.yaml("spring.config.import: sops:{dir}/secrets.enc.yaml?prefix=shop");
		assertThat(set("shop.password", SECRET).exit()).isZero();
		assertThat(shop().password().reveal()).isEqualTo(SECRET);
	}

	@Test
	void aLayersPrefixAndRenamesAreLeftOutOfTheFile() {
		layer("secrets.enc.yaml?prefix=shop&map.pw=password");
		set("shop.password", SECRET);
		set("shop.workers", "5");
		assertThat(contents()).startsWith("pw: ENC[").contains("\nworkers: ENC[");
		assertThat(shop().workers()).isEqualTo(5);
		assertThat(refusal(set("workers", "6"))).contains("shop.workers");
	}

	@Test
	void anotherSpellingInTheFileIsChangedAndRemovedInPlace() {
		this.app.file("secrets.enc.yaml",
				"shop.apiKey: hunter2\nshop:\n  api_key: hunter2\n  password: " + SECRET.replace("#", ""));
		assertThat(run("command=encrypt", FILE).err()).contains("placeholders", "shop.password");
		set("shop.api-key", "fresh");
		assertThat(contents()).contains("shop.apiKey:", "api_key:").doesNotContain("api-key");
		assertThat(shop().apiKey()).isEqualTo("fresh");
		assertThat(refusal(run("command=unset", FILE, "key=shop.api-kye"))).contains("did you mean");
		assertThat(run("command=unset", FILE, "key=shop.api-key").exit()).isZero();
		assertThat(shop().apiKey()).isEqualTo("none");
	}

	@Test
	void aDotenvFileTakesAKeyOrAVariable() throws IOException {
		layer("secrets.env");
		for (String key : List.of("shop.password", "shop.api-key", "SHOP_APIKEY")) {
			this.input = (SECRET + key).getBytes(StandardCharsets.UTF_8);
			assertThat(run("command=set", "file={dir}/secrets.env", "key=" + key).exit()).isZero();
		}
		assertThat(Files.readAllLines(this.app.dir.resolve("secrets.env"))).map((line) -> line.split("=")[0])
			.filteredOn((name) -> !name.startsWith("sops_"))
			.containsExactly("SHOP_PASSWORD", "SHOP_API_KEY");
		assertThat(shop().apiKey()).isEqualTo(SECRET + "SHOP_APIKEY");
		assertThat(refusal(run("command=set", "file={dir}/secrets.env", "key=SHOP_WORKERS"))).contains("shop.workers");
	}

	@Test
	void theSameValueChangesNothing() {
		set("shop.password", SECRET);
		String before = contents();
		assertThat(run("command=set", FILE, "key=shop.password", "format=json").json().get("changed").asBoolean())
			.isFalse();
		assertThat(contents()).isEqualTo(before);
	}

	@Test
	void aNewFileIsForTheMatchingRuleOrElseTheVariable() throws IOException {
		String other = run("command=keygen", "file={dir}/other.txt").out().strip();
		this.app.env("SOPS_AGE_RECIPIENTS", other).file(".sops.yaml", """
				creation_rules:
				  - path_regex: ^kms
				    age: %1$s
				    kms: arn:aws:kms:eu-west-1:1:key/1
				  - path_regex: ^secrets\\.enc
				    encrypted_regex: ^password$
				    mac_only_encrypted: true
				    key_groups: [{age: [%1$s, %2$s]}]
				""".formatted(this.recipient, other));
		set("shop.password", SECRET);
		assertThat(set("shop.workers", "5").err()).contains("leaves shop.workers unencrypted");
		assertThat(refusal(set("shop.blob", "hunter2"))).contains("it is a secret");
		assertThat(contents()).contains(this.recipient, other, "workers: \"5\"", "mac_only_encrypted: true");
		assertThat(shop().workers()).isEqualTo(5);
		assertThat(refusal(run("command=set", "file={dir}/kms.yaml", "key=a"))).contains("rule 1", "kms key",
				"with sops");
		assertThat(run("command=set", "file={dir}/else.yaml", "key=a").err()).contains("no age identity",
				"No active SOPS layer");
		assertThat(this.app.dir.resolve("else.yaml")).content().contains(other).doesNotContain(this.recipient);
		this.app.env("SOPS_AGE_RECIPIENTS", Files.readAllLines(this.app.dir.resolve("other.txt")).get(2));
		assertThat(refusal(run("command=set", "file={dir}/third.yaml", "key=a"))).contains("not an age recipient");
	}

	@Test
	void aFileThatCannotBeTrustedOrOpenedIsLeftAlone() {
		this.app.file("secrets.enc.yaml", "shop.workers: 4\nshop.spare: 4\n");
		assertThat(refusal(set("shop.password", SECRET))).contains("command=encrypt");
		run("command=encrypt", FILE);
		this.app.file("secrets.enc.yaml", contents().replaceFirst(".*\n", ""));
		assertThat(refusal(set("shop.password", SECRET))).contains("was edited after encryption");
		this.app.env("XDG_CONFIG_HOME", "{dir}/none").env("APPDATA", "{dir}/none");
		assertThat(refusal(set("shop.password", SECRET))).contains("no key opens it");
		assertThat(refusal(run("command=set", "file={dir}/new/s.yaml", "key=a"))).contains("command=keygen");
		assertThat(this.app.dir.resolve("new")).doesNotExist();
	}

	@Test
	void aValueInTheArgumentsOrAWrongOptionIsRefused() {
		assertThat(refusal(run("command=set", FILE, "key=shop.password=hunter2"))).contains("standard input");
		assertThat(refusal(run("command=set", FILE, "key=shop.password", "value=hunter2"))).contains("standard input");
		assertThat(refusal(run("command=set"))).contains("layered-config.file", "layered-config.key");
		assertThat(refusal(run("command=encrypt", "file=classpath:s.yaml"))).contains("src/main/resources");
		assertThat(refusal(run("command=encrypt", "file={dir}/s.ini"))).contains("YAML, JSON and dotenv");
		assertThat(refusal(run("command=encrypt", FILE))).contains("does not exist");
		assertThat(this.app.report("--layered-config.file=s.yaml")).contains("only applies to");
	}

	private void layer(String location) {
		this.app.yaml("layered-config.layers: [\"sops:{dir}/" + location + "\"]");
	}

	private Printed set(String key, String value) {
		this.input = value.getBytes(StandardCharsets.UTF_8);
		return run("command=set", FILE, "key=" + key);
	}

	private Printed run(String... options) {
		Printed printed = Printed.by(this.app, options);
		assertThat(printed.out() + printed.err()).doesNotContain("hunter2")
			.doesNotContainPattern("AGE-SECRET-KEY-1\\w");
		return printed;
	}

	private static String refusal(Printed printed) {
		assertThat(printed.exit()).as(printed.out() + printed.err()).isOne();
		assertThat(printed.out()).isEmpty();
		return printed.err();
	}

	private String contents() {
		return App.io(() -> Files.readString(this.app.dir.resolve("secrets.enc.yaml")));
	}

	private WrittenTypes.Shop shop() {
		return this.app.start().bean(WrittenTypes.Shop.class);
	}

}
