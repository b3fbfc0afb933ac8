package dev.layeredconfig.scenario;

import java.time.Duration;
import java.util.List;
import java.util.Map;

import dev.layeredconfig.Secret;
import dev.layeredconfig.annotation.Strict;
import jakarta.validation.constraints.AssertTrue;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;

import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.ConfigurationPropertiesBinding;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.context.properties.bind.Name;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.core.convert.converter.Converter;
import org.springframework.core.env.Environment;
import org.springframework.util.Assert;
import org.springframework.validation.annotation.Validated;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

@ExtendWith(OutputCaptureExtension.class)
class ReportTests {

	@RegisterExtension
	final App app = new App();

	@Test
	void sixFaultsOverTwoRecordsAppearInOneStartBeforeAnyBean(CapturedOutput output) {
		this.app.with(Shop.class, Mail.class, Eager.class).yaml("""
				shop:
				  workers: 500
				  nmae: x
				  retries: 10a
				mail:
				  host: ${NOPE}
				""");
		assertThat(this.app.problems()).containsExactlyInAnyOrder("shop.name MISSING", "shop.workers INVALID",
				"shop.retries INVALID", "shop.nmae UNKNOWN_KEY", "mail.port MISSING", "mail.host UNRESOLVED");
		assertThat(output.getAll()).containsOnlyOnce("6 configuration problems")
			.contains("shop.workers: must be at most 64", "did you mean shop.name?", "${NOPE} is not set",
					"application.yml:6")
			.doesNotContain("\tat ", "eager bean");
	}

	@Test
	void valueLineNamesWhatItShadows() {
		this.app.with(Shop.class)
			.yaml("layered-config.env-prefix: ACME\nshop.name: x\nshop.workers: 16")
			.env("ACME_SHOP_WORKERS", "500")
			.env("ACME_SHOP_NAME", "");
		assertThat(this.app.report())
			.containsPattern("value   500, from ACME_SHOP_WORKERS \\(shadows 16 at .*application.yml:3\\)")
			.containsPattern("shop.name: required, but empty.*\n.*shadows x at");
	}

	@Test
	void loadingAndBindingProblemsComeTogetherWithoutFollowOnNoise() {
		this.app.with(Credentials.class, Mail.class)
			.yaml("layered-config.layers: sops:classpath:shop/secrets.enc.yaml\nmail.host: h");
		assertThat(this.app.problems()).containsExactly("sops:classpath:shop/secrets.enc.yaml NO_KEY",
				"mail.port MISSING");
	}

	@Test
	void absentNestedRecordIsCheckedAllTheSame() {
		assertThat(this.app.with(Outer.class).problems()).containsExactly("app.db.url MISSING");
	}

	@Test
	void keysOfAnotherRecordAreNotUnknown() {
		this.app.with(Timing.class, Inner.class).yaml("app.timout: 1s\napp.db.url: x");
		assertThat(this.app.report()).contains("1 configuration problem", "did you mean app.timeout?");
	}

	@Test
	void unknownKeysMayOnlyWarnAndPlainVariablesNeverFail(CapturedOutput output) {
		this.app.with(Timing.class)
			.yaml("app.other: 1")
			.env("APP_TIMOUT", "1s")
			.env("APP_HOME", "/x")
			.start("--layered-config.unknown-keys=warn");
		assertThat(output.getAll()).contains("app.other: unknown key", "did you mean app.timeout?")
			.doesNotContain("app.home");
	}

	@Test
	void unresolvedPlaceholdersSettingCoversEveryKey(CapturedOutput output) {
		this.app.yaml("spring.datasource.password: ${DB_PASSWORD}")
			.start("--layered-config.unresolved-placeholders=warn");
		assertThat(output.getAll()).contains("${DB_PASSWORD} is not set");
		assertThat(this.app.problems("--layered-config.unresolved-placeholders=fail"))
			.containsExactly("spring.datasource.password UNRESOLVED");
	}

	@Test
	void placeholderCycleIsShown() {
		this.app.with(Mail.class).yaml("mail.port: 1\nmail.host: ${a}\na: ${b}\nb: ${a}");
		assertThat(this.app.report()).contains("mail.host -> a -> b");
	}

	@Test
	void crossFieldRulesJoinTheReport() {
		this.app.with(Ranges.class)
			.yaml("r: { one: { low: 2, high: 1 }, two: { code: abc, confirmed: false }, many: [ { low: x, high: 1 }, { low: 5, high: 1 } ] }");
		assertThat(this.app.problems()).containsExactlyInAnyOrder("r.one INVALID", "r.two INVALID",
				"r.two.code INVALID", "r.many[0].low INVALID", "r.many[1] INVALID");
	}

	@Test
	void plainValidatedRecordsGetTheOneReportToo() {
		this.app.with(Plain.class).yaml("plain: { size: 99, count: x }");
		assertThat(this.app.problems()).containsExactlyInAnyOrder("plain.size INVALID", "plain.count INVALID");
	}

	@Test
	void brokenLazyRecordFailsNoStartThatPassedBefore() {
		this.app.with(Plain.class).yaml("plain.size: 99").start("--spring.main.lazy-initialization=true");
		assertThatThrownBy(() -> this.app.bean(Plain.class)).rootCause()
			.hasMessageContaining("plain.size: must be at most 9");
	}

	@Test
	void strictRecordsAreCheckedUnderLazyInitialization() {
		assertThat(this.app.with(Outer.class).problems("--spring.main.lazy-initialization=true"))
			.containsExactly("app.db.url MISSING");
	}

	@Test
	void loadingProblemsAreLoggedIfTheStartEndsBeforeTheCheck(CapturedOutput output) {
		this.app.yaml("layered-config.layers: file:{dir}/gone.yml");
		this.app.customizers.add((application) -> application
			.addInitializers((context) -> context.getEnvironment().getRequiredProperty("x")));
		assertThatIllegalStateException().isThrownBy(this.app::start);
		assertThat(output.getAll()).contains("gone.yml: ");
	}

	@Test
	void convertersNamesAndRelaxedKeysWorkAsInBoot() {
		this.app.with(Converted.class, Converters.class)
			.yaml("c: { for: x, POINT: '1/2', moreThings: { a: [ '3/4' ] } }")
			.start();
		assertThat(this.app.bean(Converted.class))
			.isEqualTo(new Converted("x", new Point(1, 2), Map.of("a", List.of(new Point(3, 4)))));
	}

	@Test
	void recordThatAPostProcessorNeedsIsBoundEarly() {
		this.app.with(Mail.class, EarlyUser.class).yaml("mail: { host: h, port: 1 }").start();
		assertThat(this.app.config().get(Mail.class)).isSameAs(this.app.bean(Mail.class))
			.isSameAs(this.app.bean(EarlyUser.class).mail());
	}

	@Test
	void misspeltVariableIsNamedWhenTheStartFailsForLackOfIt(CapturedOutput output) {
		this.app.with(Named.class).env("APP_NAMEE", "shop").failure();
		assertThat(output).contains("APP_NAMEE; did you mean app.name?");
	}

	@Strict
	@ConfigurationProperties("shop")
	record Shop(@NotBlank String name, @DefaultValue("8") @Max(64) int workers, @DefaultValue("1") int retries) {
	}

	@Strict
	@ConfigurationProperties("mail")
	record Mail(String host, int port) {
	}

	@Strict
	@ConfigurationProperties("shop.database")
	record Credentials(String username, Secret password) {
	}

	@Strict
	@ConfigurationProperties("app")
	record Outer(Db db) {
	}

	record Db(String url) {
	}

	@Strict
	@ConfigurationProperties("app")
	record Timing(@DefaultValue("1s") Duration timeout) {
	}

	@ConfigurationProperties("app.db")
	record Inner(String url) {
	}

	@Strict
	@ConfigurationProperties("r")
	record Ranges(Range one, Confirmed two, List<Range> many) {
	}

	record Range(int low, int high) {
		Range {
			Assert.isTrue(low <= high, "low must not exceed high");
		}
	}

	record Confirmed(@Pattern(regexp = "\\d+") String code, boolean confirmed) {
		@AssertTrue
		boolean isSound() {
			return this.confirmed;
		}
	}

	@Validated
	@ConfigurationProperties("plain")
	record Plain(@Max(9) int size, int count) {
	}

	@Strict
	@ConfigurationProperties("c")
	record Converted(@Name("for") String purpose, Point point, Map<String, List<Point>> moreThings) {
	}

	record Point(int x, int y) {
	}

	@ConfigurationPropertiesBinding
	static class Converters implements Converter<String, Point> {

		@Autowired
		Environment environment;

		@Override
		public Point convert(String text) {
			String[] parts = text.split(this.environment.getProperty("separator", "/"));
			return new Point(Integer.parseInt(parts[0]), Integer.parseInt(parts[1]));
		}

	}

	static class Eager {

		Eager() {
			System.out.println("eager bean");
		}

	}

	static class EarlyUser implements BeanPostProcessor {

		private final Mail mail;

		EarlyUser(Mail mail) {
			this.mail = mail;
		}

		Mail mail() {
			return this.mail;
		}

	}

	@Strict
	@ConfigurationProperties("app")
	record Named(String name) {
	}

}
