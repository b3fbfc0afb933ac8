package dev.layeredconfig.internal.sops;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.internal.format.FakeLoadContext;
import dev.layeredconfig.internal.format.SavedAs;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.SopsKeyUnwrapper;
import dev.layeredconfig.spi.SourceException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

import static dev.layeredconfig.internal.format.Outcomes.assertRefused;
import static dev.layeredconfig.internal.format.Outcomes.texts;
import static dev.layeredconfig.internal.sops.Fixtures.BASIC;
import static dev.layeredconfig.internal.sops.Fixtures.KEYS;
import static dev.layeredconfig.internal.sops.Fixtures.SOPS;
import static org.assertj.core.api.Assertions.assertThat;

class KeyDiscoveryTests {

	private static final String BESIDE_CLOUD_KEYS = "classpath:sops/beside-cloud-keys.yaml";

	private static final List<String> IDENTITIES = KEYS.lines().filter((line) -> line.startsWith("AGE-")).toList();

	private final FakeLoadContext context = new FakeLoadContext();

	@TempDir
	Path root;

	@ParameterizedTest
	@EnumSource
	void howTheKeyFileWasSavedChangesNothing(SavedAs way) throws IOException {
		Path file = Files.write(this.root.resolve("keys.txt"), way.bytes(KEYS));
		this.context.variables.put("SOPS_AGE_KEY_FILE", file.toString());
		assertOpens();
	}

	@ParameterizedTest
	@EnabledOnOs(OS.LINUX)
	@CsvSource({ "HOME, .config/sops/age", "XDG_CONFIG_HOME, sops/age" })
	void keysAreFoundInTheUsersConfigDirectory(String variable, String directory) throws IOException {
		Files.writeString(Files.createDirectories(this.root.resolve(directory)).resolve("keys.txt"), KEYS);
		this.context.variables.put(variable, this.root.toString());
		assertOpens();
	}

	@Test
	void severalIdentitiesMayShareALineButOneInACommentDoesNotCount() {
		this.context.variables.put("SOPS_AGE_KEY", IDENTITIES.get(1) + " " + IDENTITIES.get(0));
		assertOpens();
		this.context.variables.put("SOPS_AGE_KEY", "# " + IDENTITIES.get(0));
		assertRefused(Kind.NO_KEY, this::assertOpens).contains("no AGE-SECRET-KEY-1 identity was found");
	}

	@Test
	void aPlaceThatFailsDoesNotStopTheOthers() {
		this.context.settings.put("sops.age-key-files", this.root + ",absent.txt,classpath:sops/keys.txt");
		assertOpens();
	}

	@Test
	void withNoMatchingKeyTheRecipientsAndEveryPlaceAreNamed() {
		this.context.variables.put("SOPS_AGE_KEY", IDENTITIES.get(1) + "\n" + IDENTITIES.get(0).substring(0, 60));
		this.context.variables.put("SOPS_AGE_KEY_FILE", "absent.txt");
		assertRefused(Kind.NO_KEY, this::assertOpens)
			.contains("age1v9nm26m0q3kk5908vrgxm6psq4eawptalkrvjrc5uc9y4ly9wv0q2mrt3v", "does not fit",
					"an identity in SOPS_AGE_KEY is mistyped", "layered-config.sops.age-key-files (not set)",
					"SOPS_AGE_KEY_FILE=absent.txt (not found)", "sops/age/keys.txt (not found)")
			.doesNotContain("AGE-SECRET-KEY-1");
	}

	@Test
	void aKeyGivenInAPathsPlaceIsNotPrinted() {
		this.context.variables.put("SOPS_AGE_KEY_FILE", IDENTITIES.get(0));
		assertRefused(Kind.NO_KEY, this::assertOpens).contains("holds a key, where a file's path belongs")
			.doesNotContain(IDENTITIES.get(0));
	}

	@Test
	void aKeyKindWithoutItsModuleNamesTheDependency() {
		assertRefused(Kind.NO_KEY, () -> this.context.load(SOPS, "classpath:sops/pgp.env"))
			.contains("dev.layeredconfig:layered-config-pgp");
		assertRefused(Kind.NO_KEY, () -> this.context.load(SOPS, BESIDE_CLOUD_KEYS)).contains("layered-config-aws",
				"layered-config-gcp", "layered-config-azure", "layered-config-vault");
	}

	@Test
	void aServiceIsAskedOnlyWhenNoLocalKeyFitsAndItsRefusalKeepsItsKind() {
		DenyingKms kms = new DenyingKms(new ArrayList<>());
		SopsLayers layers = new SopsLayers(new SopsKeyUnwrapper[] { kms });
		assertThat(texts(Fixtures.withKeys().load(layers, BESIDE_CLOUD_KEYS))).containsValue("mixed-kinds");
		assertThat(kms.asked()).isEmpty();
		assertRefused(Kind.DENIED, () -> this.context.load(layers, BESIDE_CLOUD_KEYS)).contains(kms.asked().get(0),
				"grant kms:Decrypt");
	}

	private void assertOpens() {
		assertThat(texts(this.context.load(SOPS, BASIC))).containsValue("tulip-Harbor-41");
	}

	private record DenyingKms(List<String> asked) implements SopsKeyUnwrapper {

		@Override
		public String kind() {
			return "kms";
		}

		@Override
		public byte[] unwrap(WrappedKey key, LoadContext context) {
			this.asked.add(key.fields().get("arn"));
			throw new SourceException(Kind.DENIED, "denied; grant kms:Decrypt");
		}

	}

}
