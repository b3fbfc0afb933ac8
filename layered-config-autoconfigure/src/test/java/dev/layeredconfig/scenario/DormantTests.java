package dev.layeredconfig.scenario;

import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;

import dev.layeredconfig.ConfigScope;
import dev.layeredconfig.Live;
import dev.layeredconfig.Problem;
import jakarta.validation.constraints.Max;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.ConfigurationPropertiesBinding;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.context.annotation.Bean;
import org.springframework.core.convert.converter.Converter;
import org.springframework.validation.annotation.Validated;

import static dev.layeredconfig.scenario.WithAndWithoutTheLibrary.DISABLED;
import static dev.layeredconfig.scenario.WithAndWithoutTheLibrary.DORMANT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

/**
 * In an application that has not opted in, Boot binds alone until something needs the
 * library.
 */
class DormantTests {

	private static final String LAZY = "--spring.main.lazy-initialization=true";

	/** How often the application's constructors, setters and converters have run. */
	private static final AtomicInteger CALLS = new AtomicInteger();

	@RegisterExtension
	final App app = new App();

	@WithAndWithoutTheLibrary
	void brokenLazyRecordFailsOnlyWhenItIsUsed(String mode) {
		this.app.with(Shop.class).start(mode, LAZY, "--shop.workers=500");
		assertThatThrownBy(() -> this.app.bean(Shop.class)).rootCause().hasMessageContaining("shop.workers");
	}

	@WithAndWithoutTheLibrary
	void lazyRecordThatNobodyUsesIsNeverConstructed(String mode) {
		this.app.with(Counted.class);
		assertThat(callsDuringStart(mode, LAZY, "--counted.name=a")).isZero();
	}

	@Test
	void recordIsConstructedAsOftenAsInBoot() {
		this.app.with(Counted.class).yaml("counted: { name: a, parts: { x: { size: 1 }, y: { size: 2 } } }");
		assertThat(callsDuringStart(DORMANT)).isEqualTo(callsDuringStart(DISABLED)).isEqualTo(3);
	}

	@Test
	void settersConstructorsAndConvertersRunAsOftenAsInBootWithEveryAutoConfiguration() {
		this.app.with(Everything.class, Counted.class, CountedBean.class, Priced.class)
			.yaml("counted.name: a\nbean.name: b\npriced.price: 3 EUR");
		assertThat(callsDuringStart(DORMANT)).isEqualTo(callsDuringStart(DISABLED)).isPositive();
	}

	@Test
	void recordIsConstructedAsOftenAsInBootWhenALaterSourceChangesIt() {
		this.app.with(SafeToAddSourcesTests.AddsSource.class, UsesCounted.class).yaml("counted.name: ${db.url:none}");
		int inBoot = callsDuringStart(DISABLED);
		assertThat(callsDuringStart(DORMANT)).isEqualTo(inBoot).isOne();
		assertThat(this.app.bean(Counted.class).name()).isEqualTo("added");
	}

	@Test
	void injectedLiveGivesTheRecordAndFollowsAReload() {
		this.app.with(Shop.class, Orders.class).yaml("shop.workers: 2").start();
		Live<Shop> shop = this.app.bean(Orders.class).shop();
		assertThat(shop.get()).isEqualTo(new Shop(2));
		assertThat(this.app.yaml("shop.workers: 3").config().reload().changedKeys()).containsExactly("shop.workers");
		assertThat(shop.get()).isEqualTo(new Shop(3));
	}

	@Test
	void liveWorksInTheConstructorOfABean() {
		this.app.with(Shop.class, Workers.class).start("--shop.workers=2");
		assertThat(this.app.bean(Workers.class).count).isEqualTo(2);
	}

	@Test
	void firstGetGivesTheStartUpValuesAlthoughTheFileHasChangedSince() {
		this.app.with(Shop.class).yaml("shop.workers: 2").start().yaml("shop.workers: 3");
		assertThat(this.app.config().get(Shop.class)).isEqualTo(new Shop(2));
	}

	@Test
	void firstReloadNamesWhatChangedSinceTheStart() {
		this.app.with(Shop.class).yaml("shop.workers: 2\nother: 1").start().yaml("shop.workers: 3\nother: 1");
		assertThat(this.app.config().reload().changedKeys()).containsExactly("shop.workers");
		assertThat(this.app.config().get(Shop.class)).isEqualTo(new Shop(3));
	}

	@Test
	void firstReloadIsRejectedWhenItBreaksARecord() {
		this.app.with(Shop.class).yaml("shop.workers: 2").start().yaml("shop.workers: 500");
		assertThat(App.brief(this.app.config().reload().problems())).containsExactly("shop.workers INVALID");
		assertThat(this.app.get("shop.workers")).isEqualTo("2");
		assertThat(this.app.config().get(Shop.class)).isEqualTo(new Shop(2));
	}

	@Test
	void firstScopeIsSeenByTheEnvironment() {
		this.app.with(Shop.class).start("--shop.workers=2");
		ConfigScope scope = this.app.config().override(Map.of("shop.workers", "3"));
		try (scope) {
			assertThat(this.app.get("shop.workers")).isEqualTo("3");
			assertThat(this.app.config().get(Shop.class)).isEqualTo(new Shop(3));
		}
		assertThat(this.app.get("shop.workers")).isEqualTo("2");
	}

	@Test
	void firstExplanationNamesTheFile() {
		this.app.with(Shop.class).yaml("shop.workers: 2").start();
		assertThat(this.app.config().explain("shop.workers").toString()).contains("application.yml");
	}

	@Test
	void brokenLazyRecordDoesNotKeepAnotherFromBeingRead() {
		this.app.with(Shop.class, Mail.class).start(LAZY, "--shop.workers=500", "--mail.port=25");
		assertThat(this.app.config().get(Mail.class)).isEqualTo(new Mail(25));
		assertThatThrownBy(() -> this.app.config().get(Shop.class)).hasStackTraceContaining("shop.workers");
	}

	@Test
	void twoBrokenRecordsGiveOneReportWithBothKeys() {
		this.app.with(Shop.class, Mail.class).yaml("shop.workers: 500\nmail.port: abc");
		assertThat(this.app.failure().problems()).extracting(Problem::key)
			.containsExactlyInAnyOrder("shop.workers", "mail.port");
	}

	private int callsDuringStart(String... args) {
		CALLS.set(0);
		this.app.start(args);
		return CALLS.get();
	}

	@Validated
	@ConfigurationProperties("shop")
	record Shop(@DefaultValue("8") @Max(64) int workers) {
	}

	@ConfigurationProperties("mail")
	record Mail(int port) {
	}

	@ConfigurationProperties("counted")
	record Counted(String name, Map<String, Part> parts) {

		Counted {
			CALLS.incrementAndGet();
		}

	}

	record Part(int size) {

		Part {
			CALLS.incrementAndGet();
		}

	}

	@ConfigurationProperties("bean")
	static class CountedBean {

		CountedBean() {
			CALLS.incrementAndGet();
		}

		public void setName(String name) {
			CALLS.incrementAndGet();
		}

	}

	@ConfigurationProperties("priced")
	record Priced(Money price) {
	}

	record Money(String amount, String currency) {
	}

	static class MoneyConverter implements Converter<String, Money> {

		@Override
		public Money convert(String text) {
			CALLS.incrementAndGet();
			return new Money(text.split(" ")[0], text.split(" ")[1]);
		}

	}

	@EnableAutoConfiguration
	static class Everything {

		@Bean
		@ConfigurationPropertiesBinding
		static MoneyConverter moneyConverter() {
			return new MoneyConverter();
		}

	}

	@EnableConfigurationProperties(Counted.class)
	record UsesCounted(SafeToAddSourcesTests.AddsSource first, Counted counted) {
	}

	record Orders(Live<Shop> shop) {
	}

	static class Workers {

		final int count;

		Workers(Live<Shop> shop) {
			this.count = shop.get().workers();
		}

	}

}
