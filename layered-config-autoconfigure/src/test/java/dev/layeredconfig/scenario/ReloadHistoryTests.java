package dev.layeredconfig.scenario;

import java.util.HashMap;
import java.util.Map;

import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.annotation.Fixed;
import dev.layeredconfig.scenario.DormantRecordsTests.Child;
import dev.layeredconfig.scenario.DormantRecordsTests.Conversion;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

import org.springframework.boot.WebApplicationType;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.MapPropertySource;
import org.springframework.http.client.SimpleClientHttpRequestFactory;

import static dev.layeredconfig.scenario.WithAndWithoutTheLibrary.OPTED_IN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.catchThrowable;

/** A reload gives what a start would give, whatever has happened before it. */
class ReloadHistoryTests {

	@RegisterExtension
	final App app = new App().with(Shop.class);

	@Test
	void firstReloadFollowsACustomSourceThatChangedInPlace() {
		Map<String, Object> table = new HashMap<>(Map.of("shop.workers", "1"));
		this.app.customizers.add((application) -> application.addInitializers(
				(context) -> context.getEnvironment().getPropertySources().addFirst(new TablePropertySource(table))));
		this.app.start();
		table.put("shop.workers", "2");
		this.app.config().reload();
		assertThat(this.app.config().get(Shop.class).workers()).isEqualTo(2);
	}

	@Test
	void randomValueBehindAPlaceholderIsNotDrawnAgain() {
		String yaml = "instance: ${random.uuid}\nshop.name: shop-${instance}\n";
		String name = this.app.yaml(yaml).start().bean(Shop.class).name();
		this.app.yaml(yaml + "shop.workers: 2").config().reload();
		assertThat(this.app.config().get(Shop.class).name()).isEqualTo(name);
	}

	@Test
	void importsChangeOrderAfterARejectedReloadAndAnOverride() {
		this.app.file("a.yml", "shop.name: a").file("b.yml", "shop.name: b");
		LayeredConfig config = this.app.yaml("spring.config.import: file:{dir}/a.yml,file:{dir}/b.yml")
			.start()
			.config();
		this.app.yaml("spring.config.import: file:{dir}/b.yml,file:{dir}/a.yml\nshop.workers: junk");
		assertThat(config.reload().applied()).isFalse();
		config.apply(config.plan(Map.of("shop.workers", 1)));
		assertThat(config.reload().applied()).isTrue();
		assertThat(this.app.get("shop.name")).isEqualTo("a");
	}

	@Test
	void nestedFixedValueGoesWithItsVariant() {
		this.app.with(Backup.class).yaml("backup.target: { type: ftp, server.url: a }").start();
		this.app.yaml("backup.target: { type: http, server.url: b }").config().reload();
		assertThat(this.app.config().get(Backup.class).target()).isEqualTo(new Http(new Server("b")));
	}

	@Test
	void reloadAgreesWithAStartOnOverloadedSettersWithoutAGetter() {
		this.app.with(Client.class).yaml("client.read-timeout: 1000").start();
		boolean applied = this.app.yaml("client.read-timeout: 5s").config().reload().applied();
		boolean starts = catchThrowable(this.app::start) == null;
		assertThat(applied).isEqualTo(starts);
	}

	@Test
	void recordOfAClosedChildDoesNotBlockAReload() {
		this.app.yaml("till.price: 3c").start();
		child(Child.class, Conversion.class).close();
		assertThat(this.app.config().reload().problems()).isEmpty();
	}

	@Test
	void childStartsBesideASiblingWithItsOwnConverter() {
		this.app.yaml("till.price: 3c").start(OPTED_IN);
		try (ConfigurableApplicationContext sibling = child(Child.class, Conversion.class)) {
			assertThatNoException().isThrownBy(() -> child(SourcesOfOthersRefreshTests.Child.class).close());
		}
	}

	private ConfigurableApplicationContext child(Class<?>... sources) {
		return new SpringApplicationBuilder(sources).web(WebApplicationType.NONE)
			.parent(this.app.context)
			.environment(this.app.context.getEnvironment())
			.run();
	}

	@ConfigurationProperties("shop")
	record Shop(String name, Integer workers) {
	}

	@ConfigurationProperties("backup")
	record Backup(Target target) {
	}

	sealed interface Target permits Ftp, Http {

	}

	record Ftp(Server server) implements Target {
	}

	record Http(Server server) implements Target {
	}

	record Server(@Fixed String url) {
	}

	static class TablePropertySource extends MapPropertySource {

		TablePropertySource(Map<String, Object> rows) {
			super("table", rows);
		}

	}

	static class Client {

		@Bean
		@ConfigurationProperties("client")
		SimpleClientHttpRequestFactory requestFactory() {
			return new SimpleClientHttpRequestFactory();
		}

	}

}
