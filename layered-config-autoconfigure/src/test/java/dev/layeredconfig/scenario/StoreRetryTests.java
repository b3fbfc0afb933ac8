package dev.layeredconfig.scenario;

import java.io.IOException;
import java.net.ConnectException;
import java.net.UnknownHostException;

import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.Secret;
import dev.layeredconfig.spi.SecretResult;
import dev.layeredconfig.spi.SourceException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

import static org.assertj.core.api.Assertions.assertThat;

class StoreRetryTests {

	@RegisterExtension
	final App app = new App();

	private final MemoryStore store = this.app.store;

	@Test
	void anOutageIsRetriedThroughTheDeadlineEvenIfTheServerThenRestarts() {
		this.store.secrets.put("s", () -> switch (this.store.reads.size()) {
			case 1, 2, 3, 4, 5 -> new SecretResult.Failed(Kind.UNREACHABLE, "HTTP 500");
			case 6 -> throw SourceException.unreachable("refused", new ConnectException());
			default -> new SecretResult.Found(Secret.of("back"), null);
		});
		assertThat(this.app.yaml("layered-config.timeout: 60s\na: ${mem@s}").start().get("a")).isEqualTo("back");
	}

	@Test
	void anAddressThatNeverConnectsIsGivenUpAfterSixAttempts() {
		this.store.secrets.put("s", () -> {
			throw SourceException.unreachable("no such host", new IOException(new UnknownHostException()));
		});
		assertThat(this.app.yaml("layered-config.timeout: 60s\na: ${mem@s}").report()).contains("no such host");
		assertThat(this.store.reads).hasSize(6);
	}

	@Test
	void aProxysRefusalIsNotRetried() {
		this.store.secrets.put("s", () -> {
			throw SourceException.unreachable("down", new IOException("Tunnel failed, got: 403"));
		});
		assertThat(this.app.yaml("a: ${mem@s}").report()).contains("the proxy refuses");
		assertThat(this.store.reads).hasSize(1);
	}

	@Test
	void aCheckedExceptionIsReportedByItsTypeAndNotRetried() {
		this.store.secrets.put("s", () -> throwUndeclared(new IOException("hunter2")));
		assertThat(this.app.yaml("a: ${mem@s}").report()).contains("failed with java.io.IOException")
			.doesNotContain("hunter2");
		assertThat(this.store.reads).hasSize(1);
	}

	@SuppressWarnings("unchecked")
	private static <E extends Exception> SecretResult throwUndeclared(Exception failure) throws E {
		throw (E) failure;
	}

}
