package dev.layeredconfig.scenario;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Collections;
import java.util.Map;
import java.util.Set;

import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.Plan;
import dev.layeredconfig.Reload;
import dev.layeredconfig.Secret;
import dev.layeredconfig.annotation.Fixed;
import dev.layeredconfig.annotation.Strict;
import jakarta.validation.constraints.Max;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

import static org.assertj.core.api.Assertions.assertThat;

@ExtendWith(OutputCaptureExtension.class)
class OverrideTests {

	private static final String FILE = "--layered-config.overrides.file={dir}/state/overrides.properties";

	@RegisterExtension
	final App app = new App().with(Shop.class);

	private Reload apply(Map<String, ?> desired) {
		return this.app.config().apply(this.app.config().plan(desired));
	}

	private Shop shop() {
		return this.app.config().get(Shop.class);
	}

	@Test
	void planShowsChangesAndChangesNothing() {
		Plan plan = this.app.yaml("shop.region: eu")
			.start()
			.config()
			.plan(Map.of("shop.workers", 4, "shop.region", "us", "shop.pin", "987654"));
		assertThat(plan.problems()).isEmpty();
		assertThat(plan.changes()).containsExactly(new Plan.Change("shop.pin", null, "******", false),
				new Plan.Change("shop.region", "eu", "us", true), new Plan.Change("shop.workers", "8", "4", false));
		assertThat(shop().workers()).isEqualTo(8);
	}

	@Test
	void appliedOverridesOutrankArgumentsSurviveReloadsAndAreRemovedByNull(CapturedOutput output) {
		this.app.start("--shop.workers=2");
		assertThat(apply(Map.of("shop.workers", 4, "shop.pin", "987654")).changedKeys()).containsExactly("shop.pin",
				"shop.workers");
		this.app.config().reload();
		assertThat(shop().workers() + this.app.get("shop.workers")).isEqualTo("44");
		assertThat(this.app.config().explain("shop.workers").winner().layer()).isEqualTo("overrides");
		apply(Collections.singletonMap("shop.WORKERS", null));
		assertThat(shop().workers() + this.app.get("shop.workers")).isEqualTo("22");
		assertThat(output.getAll()).contains("shop.workers from 2 to 4", "shop.pin from (unset) to ******")
			.doesNotContain("987654");
	}

	@Test
	void applyIsIdempotentAndRefusesStaleOrFaultyPlans() {
		LayeredConfig config = this.app.start().config();
		Plan first = config.plan(Map.of("shop.workers", 4));
		Plan second = config.plan(Map.of("shop.workers", 5));
		config.reload();
		assertThat(config.apply(first).changedKeys()).containsExactly("shop.workers");
		assertThat(config.apply(first)).extracting(Reload::applied, Reload::changedKeys)
			.containsExactly(true, Set.of());
		assertThat(App.brief(config.apply(second).problems())).containsExactly("overrides CONFLICT");
		assertThat(App.brief(apply(Map.of("shop.name", "x", "shop.workers", 99, "shop.nmae", "x")).problems()))
			.containsExactly("shop.nmae UNKNOWN_KEY", "shop.workers INVALID");
		assertThat(shop()).extracting(Shop::workers, Shop::name).containsExactly(4, null);
	}

	@Test
	void fileKeepsOverridesAcrossRestartsForItsOwnerOnly() throws IOException {
		String odd = " ${a} \\ \u00e9\u201c\u0000\n<<<<<<< x ";
		this.app.start(FILE);
		assertThat(apply(Map.of("shop.name", odd, "shop.region", "us")).needsRestart()).containsExactly("shop.region");
		assertThat(shop().region()).isNull();
		Path file = this.app.dir.resolve("state/overrides.properties");
		assertThat(Files.getPosixFilePermissions(file)).isEqualTo(PosixFilePermissions.fromString("rw-------"));
		assertThat(this.app.start(FILE).bean(Shop.class)).extracting(Shop::name, Shop::region)
			.containsExactly(odd, "us");
	}

	@Test
	void fileRefusesSecrets() {
		this.app.start(FILE);
		assertThat(App.brief(apply(Map.of("shop.pin", "1", "shop.name", "pg://me:pw@host")).problems()))
			.containsExactly("shop.name UNTRUSTED", "shop.pin UNTRUSTED");
		assertThat(this.app.dir.resolve("state")).doesNotExist();
	}

	@Test
	void fileThatCannotBeWrittenChangesNothing() {
		this.app.start(FILE).file("state", "a file in the directory's place");
		assertThat(apply(Map.of("shop.workers", 4)).problems()).singleElement()
			.asString()
			.contains("cannot be written");
		assertThat(shop().workers()).isEqualTo(8);
	}

	@Test
	void staleOverrideSaysHowToStartWithoutIt() {
		this.app.file("state/overrides.properties", "shop.workers=99\n")
			.yaml("layered-config.overrides.file: {dir}/state/overrides.properties");
		assertThat(this.app.report()).contains("must be at most 64", "--layered-config.overrides.file=");
		assertThat(this.app.start("--layered-config.overrides.file=").bean(Shop.class).workers()).isEqualTo(8);
	}

	@Strict
	@ConfigurationProperties("shop")
	record Shop(@Nullable String name, @DefaultValue("8") @Max(64) int workers, @Fixed @Nullable String region,
			@Nullable Secret pin) {
	}

}
