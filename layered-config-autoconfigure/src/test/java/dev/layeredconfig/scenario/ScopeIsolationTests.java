package dev.layeredconfig.scenario;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

import dev.layeredconfig.ConfigScope;
import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.annotation.Strict;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.util.Assert;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

/** A record's constructor may change what it is given, so nothing given is shared. */
class ScopeIsolationTests {

	private static final Map<String, Object> OTHER_TENANT = Map.of("client.tenant", "other");

	private static final String YAML = """
			client:
			  tenant: %s
			  headers.accept: json
			  path: [ api ]
			  proxy.headers.via: edge
			""";

	@RegisterExtension
	final App app = new App().with(Client.class);

	private LayeredConfig config;

	@BeforeEach
	void start() {
		this.config = this.app.yaml(YAML.formatted("main")).start().config();
	}

	private static void assertIsFor(String tenant, Client client) {
		assertThat(client.headers()).containsExactly(entry("accept", "json"), entry("X-Tenant", tenant));
		assertThat(client.path()).containsExactly("api", tenant);
		assertThat(client.proxy().headers()).containsExactly(entry("via", "edge"), entry("X-Tenant", tenant));
	}

	private void assertSharedRecordsAreUntouched() {
		assertIsFor("main", this.app.bean(Client.class));
		assertIsFor("main", this.config.get(Client.class));
	}

	@Test
	void scopeSharesNothingMutableWithOtherThreads() {
		try (ConfigScope scope = this.config.override(OTHER_TENANT)) {
			assertIsFor("other", this.config.get(Client.class));
			assertIsFor("main",
					CompletableFuture
						.supplyAsync(() -> this.config.get(Client.class), (task) -> new Thread(task).start())
						.join());
		}
		assertSharedRecordsAreUntouched();
	}

	@Test
	void innerScopeSharesNothingMutableWithTheOuterOne() {
		try (ConfigScope outer = this.config.override(OTHER_TENANT)) {
			try (ConfigScope inner = this.config.override(Map.of("client.tenant", "inner"))) {
				assertIsFor("inner", this.config.get(Client.class));
			}
			assertIsFor("other", this.config.get(Client.class));
		}
	}

	@Test
	void explicitValuesShareNothingMutable() {
		Client first = this.config.get(Client.class, OTHER_TENANT);
		Client second = this.config.get(Client.class, Map.of("client.tenant", "second"));
		assertSharedRecordsAreUntouched();
		assertIsFor("other", first);
		assertIsFor("second", second);
	}

	@Test
	void refusedValuesLeaveTheSharedRecordsAlone() {
		Map<String, Object> refused = Map.of("client.tenant", "banned");
		assertThat(this.config.check(Client.class, refused).valid()).isFalse();
		assertThatThrownBy(() -> this.config.override(refused)).isInstanceOf(InvalidConfigException.class);
		assertSharedRecordsAreUntouched();
	}

	@Test
	void planLeavesTheSharedRecordsAlone() {
		assertThat(this.config.plan(OTHER_TENANT).problems()).isEmpty();
		assertSharedRecordsAreUntouched();
	}

	@Test
	void rejectedReloadLeavesTheSharedRecordsAlone() {
		assertThat(this.app.yaml(YAML.formatted("banned")).config().reload().applied()).isFalse();
		assertSharedRecordsAreUntouched();
	}

	@Test
	void reloadSharesNothingMutableWithTheInjectedRecord() {
		this.app.yaml(YAML.formatted("next")).config().reload();
		assertIsFor("main", this.app.bean(Client.class));
		assertIsFor("next", this.config.get(Client.class));
	}

	@Test
	void collectionsPassedAsValuesAreNotChanged() {
		Map<String, String> headers = new LinkedHashMap<>(Map.of("accept", "xml"));
		List<String> path = new ArrayList<>(List.of("v2"));
		Client client = this.config.get(Client.class, Map.of("client.headers", headers, "client.path", path));
		assertThat(client.path()).containsExactly("v2", "main");
		assertThat(headers).containsExactly(entry("accept", "xml"));
		assertThat(path).containsExactly("v2");
	}

	@ConfigurationProperties("client")
	@Strict
	record Client(String tenant, Map<String, String> headers, List<String> path, Proxy proxy) {

		Client {
			headers.put("X-Tenant", tenant);
			path.add(tenant);
			proxy.headers().put("X-Tenant", tenant);
			Assert.isTrue(!tenant.equals("banned"), "this tenant is banned");
		}

	}

	record Proxy(Map<String, String> headers) {
	}

}
