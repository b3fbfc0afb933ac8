package dev.layeredconfig.scenario;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;

import dev.layeredconfig.annotation.Strict;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** Watching covers what {@code spring.config.import} brings in. */
class ConfigTreeWatchTests {

	@RegisterExtension
	final App app = new App().with(Login.class);

	private void start(String location) {
		this.app.yaml("""
				layered-config.watch: { enabled: true, interval: 20ms, debounce: 100ms }
				spring.config.import: %s
				""".formatted(location)).start();
	}

	private void awaitUser(String user) {
		await().pollInterval(Duration.ofMillis(10))
			.atMost(Duration.ofSeconds(15))
			.untilAsserted(() -> assertThat(this.app.config().get(Login.class).user()).isEqualTo(user));
	}

	@Test
	void changedFileGivesAReload() {
		this.app.file("tree/login/user", "ann");
		start("configtree:{dir}/tree/");
		this.app.file("tree/login/user", "bobby");
		awaitUser("bobby");
	}

	@Test
	void addedAndDeletedFilesGiveAReload() {
		this.app.file("tree/login/realm", "shop");
		start("configtree:{dir}/tree/");
		this.app.file("tree/login/user", "ann");
		awaitUser("ann");
		App.io(() -> Files.deleteIfExists(this.app.dir.resolve("tree/login/user")));
		awaitUser("nobody");
	}

	@Test
	void optionalTreeThatAppearsGivesAReload() {
		start("optional:configtree:{dir}/tree/");
		this.app.file("tree/login.user", "ann");
		awaitUser("ann");
	}

	@Test
	void treeBehindAWildcardGivesAReload() {
		this.app.file("trees/first/login.user", "ann");
		start("configtree:{dir}/trees/*/");
		this.app.file("trees/first/login.user", "bobby");
		awaitUser("bobby");
	}

	@Test
	void kubernetesSwapGivesAReload() throws Exception {
		Path tree = this.app.dir.resolve("tree");
		this.app.file("tree/..one/login.user", "ann").file("tree/..two/login.user", "bob");
		Files.createSymbolicLink(tree.resolve("..data"), Path.of("..one"));
		Files.createSymbolicLink(tree.resolve("login.user"), Path.of("..data/login.user"));
		start("configtree:{dir}/tree/");
		Files.move(Files.createSymbolicLink(tree.resolve("..data_tmp"), Path.of("..two")), tree.resolve("..data"),
				StandardCopyOption.ATOMIC_MOVE);
		awaitUser("bob");
	}

	@Test
	void callOfReloadReadsTheTreeAgainAndRejectsJunk() {
		this.app.file("tree/login.attempts", "1").yaml("spring.config.import: configtree:{dir}/tree/").start();
		assertThat(this.app.file("tree/login.attempts", "2").config().reload().changedKeys())
			.containsExactly("login.attempts");
		assertThat(this.app.file("tree/login.attempts", "junk").config().reload().applied()).isFalse();
		assertThat(this.app.get("login.attempts")).isEqualTo("2");
	}

	@Strict
	@ConfigurationProperties("login")
	record Login(@DefaultValue("nobody") String user, @Nullable String realm, @DefaultValue("3") int attempts) {
	}

}
