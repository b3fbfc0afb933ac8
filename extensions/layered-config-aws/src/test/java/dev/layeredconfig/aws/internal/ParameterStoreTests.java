package dev.layeredconfig.aws.internal;

import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

import dev.layeredconfig.Problem.Kind;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.env.Environment;

import static org.assertj.core.api.Assertions.assertThat;

class ParameterStoreTests implements PrintsNoSecret {

	private static final String PATH_LAYER = "layered-config.layers=aws-ssm:/app/";

	@RegisterExtension
	final App app = new App();

	private final FakeAws aws = this.app.aws;

	private final FakeParameters parameters = new FakeParameters(this.aws);

	private String[] references(int count) {
		IntStream.range(0, count).forEach((i) -> this.parameters.put("/app/p" + i, "SecureString", "value" + i));
		return IntStream.range(0, count)
			.mapToObj((i) -> "k" + i + "=${aws-ssm@/app/p" + i + "}")
			.toArray(String[]::new);
	}

	@Test
	void referencesAreDecryptedTenARequest() {
		Environment environment = this.app.start(references(25));
		IntStream.range(0, 25).forEach((i) -> assertThat(environment.getProperty("k" + i)).isEqualTo("value" + i));
		assertThat(this.aws.actions()).hasSize(3).containsOnly("ssm:GetParameters");
	}

	@Test
	void versionsLabelsAndArnsOfOneParameterAreKeptApart() {
		this.parameters.put("/app/db", "String", "one", "two", "three");
		Environment environment = this.app.start("a=${aws-ssm@/app/db}", "b=${aws-ssm@/app/db|version=2}",
				"c=${aws-ssm@/app/db:first}", "d=${aws-ssm@/app/db|version=9|default=none}",
				"e=${aws-ssm@arn:aws:ssm:us-east-2:111122223333:parameter/app/db}");
		assertThat(environment.resolvePlaceholders("${a} ${b} ${c} ${d} ${e}")).isEqualTo("three two one none three");
		assertThat(this.aws.calls).filteredOn((call) -> call.body().path("WithDecryption").asBoolean())
			.extracting(FakeAws.Call::region)
			.containsExactlyInAnyOrder(App.REGION, "us-east-2");
	}

	@Test
	void pathLayerPagesPastAnEmptyPageAndMapsNames() {
		references(23);
		this.parameters.put("/app/db/password", "SecureString", "pw");
		this.parameters.put("/app/hosts", "StringList", "a,b");
		this.parameters.put("/app/ports/0", "String", "80");
		this.parameters.put("/app/ports/1", "String", "443");
		this.parameters.put("/app/SHOP_NAME", "String", "acme");
		Environment environment = this.app.start(PATH_LAYER);
		assertThat(environment.resolvePlaceholders("${p22} ${db.password} ${shop.name}")).isEqualTo("value22 pw acme");
		assertThat(Binder.get(environment).bind("hosts", String[].class).get()).containsExactly("a", "b");
		assertThat(Binder.get(environment).bind("ports", int[].class).get()).containsExactly(80, 443);
		assertThat(this.aws.actions()).hasSize(4).containsOnly("ssm:GetParametersByPath");
	}

	@Test
	void noListIndexIsReadIntoAName() {
		this.parameters.put("/app/WORD_2_WORD", "String", "x");
		Environment environment = this.app.start(PATH_LAYER + "?prefix=app");
		assertThat(Binder.get(environment).bind("app", Bindable.mapOf(String.class, Object.class)).get())
			.isEqualTo(Map.of("word-2-word", "x"));
	}

	@Test
	void oneParameterCanHoldADocument() {
		this.parameters.put("/app/config", "String", "shop:\n  workers: 8\n");
		assertThat(this.app.start("layered-config.layers=aws-ssm:/app/config?format=yaml").getProperty("shop.workers"))
			.isEqualTo("8");
	}

	@Test
	void pathMayHoldDocuments() {
		this.parameters.put("/app/one", "String", "shop:\n  workers: 8\n");
		assertThat(this.app.start(PATH_LAYER + "?format=yaml").getProperty("shop.workers")).isEqualTo("8");
	}

	@Test
	void pathWithoutItsFinalSlashGetsAHint() {
		references(1);
		this.app.failsWith(Kind.NOT_FOUND, "must end with /", "layered-config.layers=aws-ssm:/app");
	}

	@Test
	void deniedBatchFallsBackToSingleReadsAndIsNotTriedAgain() {
		this.aws.denied.add("ssm:GetParameters");
		assertThat(this.app.start(references(3)).getProperty("k2")).isEqualTo("value2");
		assertThat(this.app.config().reload().problems()).isEmpty();
		assertThat(this.aws.actions()).containsOnlyOnce("ssm:GetParameters");
	}

	@Test
	void oneDeniedParameterIsTheOnlyProblem() {
		this.aws.denied.add("ssm:GetParameter");
		this.parameters.forbidden.add("/app/p1");
		this.app.failsWith(Kind.DENIED, "grant ssm:GetParameter", references(3));
	}

	@Test
	void optionalPathStillFailsWhenDenied() {
		this.aws.denied.add("ssm:GetParametersByPath");
		this.app.failsWith(Kind.DENIED, "grant ssm:GetParametersByPath",
				"layered-config.layers=optional:aws-ssm:/app/");
	}

	@Test
	void endlessPagesStopAtTheKeyLimit() {
		AtomicInteger page = new AtomicInteger();
		this.aws.operations.put("ssm:GetParametersByPath", (call) -> Map.of("NextToken", "t" + page.incrementAndGet(),
				"Parameters", List.of(Map.of("Name", "/app/p" + page, "Value", "hush"))));
		this.app.failsWith(Kind.LIMIT, "layered-config.limits.keys", PATH_LAYER, "layered-config.limits.keys=20");
	}

	@Test
	void endlessEmptyPagesStopWellBeforeTheDeadline() {
		AtomicInteger page = new AtomicInteger();
		this.aws.operations.put("ssm:GetParametersByPath", (call) -> Map.of("NextToken", "t" + page.incrementAndGet()));
		this.app.failsWith(Kind.LIMIT, "201 pages in a row are empty", PATH_LAYER);
	}

	@Test
	void pageThatFollowsItselfStopsAtOnce() {
		this.aws.operations.put("ssm:GetParametersByPath", (call) -> Map.of("NextToken", "same"));
		this.app.failsWith(Kind.MALFORMED, "never ends", PATH_LAYER);
	}

}
