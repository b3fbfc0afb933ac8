package dev.layeredconfig.actuate;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;

import dev.layeredconfig.internal.reload.ReloadStatus;
import dev.layeredconfig.internal.settings.Settings;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.MapConfigurationPropertySource;
import org.springframework.core.env.Environment;

import static org.assertj.core.api.Assertions.assertThat;

class OperationsTests {

	@TempDir
	static Path dir;

	static Service service;

	@BeforeAll
	static void start() {
		service = Shop.in(dir).start(Shop.Application.class, "--management.endpoint.health.show-details=always");
	}

	@AfterAll
	static void stop() {
		service.close();
	}

	@AfterEach
	void restore() {
		reload(Shop.LIVE);
	}

	@Test
	void instanceThatRejectedAReloadStaysUpAndSaysSo() {
		reload("shop.workers: plenty");
		Service.Reply health = service.get("health/layeredConfig");
		assertThat(health.string("/status")).isEqualTo("UP");
		assertThat(health.string("/details/rejected")).isEqualTo("true");
		assertThat(health.string("/details/stale")).isEqualTo("true");
		assertThat(health.text()).contains("shop.workers: INVALID", "lastReload").doesNotContain("plenty");
		reload(Shop.LIVE);
		assertThat(service.get("health/layeredConfig").string("/details/stale")).isEqualTo("false");
	}

	@Test
	void changedFixedValueIsAPendingRestart() {
		reload("shop.currency: USD");
		assertThat(service.get("health/layeredConfig").string("/details/restartPending/0")).isEqualTo("shop.currency");
		assertThat(metric("restart.pending")).isEqualTo(1);
	}

	@Test
	void valuesAreStaleOnceThreePollsAndTheTimeoutHavePassed() {
		Settings polling = new Binder(new MapConfigurationPropertySource(Map.of("s.poll.interval", "60s")))
			.bindOrCreate("s", Settings.class);
		ReloadStatus status = new ReloadStatus(Instant.EPOCH, null, List.of(), 0, 0, Duration.ZERO);
		assertThat(Staleness.of(status, polling, Instant.ofEpochSecond(210))).isFalse();
		assertThat(Staleness.of(status, polling, Instant.ofEpochSecond(211))).isTrue();
	}

	@Test
	void metersCountReloadsByOutcome() {
		double applied = metric("reloads?tag=outcome:applied");
		double rejected = metric("reloads?tag=outcome:rejected");
		double revision = metric("revision");
		reload("shop.workers: 5");
		reload("shop.workers: 500");
		assertThat(metric("reloads?tag=outcome:applied")).isEqualTo(applied + 1);
		assertThat(metric("reloads?tag=outcome:rejected")).isEqualTo(rejected + 1);
		assertThat(metric("reload.duration")).isEqualTo(applied + rejected + 2);
		assertThat(metric("revision")).isEqualTo(revision + 1);
		assertThat(List.of(metric("problems"), metric("stale"))).containsOnly(1.0);
		assertThat(metric("age")).isNotNegative();
	}

	@Test
	void fingerprintFollowsTheValues() {
		String before = fingerprint();
		reload("shop.workers: 5");
		assertThat(fingerprint()).matches("[0-9a-f]{32}").isNotEqualTo(before);
		reload(Shop.LIVE);
		assertThat(fingerprint()).isEqualTo(before);
	}

	@Test
	void badRefreshChangesNothingAndTheNextGoodOneWorks() {
		String before = fingerprint();
		service.file("live.yml", "shop.name: Outlet\nshop.workers: 500");
		assertThat(service.post("refresh", Map.of()).status()).isEqualTo(500);
		assertThat(service.bean(Environment.class).getProperty("shop.name")).isEqualTo("Corner");
		assertThat(service.config().get(Shop.class)).isEqualTo(service.bean(Shop.class));
		assertThat(fingerprint()).isEqualTo(before);
		service.file("live.yml", "shop.workers: 5");
		assertThat(service.post("refresh", Map.of()).text()).isEqualTo("[\"shop.workers\"]");
		assertThat(service.config().get(Shop.class).workers()).isEqualTo(5);
	}

	private static void reload(String live) {
		service.file("live.yml", live).config().reload();
	}

	private static double metric(String name) {
		return Double.parseDouble(service.get("metrics/layered.config." + name).string("/measurements/0/value"));
	}

	private static String fingerprint() {
		return service.get("info").string("/layeredConfig/fingerprint");
	}

}
