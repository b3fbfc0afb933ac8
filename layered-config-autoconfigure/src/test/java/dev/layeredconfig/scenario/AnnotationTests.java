package dev.layeredconfig.scenario;

import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;

import dev.layeredconfig.Secret;
import dev.layeredconfig.Timeout;
import dev.layeredconfig.annotation.DefaultFrom;
import dev.layeredconfig.annotation.EnvName;
import dev.layeredconfig.annotation.MethodReference;
import dev.layeredconfig.annotation.OneOf;
import dev.layeredconfig.annotation.OnlyFrom;
import dev.layeredconfig.annotation.ParseWith;
import dev.layeredconfig.annotation.RenamedFrom;
import dev.layeredconfig.annotation.RequiredIf;
import dev.layeredconfig.annotation.Strict;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.core.convert.converter.Converter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

@ExtendWith(OutputCaptureExtension.class)
class AnnotationTests {

	@RegisterExtension
	final App app = new App();

	@Test
	void requiredIfFollowsItsSibling() {
		this.app.with(Tls.class).yaml("tls.enabled: false").start();
		assertThat(this.app.report("--tls.enabled=on")).contains("tls.key-store: required when tls.enabled is true");
	}

	@Test
	void oneOfLimitsValuesAndElements() {
		this.app.with(Choices.class).yaml("c: { currency: EUR, sizes: [1, 2] }").start();
		assertThat(this.app.problems("--c.currency=GBP", "--c.sizes=1,3")).containsExactly("c.currency INVALID",
				"c.sizes INVALID");
	}

	@Test
	void defaultFromReachesElementsAndFollowsOverrides() {
		this.app.with(Routes.class).yaml("shop.routes: { a: { url: x }, b: { url: y, timeout: 1s } }").start();
		assertThat(this.app.bean(Routes.class).routes()).containsOnly(entry("a", new Route("x", Duration.ofSeconds(5))),
				entry("b", new Route("y", Duration.ofSeconds(1))));
		assertThat(this.app.config().get(Routes.class, Map.of("shop.timeout", "7s")).routes().get("a").timeout())
			.hasSeconds(7);
		assertThat(this.app.config().explain("shop.routes.a.timeout").winner().value()).isEqualTo("5s");
		assertThat(this.app.problems("--shop.timeout=soon")).containsExactly("shop.timeout INVALID");
	}

	@Test
	void envNameAndOldKeysRankWithTheirSource(CapturedOutput output) {
		this.app.with(Moved.class)
			.yaml("shop: { threads: 3, db.url: yaml, pools: [ { width: 2 } ] }")
			.env("DATABASE_URL", "variable")
			.start();
		assertThat(this.app.bean(Moved.class)).isEqualTo(new Moved(3, new Link("variable"), List.of(new Pool(2))));
		assertThat(this.app.config().explain("shop.db.url").winner().origin()).isEqualTo("DATABASE_URL");
		this.app.config().reload();
		assertThat(output.getAll()).containsOnlyOnce("write shop.workers instead");
		assertThat(this.app.start("--shop.db.url=argument").bean(Moved.class).db().url()).isEqualTo("argument");
	}

	@Test
	void parsersAreTriedInOrder() {
		this.app.with(Sale.class).yaml("sale: { ends: 24.12.2026, closed: [ '2026-01-01', 2.1.2026 ] }").start();
		assertThat(this.app.bean(Sale.class)).isEqualTo(
				new Sale(LocalDate.of(2026, 12, 24), List.of(LocalDate.of(2026, 1, 1), LocalDate.of(2026, 1, 2))));
		assertThat(this.app.report("--sale.ends=soon")).contains("none of its parsers: IsoDate, GermanDate");
	}

	@Test
	void onlyFromFollowsReferencesToTheirEnd() {
		this.app.store.put("pw", "from-the-store");
		this.app.with(Guarded.class).yaml("g.password: ${other}\nother: ${mem@pw}").start();
		assertThat(App.brief(this.app.config().check(Guarded.class, Map.of("g.password", "x")).problems()))
			.containsExactly("g.password UNTRUSTED");
		assertThat(this.app.report("--other=typed-by-hand")).contains("may only come from sops or mem")
			.doesNotContain("typed-by-hand");
	}

	@Test
	void absentValuesBecomeEmptyOrNull() {
		assertThat(this.app.with(Lenient.class).start().bean(Lenient.class))
			.isEqualTo(new Lenient(null, Optional.empty(), List.of(), Map.of(), Optional.empty()));
		assertThat(this.app.start("--l.link.url=x").bean(Lenient.class).link()).contains(new Link("x"));
	}

	@Test
	void jsonTextFillsRecordsListsAndMaps() {
		this.app.store.put("link", "{\"url\":\"a${b}\"}");
		this.app.with(Lenient.class)
			.yaml("l: { link: '${mem@link}', tags: '[\"a,b\", \"c\"]', sizes: '{\"s\": 1}' }")
			.start();
		assertThat(this.app.bean(Lenient.class)).extracting(Lenient::link, Lenient::tags, Lenient::sizes)
			.containsExactly(Optional.of(new Link("a${b}")), List.of("a,b", "c"), Map.of("s", 1));
		assertThat(this.app.problems("--l.sizes={\"s\": \"x\"}")).containsExactly("l.sizes.s INVALID");
	}

	@Test
	void sealedInterfacesAreChosenByType() {
		this.app.with(Storage.class)
			.yaml("s: { main: { type: s3, bucket: b }, more: [ { type: local-disk, path: /x }, { type: nowhere } ] }")
			.start();
		assertThat(this.app.bean(Storage.class))
			.isEqualTo(new Storage(new S3("b"), List.of(new LocalDisk("/x"), new Nowhere())));
		assertThat(this.app.report("--s.main.type=tape"))
			.contains("s.main.type: must be one of s3, local-disk, nowhere");
		assertThat(this.app.problems("--s.main.type=local-disk")).containsExactly("s.main.path MISSING");
	}

	@Test
	void timeoutsClassesAndMethodsBind() {
		this.app.with(Code.class)
			.yaml("c: { read: infinite, kind: java.lang.Integer, slug: 'org.springframework.util.StringUtils#capitalize' }")
			.start();
		Code code = this.app.bean(Code.class);
		assertThat(code.read()).isEqualTo(Timeout.INFINITE);
		assertThat(code.write().duration()).contains(Duration.ofSeconds(2));
		assertThat(code.kind()).isEqualTo(Integer.class);
		assertThat(code.slug().apply("a")).isEqualTo("A");
		assertThat(this.app.problems("--c.read=-1s", "--c.kind=java.lang.String", "--c.slug=java.lang.System#exit",
				"--c.plain=org.springframework.util.StringUtils#capitalize"))
			.containsExactly("c.read INVALID", "c.kind INVALID", "c.slug INVALID", "c.plain INVALID");
	}

	@Strict
	@ConfigurationProperties("tls")
	record Tls(boolean enabled, @RequiredIf(field = "enabled", is = "true") String keyStore) {
	}

	@ConfigurationProperties("c")
	record Choices(@OneOf( {
			"EUR", "USD" }) String currency, @OneOf({ "1", "2" }) List<Integer> sizes){
	}

	@Strict
	@ConfigurationProperties("shop")
	record Routes(@DefaultValue("5s") Duration timeout, Map<String, Route> routes) {
	}

	record Route(String url, @DefaultFrom("shop.timeout") Duration timeout) {
	}

	@Strict
	@ConfigurationProperties("shop")
	record Moved(@RenamedFrom("shop.threads") int workers, Link db, List<Pool> pools) {
	}

	record Link(@EnvName("DATABASE_URL") String url) {
	}

	record Pool(@RenamedFrom("width") int size) {
	}

	@ConfigurationProperties("sale")
	record Sale(@ParseWith( {
			IsoDate.class, GermanDate.class }) LocalDate ends,
			@ParseWith({ IsoDate.class, GermanDate.class }) List<LocalDate> closed){
	}

	static class IsoDate implements Converter<String, LocalDate> {

		@Override
		public LocalDate convert(String text) {
			return LocalDate.parse(text);
		}

	}

	static class GermanDate implements Converter<String, LocalDate> {

		@Override
		public LocalDate convert(String text) {
			return LocalDate.parse(text, java.time.format.DateTimeFormatter.ofPattern("d.M.yyyy"));
		}

	}

	@ConfigurationProperties("g")
	record Guarded(@OnlyFrom( {
			"sops", "mem" }) Secret password){
	}

	@Strict
	@ConfigurationProperties("l")
	record Lenient(@Nullable String note, Optional<Integer> count, List<String> tags, Map<String, Integer> sizes,
			Optional<Link> link) {
	}

	@Strict
	@ConfigurationProperties("s")
	record Storage(Place main, List<Place> more) {
	}

	sealed interface Place permits S3, LocalDisk, Nowhere {

	}

	record S3(String bucket) implements Place {
	}

	record LocalDisk(String path) implements Place {
	}

	record Nowhere() implements Place {
	}

	@Strict
	@ConfigurationProperties("c")
	record Code(Timeout read, @DefaultValue("2s") Timeout write, Class<? extends Number> kind,
			@MethodReference UnaryOperator<String> slug, @Nullable UnaryOperator<String> plain) {
	}

}
