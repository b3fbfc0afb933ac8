package dev.layeredconfig.vault.internal;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.Problem;
import dev.layeredconfig.vault.VaultTokenSupplier;
import org.assertj.core.util.Throwables;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.core.env.Environment;
import org.springframework.core.env.StandardEnvironment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

/**
 * An application whose only variables lead to the stand-in. Every secret here starts with
 * "hush", and no test may print one.
 */
@ExtendWith(OutputCaptureExtension.class)
abstract class VaultScenario {

	static final String REFERENCE = "a=${vault@secret/shop#password}";

	static final String OPTIONAL = "layered-config.layers=optional:vault:secret/shop";

	static final String ROLE_ID = "layered-config.vault.app-role.role-id=hush-role";

	static final String SECRET_ID = "layered-config.vault.app-role.secret-id=hush-id";

	final FakeVault vault = new FakeVault(null);

	final Map<String, Object> variables = new HashMap<>();

	@TempDir
	Path home;

	ConfigurableApplicationContext context;

	VaultTokenSupplier supplier;

	@BeforeEach
	void setVariables() {
		this.variables
			.putAll(Map.of("HOME", this.home.toString(), "VAULT_ADDR", this.vault.url(), "VAULT_TOKEN", "hush-token"));
	}

	@AfterEach
	void stop(CapturedOutput output) {
		if (this.context != null) {
			this.context.close();
		}
		this.vault.close();
		assertThat(output).doesNotContain("hush");
	}

	Environment start(String... settings) {
		Map<String, Object> system = this.variables;
		this.context = new SpringApplicationBuilder(Shop.class).environment(new StandardEnvironment() {
			@Override
			public Map<String, Object> getSystemEnvironment() {
				return system;
			}
		})
			.properties("logging.level.dev.layeredconfig=TRACE", "spring.main.banner-mode=off")
			.properties(settings)
			.addBootstrapRegistryInitializer(
					(registry) -> registry.register(VaultTokenSupplier.class, (unused) -> this.supplier))
			.registerShutdownHook(false)
			.run();
		return this.context.getEnvironment();
	}

	List<Problem> problems(String... settings) {
		Throwable refusal = catchThrowable(() -> start(settings));
		assertThat(refusal).isNotNull().extracting(Throwables::getStackTrace).asString().doesNotContain("hush");
		return ((InvalidConfigException) NestedExceptionUtils.getMostSpecificCause(refusal)).problems();
	}

	void refused(Problem.Kind kind, String words, String... settings) {
		List<Problem> problems = problems(settings);
		assertThat(problems.toString()).contains(words).doesNotContain("hush");
		assertThat(problems).extracting(Problem::kind).containsOnly(kind);
	}

	void reload() {
		assertThat(this.context.getBean(LayeredConfig.class).reload().problems()).isEmpty();
	}

	/** Stores secrets, and gives settings that refer to them in turn. */
	String[] references(int count, int distinct, String... more) {
		IntStream.range(0, distinct)
			.forEach((i) -> this.vault.secrets.put("secret/s" + i, List.of("{\"v\":" + i + "}")));
		return Stream
			.concat(IntStream.range(0, count).mapToObj((i) -> "k" + i + "=${vault@secret/s" + (i % distinct) + "#v}"),
					Stream.of(more))
			.toArray(String[]::new);
	}

	@EnableAutoConfiguration
	static class Shop {

	}

}
