package dev.layeredconfig.integration.modes;

import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.Live;
import dev.layeredconfig.annotation.Strict;
import dev.layeredconfig.autoconfigure.LayeredConfigAutoConfiguration;
import dev.layeredconfig.integration.BoxStore;
import dev.layeredconfig.integration.Http;
import dev.layeredconfig.integration.Site;
import dev.layeredconfig.integration.shop.Shop;
import jakarta.validation.constraints.Max;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tools.jackson.databind.JsonNode;

import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;

import static org.assertj.core.api.Assertions.assertThat;

/** Lazy beans, and applications of more than one context. */
class ContextTests {

	@RegisterExtension
	final Site site = new Site();

	@Test
	void lazyInitializationStillStopsOnARecordThatNothingUses() {
		this.site.yaml(Site.SOPS + "shop.workers: 500");
		assertThat(Site.problems(() -> this.site.startShop("--spring.main.lazy-initialization=true")))
			.containsExactly("shop.workers INVALID");
	}

	@Test
	void lazyBeanGetsTheStartUpRecordAndALiveOne() {
		this.site.yaml(Site.SOPS + "shop.workers: 3");
		ConfigurableApplicationContext context = this.site.startShop("--spring.main.lazy-initialization=true");
		this.site.yaml(Site.SOPS + "shop.workers: 4");
		assertThat(context.getBean(LayeredConfig.class).reload().applied()).isTrue();
		assertThat(context.getBeanFactory().containsSingleton("shopController")).isFalse();
		JsonNode shop = Http.of(context).json("/shop");
		assertThat(shop.get("injected").asInt()).isEqualTo(3);
		assertThat(shop.get("workers").asInt()).isEqualTo(4);
	}

	@Test
	void separateManagementPortSharesOneConfiguration() {
		String yaml = Site.SOPS + "shop.token: ${box@{dir}/token}\nmanagement.endpoint.env.show-values: always\n";
		this.site.file("token", "t0ken-text").yaml(yaml + "shop.workers: 3");
		ConfigurableApplicationContext context = this.site.startShop("--management.server.port=0",
				"--management.server.address=127.0.0.1");
		Http management = new Http(context.getEnvironment().getProperty("local.management.port", Integer.class));
		assertThat(management).isNotEqualTo(Http.of(context));
		assertThat(BoxStore.reads(this.site.dir.resolve("token"))).isOne();
		assertThat(management.json("/actuator/env").toString()).contains("shop.token").doesNotContain("t0ken-text");
		String before = management.fingerprint();

		this.site.yaml(yaml + "shop.workers: 4");
		assertThat(management.post("/actuator/refresh").body()).isEqualTo("[\"shop.workers\"]");
		assertThat(Http.of(context).workers()).isEqualTo(4);
		assertThat(management.fingerprint()).isNotEqualTo(before);
	}

	@Test
	void childContextReadsItsOwnRecordsAndItsParents() {
		this.site.yaml(Site.SOPS + "shop.workers: 3\ntill.count: 1");
		ConfigurableApplicationContext child = family();
		assertThat(child.getBean(Clerk.class).shop().get().database().password().reveal())
			.isEqualTo(Site.SOPS_PASSWORD);
		assertThat(child.getBean(Clerk.class).till().get().count()).isOne();
	}

	@Test
	void childContextReportsItsOwnRecords() {
		this.site.yaml(Site.SOPS + "till.count: 99");
		assertThat(Site.problems(this::family)).containsExactly("till.count INVALID");
	}

	@Test
	void eachContextOfAFamilyReloadsItsOwnRecords() {
		this.site.yaml(Site.SOPS + "shop.workers: 3\ntill.count: 1");
		ConfigurableApplicationContext child = family();
		Clerk clerk = child.getBean(Clerk.class);
		this.site.yaml(Site.SOPS + "shop.workers: 4\ntill.count: 2");
		assertThat(child.getBean(LayeredConfig.class).reload().problems()).isEmpty();
		assertThat(clerk.till().get().count()).isEqualTo(2);
		assertThat(child.getEnvironment().getProperty("till.count")).isEqualTo("2");
		assertThat(child.getParent().getBean(LayeredConfig.class).reload().problems()).isEmpty();
		assertThat(clerk.shop().get().workers()).isEqualTo(4);
	}

	@Test
	void keyRemovedFromAFileIsGoneFromAChildContext() {
		this.site.file("more.yml", "till.count: 2").yaml("""
				layered-config.sops.age-key-files: classpath:demo-age-key.txt
				layered-config.layers: [ "sops:classpath:secrets.enc.yaml", "file:{dir}/more.yml" ]
				till.count: 1
				""");
		ConfigurableApplicationContext child = family();
		assertThat(child.getBean(Till.class).count()).isEqualTo(2);
		this.site.file("more.yml", "");
		assertThat(child.getBean(LayeredConfig.class).reload().problems()).isEmpty();
		assertThat(child.getBean(Clerk.class).till().get().count()).isOne();
	}

	@Test
	void parentOutlivesItsChild() {
		String yaml = Site.SOPS + "shop.token: ${box@{dir}/token}\ntill.count: 1";
		this.site.file("token", "one").yaml(yaml);
		ConfigurableApplicationContext child = family();
		LayeredConfig parent = child.getParent().getBean(LayeredConfig.class);
		child.close();
		this.site.file("token", "two");
		assertThat(parent.reload().problems()).isEmpty();
		assertThat(parent.get(Shop.class).token().reveal()).isEqualTo("two");
	}

	private ConfigurableApplicationContext family() {
		SpringApplicationBuilder parent = this.site.builder(Parent.class).web(WebApplicationType.NONE);
		try {
			return this.site.start(parent.child(Child.class).web(WebApplicationType.NONE).registerShutdownHook(false));
		}
		finally {
			this.site.closeAfter(parent.context());
		}
	}

	@ImportAutoConfiguration(LayeredConfigAutoConfiguration.class)
	@EnableConfigurationProperties(Shop.class)
	static class Parent {

	}

	@EnableAutoConfiguration
	@EnableConfigurationProperties(Till.class)
	static class Child {

		@Bean
		Clerk clerk(Live<Shop> shop, Live<Till> till) {
			return new Clerk(shop, till);
		}

	}

	record Clerk(Live<Shop> shop, Live<Till> till) {
	}

	@Strict
	@ConfigurationProperties("till")
	record Till(@Max(9) int count) {
	}

}
