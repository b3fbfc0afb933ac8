package dev.layeredconfig.internal.sops.write;

import java.io.File;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.internal.format.FakeLoadContext;
import dev.layeredconfig.internal.format.Outcomes;
import dev.layeredconfig.internal.sops.EncryptionRule;
import dev.layeredconfig.internal.sops.Fixtures;
import dev.layeredconfig.internal.sops.SopsDecryptor;
import dev.layeredconfig.internal.sops.SopsFile;
import dev.layeredconfig.internal.sops.SopsFormat;
import dev.layeredconfig.internal.sops.recipients.AgeKeys;
import dev.layeredconfig.internal.sops.recipients.CreationRule;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

class NewSopsFilesTests {

	static boolean ageIsInstalled() {
		return Stream.of(System.getenv("PATH").split(File.pathSeparator))
			.anyMatch((directory) -> Files.isExecutable(Path.of(directory, "age")));
	}

	@ParameterizedTest
	@ValueSource(strings = { "s.yaml", "s.json", "s.env" })
	@EnabledIf(value = "ageIsInstalled", disabledReason = "the age program is not installed")
	void ageOpensTheDataKeyOfANewFileWithANewIdentity(String name, @TempDir Path dir) throws Exception {
		Path identity = Files.write(dir.resolve("keys.txt"), AgeKeys.newIdentityFile().bytes());
		String recipient = new String(output(new byte[0], "age-keygen", "-y", identity.toString()),
				StandardCharsets.UTF_8)
			.strip();
		assertThat(identity).content().contains("# public key: " + recipient + "\n");
		SopsFormat format = SopsFormat.of(name, null);
		CreationRule rule = new CreationRule(List.of(WrittenFiles.RECIPIENT, recipient), "",
				EncryptionRule.of(Map.of()), false);
		byte[] bytes = new NewSopsFiles(name, format, rule, FakeLoadContext.LIMITS).empty()
			.with("password", WrittenFiles.bytes("hunter2"))
			.bytes();
		SopsFile file = SopsFile.parse(name, format, bytes, FakeLoadContext.LIMITS);
		String armored = file.metadata().groups().get(0).get(1).fields().get("enc");
		byte[] dataKey = output(WrittenFiles.bytes(armored), "age", "--decrypt", "--identity", identity.toString());
		assertThat(dataKey).hasSize(32);
		assertThat(Outcomes.texts(SopsDecryptor.withKey(file, dataKey))).isEqualTo(Map.of("password", "hunter2"));
	}

	private static byte[] output(byte[] input, String... command) throws Exception {
		Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
		try (OutputStream stream = process.getOutputStream()) {
			stream.write(input);
		}
		byte[] output = process.getInputStream().readAllBytes();
		assertThat(process.waitFor()).as(() -> new String(output, StandardCharsets.UTF_8)).isZero();
		return output;
	}

	@Test
	void yamlKeepsItsValuesAsWrittenAndHidesItsComments() {
		OpenSopsFile file = WrittenFiles.encrypt("s.yaml", """
				# top hunter2
				base: &base
				  pin: 007 # beside hunter2
				  port: 80
				  # below hunter2
				copy:
				  <<: *base
				  on: true
				list:
				# in a list hunter2
				- "🙂 # no comment"
				- ratio: 0.5
				  version: 1.10
				text: | # header hunter2
				  # no comment
				none:
				open_unencrypted: [1, 0x10, 2024-03-01] # visible
				""");
		assertThat(WrittenFiles.shape(file)).isEqualTo("""
				#<comment>
				base:
				    pin: <str> #<comment>
				    port: <int>
				    #<comment>
				copy:
				    !!merge <<:
				        pin: <str> #<comment>
				        port: <int>
				        #<comment>
				    "on": <bool>
				#<comment>
				list:
				    - <str>
				    - ratio: <float>
				      version: <str>
				text: <str> #<comment>
				none: null
				#<comment>
				open_unencrypted:
				    - 1
				    - "0x10"
				    - "2024-03-01"
				""");
		assertThat(WrittenFiles.read("s.yaml", file.bytes())).contains(entry("copy.pin", "007"),
				entry("list[0]", "🙂 # no comment"), entry("list[1].version", "1.10"), entry("text", "# no comment\n"));
	}

	@Test
	void jsonAndDotenvKeepTheirLayout() {
		assertThat(WrittenFiles
			.shape(WrittenFiles.encrypt("s.json", "{ \"a\": [1, \"x\\\"\", null, \"\"], \"b\": true }")))
			.isEqualTo("{ \"a\": [\"<int>\", \"<str>\", null, \"\"], \"b\": \"<bool>\"");
		assertThat(WrittenFiles.shape(WrittenFiles.encrypt(".env", "# c\r\nA=1\r\n\r\nB=\r\nC_unencrypted=x")))
			.isEqualTo("#<comment>\nA=<str>\n\nB=\nC_unencrypted=x\n");
	}

	@Test
	void eachKindOfRuleDecidesWhatIsEncrypted() {
		byte[] plain = WrittenFiles.bytes("# mark\n# more\na: {x: 1}\nb: 2\n");
		assertThat(WrittenFiles.shape(WrittenFiles.create("s.yaml", Map.of("encrypted_regex", "^a$")).encrypt(plain)))
			.isEqualTo("# mark\n# more\na:\n    x: <int>\nb: 2\n");
		assertThat(WrittenFiles
			.shape(WrittenFiles.create("s.yaml", Map.of("encrypted_comment_regex", "mark")).encrypt(plain)))
			.isEqualTo("# mark\n#<comment>\na:\n    x: <int>\nb: 2\n");
		assertThat(WrittenFiles
			.shape(WrittenFiles.create("s.yaml", Map.of("unencrypted_comment_regex", "mark")).encrypt(plain)))
			.isEqualTo("# mark\n# more\na:\n    x: 1\nb: <int>\n");
		Outcomes
			.assertRefused(Kind.UNSUPPORTED,
					() -> WrittenFiles.create("s.yaml", Map.of("encrypted_regex", "^a$"))
						.encrypt(WrittenFiles.bytes("a:\n  # hunter2\n  - 1\n")))
			.contains("line 2");
	}

	@ParameterizedTest
	@ValueSource(strings = { "A=\"hunter2\"", "export A=hunter2", "A=hunter2 # old", "A = hunter2", "A=hunter2 " })
	void dotenvSyntaxThatSopsWouldKeepInTheValueIsRefused(String line) {
		Outcomes.assertRefused(Kind.INVALID, () -> WrittenFiles.encrypt(".env", "B=1\n" + line + "\n"))
			.contains("line 2");
	}

	@Test
	void aFileIsNotEncryptedTwice() {
		Outcomes.assertRefused(Kind.CONFLICT, () -> WrittenFiles.encrypt("s.yaml", Fixtures.text("basic.yaml")))
			.contains("encrypted already");
		Outcomes.assertRefused(Kind.CONFLICT, () -> WrittenFiles.encrypt("s.yaml", "a: 1\nsops: hunter2\n"))
			.contains("line 2");
		Outcomes.assertRefused(Kind.INVALID, () -> WrittenFiles.encrypt("s.yaml", "# hunter2\n")).contains("no keys");
	}

}
