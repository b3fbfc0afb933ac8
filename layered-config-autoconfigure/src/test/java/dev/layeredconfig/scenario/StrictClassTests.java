package dev.layeredconfig.scenario;

import java.util.List;
import java.util.Map;

import dev.layeredconfig.Reload;
import dev.layeredconfig.Secret;
import dev.layeredconfig.annotation.EnvName;
import dev.layeredconfig.annotation.Fixed;
import dev.layeredconfig.annotation.OneOf;
import dev.layeredconfig.annotation.RenamedFrom;
import dev.layeredconfig.annotation.RequiredIf;
import dev.layeredconfig.annotation.Strict;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.Environment;
import org.springframework.util.Assert;

import static org.assertj.core.api.Assertions.assertThat;

/** {@code @Strict} and the other annotations on types that are not records. */
class StrictClassTests {

	@RegisterExtension
	final App app = new App();

	@Test
	void constructorBoundClassGetsTheOneReport() {
		this.app.with(Shop.class).yaml("shop: { workers: 500, currency: GBP, wrokers: 1, db.pool: 0 }");
		assertThat(this.app.problems()).containsExactlyInAnyOrder("shop.name MISSING", "shop.workers INVALID",
				"shop.currency INVALID", "shop.wrokers UNKNOWN_KEY", "shop.db.url MISSING", "shop.db.pool INVALID");
	}

	@Test
	void constraintOnAParameterCountsWhenAllElseIsValid() {
		this.app.with(Shop.class).yaml("shop: { name: a, workers: 500, db.url: u }");
		assertThat(this.app.report()).startsWith("1 configuration problem")
			.contains("shop.workers: must be at most 64");
		assertThat(this.app.start("--shop.workers=9").bean(Shop.class).workers).isEqualTo(9);
		assertThat(this.app.config().get(Shop.class)).isSameAs(this.app.bean(Shop.class));
	}

	@Test
	void javaBeanDemandsWhatHasNoInitializer() {
		assertThat(this.app.with(Mail.class).problems()).containsExactlyInAnyOrder("mail.host MISSING",
				"mail.port MISSING", "mail.login.password MISSING");
	}

	@Test
	void javaBeanKeepsItsInitializers() {
		Mail mail = this.app.with(Mail.class)
			.yaml("mail: { host: h, port: 25, login.password: p }")
			.start()
			.bean(Mail.class);
		assertThat(mail.tags).containsExactly("a");
		assertThat(mail.aliases).isEmpty();
		assertThat(mail.getLogin().user).isEqualTo("postmaster");
		assertThat(mail.getLogin().password.reveal()).isEqualTo("p");
		assertThat(this.app.config().explain("mail.tags").defaultValue()).isEqualTo("a");
	}

	@Test
	void annotationsReachTheBeanItself() {
		Mail mail = this.app.with(Mail.class)
			.env("SMTP_HOST", "from-variable")
			.yaml("mail: { smtp-port: 587, login: '{\"password\": \"p\"}' }")
			.start()
			.bean(Mail.class);
		assertThat(mail.host).isEqualTo("from-variable");
		assertThat(mail.port).isEqualTo(587);
		assertThat(mail.getLogin().password.reveal()).isEqualTo("p");
	}

	@Test
	void javaBeanJoinsTheReportBeforeAnyBean() {
		this.app.with(Mail.class, Shop.class, NeverMade.class).yaml("""
				mail: { host: h, port: 70000, secure: true, login.password: p, hots: x }
				shop: { name: a, db.url: u, workers: many }
				""");
		assertThat(this.app.problems()).containsExactlyInAnyOrder("mail.port INVALID", "mail.hots UNKNOWN_KEY",
				"mail.key-store MISSING", "shop.workers INVALID");
	}

	@Test
	void setterThatRefusesNamesItsKey() {
		assertThat(this.app.with(Mail.class).yaml("mail: { host: 'a b', port: 1, login.password: p }").report())
			.contains("mail.host: a host has no spaces", "application.yml:1");
	}

	@Test
	void fixedValueIsHeldInLiveAndInTheReboundBean() {
		this.app.with(Mail.class, SpringCloud.Rebinding.class)
			.yaml("mail: { host: old, port: 1, login.password: p }")
			.start();
		Reload reload = this.app.yaml("mail: { host: new, port: 2, login.password: p }").config().reload();
		assertThat(reload.needsRestart()).containsExactly("mail.host");
		assertThat(List.of(this.app.config().get(Mail.class), this.app.bean(Mail.class)))
			.extracting((mail) -> mail.host + ":" + mail.port)
			.containsOnly("old:2");
	}

	@Test
	void beanMethodsMayBeStrictAndShareAClass() {
		this.app.with(Pools.class).yaml("primary: { size: 0, sise: 1 }");
		assertThat(this.app.problems()).containsExactlyInAnyOrder("primary.url MISSING", "primary.size INVALID",
				"primary.sise UNKNOWN_KEY");
		assertThat(this.app.yaml("primary.url: p").start().context.getBean("replica", Pool.class).url)
			.isEqualTo("preset");
		assertThat(App.brief(this.app.config().plan(Map.of("replica.size", 0)).problems()))
			.containsExactly("replica.size INVALID");
	}

	@Test
	void whatABeanMethodLeavesUnsetIsDemandedOnceItHasRun() {
		assertThat(this.app.with(Sized.class).problems()).containsExactly("sized.url MISSING");
	}

	@Test
	void annotationThatCannotApplyIsAnError() {
		assertThat(this.app.with(Misplaced.class).report()).contains("@OneOf on " + Misplaced.class.getName()
				+ ".mode does nothing, because Boot binds no such property; add a setter");
	}

	@Test
	void fixedIsRefusedWhereNothingCanHoldIt() {
		assertThat(this.app.with(FixedPool.class).report()).contains("@Fixed cannot hold the values of");
	}

	@Test
	void strictRecordTakesAPlainClassAsItIs() {
		this.app.with(Holder.class).yaml("holder.pool: { size: 3, other: x }").start();
		assertThat(this.app.bean(Holder.class).pool().url).isNull();
	}

	@Strict
	@ConfigurationProperties("shop")
	static class Shop {

		final int workers;

		Shop(String name, @Max(64) @DefaultValue("8") int workers,
				@OneOf({ "EUR", "USD" }) @DefaultValue("EUR") String currency, Db db) {
			this.workers = workers;
		}

		static class Db {

			Db(String url, @Min(1) @DefaultValue("2") int pool) {
			}

		}

	}

	@Strict
	@ConfigurationProperties("mail")
	static class Mail {

		@Fixed
		@EnvName("SMTP_HOST")
		String host;

		@Max(65535)
		int port;

		boolean secure = false;

		@RequiredIf(field = "secure", is = "true")
		String keyStore;

		List<String> tags = List.of("a");

		List<String> aliases;

		private final Login login = new Login();

		void setHost(String host) {
			Assert.doesNotContain(host, " ", "a host has no spaces");
			this.host = host;
		}

		@RenamedFrom("smtp-port")
		void setPort(int port) {
			this.port = port;
		}

		void setSecure(boolean secure) {
			this.secure = secure;
		}

		void setKeyStore(String keyStore) {
			this.keyStore = keyStore;
		}

		void setTags(List<String> tags) {
			this.tags = tags;
		}

		void setAliases(List<String> aliases) {
			this.aliases = aliases;
		}

		Login getLogin() {
			return this.login;
		}

		static class Login {

			String user = "postmaster";

			Secret password;

			void setUser(String user) {
				this.user = user;
			}

			void setPassword(Secret password) {
				this.password = password;
			}

		}

	}

	static class Pool {

		String url;

		@Min(1)
		int size = 4;

		String getUrl() {
			return this.url;
		}

		void setUrl(String url) {
			this.url = url;
		}

		void setSize(int size) {
			this.size = size;
		}

	}

	static class Pools {

		@Bean
		@Strict
		@ConfigurationProperties("primary")
		Pool primary() {
			return new Pool();
		}

		@Bean
		@Strict
		@ConfigurationProperties("replica")
		Pool replica() {
			Pool pool = new Pool();
			pool.setUrl("preset");
			return pool;
		}

	}

	static class Sized {

		@Bean
		@Strict
		@ConfigurationProperties("sized")
		Pool pool() {
			Pool pool = new Pool();
			pool.setSize(2);
			return pool;
		}

	}

	static class FixedPool {

		@Bean
		@Fixed
		@ConfigurationProperties("fixed")
		Pool pool(Environment environment) {
			Pool pool = new Pool();
			pool.setUrl(environment.getProperty("url"));
			return pool;
		}

	}

	@ConfigurationProperties("misplaced")
	static class Misplaced {

		@OneOf("a")
		String mode;

	}

	@Strict
	@ConfigurationProperties("holder")
	record Holder(Pool pool) {
	}

	static class NeverMade {

		NeverMade() {
			throw new AssertionError("A bean was made before the report");
		}

	}

}
