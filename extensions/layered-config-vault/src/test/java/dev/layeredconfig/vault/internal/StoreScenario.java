package dev.layeredconfig.vault.internal;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

import dev.layeredconfig.Secret;
import dev.layeredconfig.spi.Lease;
import dev.layeredconfig.spi.Limits;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.SecretName;
import dev.layeredconfig.spi.SecretResult;
import dev.layeredconfig.vault.VaultTokenSupplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.extension.ExtendWith;

import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.MapConfigurationPropertySource;
import org.springframework.boot.convert.ApplicationConversionService;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * The store without an application, so that a test decides when a lease is renewed or
 * revoked.
 */
@ExtendWith(OutputCaptureExtension.class)
abstract class StoreScenario {

	final FakeVault vault = new FakeVault(null);

	final Vault store = new Vault();

	final Map<String, String> settings = new HashMap<>(Map.of("address", this.vault.url(), "token", "hush-token"));

	final List<String> notices = new ArrayList<>();

	VaultTokenSupplier supplier;

	@AfterEach
	void stop(CapturedOutput output) {
		this.store.close();
		this.vault.close();
		assertThat(output + " " + this.notices).doesNotContain("hush");
	}

	void useAppRole() {
		this.settings.remove("token");
		this.settings.putAll(Map.of("app-role.role-id", "hush-role", "app-role.secret-id", "hush-id"));
	}

	/** Reads a secret in a load of its own. */
	Read read(String path) {
		SecretName name = new SecretName(path, null);
		OneLoad load = new OneLoad();
		return new Read((SecretResult.Found) this.store.fetch(List.of(name), load).get(name), load.lease);
	}

	Lease lease() {
		return read("database/creds/shop").lease();
	}

	record Read(SecretResult.Found found, Lease lease) {
	}

	private final class OneLoad implements LoadContext {

		private final Instant deadline = Instant.now().plusSeconds(30);

		private Lease lease;

		@Override
		public <T> T settings(String name, Class<T> type) {
			ApplicationConversionService conversion = new ApplicationConversionService();
			conversion.addConverter(String.class, Secret.class, Secret::of);
			return new Binder(List.of(new MapConfigurationPropertySource(StoreScenario.this.settings)), null,
					conversion)
				.bindOrCreate("", type);
		}

		@Override
		public Map<String, String> variables() {
			return Map.of();
		}

		@Override
		public <T> T registered(Class<T> type) {
			return type.cast(StoreScenario.this.supplier);
		}

		@Override
		public byte[] read(String target) {
			throw new UnsupportedOperationException();
		}

		@Override
		public void watch(Path path) {
			throw new UnsupportedOperationException();
		}

		@Override
		public ClassLoader classLoader() {
			return getClass().getClassLoader();
		}

		@Override
		public Limits limits() {
			return new Limits(1 << 20, 100, 10);
		}

		@Override
		public Duration remaining() {
			return Duration.between(Instant.now(), this.deadline);
		}

		@Override
		public <T> T retry(Supplier<T> call) {
			return call.get();
		}

		@Override
		public boolean offline() {
			return false;
		}

		@Override
		public void notice(String message) {
			StoreScenario.this.notices.add(message);
		}

		@Override
		public void lease(SecretName name, Lease lease) {
			this.lease = lease;
		}

	}

}
