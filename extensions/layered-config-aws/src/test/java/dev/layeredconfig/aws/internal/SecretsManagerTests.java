package dev.layeredconfig.aws.internal;

import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;

import dev.layeredconfig.Problem;
import dev.layeredconfig.Problem.Kind;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.env.Environment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

class SecretsManagerTests implements PrintsNoSecret {

	private static final String BATCH = "secretsmanager:BatchGetSecretValue";

	private static final String SINGLE = "secretsmanager:GetSecretValue";

	@RegisterExtension
	final App app = new App();

	private final FakeAws aws = this.app.aws;

	private final FakeSecrets secrets = new FakeSecrets(this.aws);

	private String[] references(int count, int distinct) {
		IntStream.range(0, distinct).forEach((i) -> this.secrets.put("s" + i, "value" + i));
		return IntStream.range(0, count)
			.mapToObj((i) -> "k" + i + "=${aws-sm@s" + (i % distinct) + "}")
			.toArray(String[]::new);
	}

	@Test
	void fiftySecretsTakeThreeRequestsThatOverlap() {
		CountDownLatch all = new CountDownLatch(3);
		this.aws.gate = (call) -> {
			all.countDown();
			if (!all.await(10, TimeUnit.SECONDS)) {
				throw new FakeAws.Refusal(400, "ExpiredTokenException", "the requests came one by one");
			}
			return null;
		};
		Environment environment = this.app.start(references(50, 50));
		IntStream.range(0, 50).forEach((i) -> assertThat(environment.getProperty("k" + i)).isEqualTo("value" + i));
		assertThat(this.aws.actions()).containsExactly(BATCH, BATCH, BATCH);
	}

	@Test
	void repeatedReferencesAreReadOnceAndNothingIsListed() {
		assertThat(this.app.start(references(50, 25)).getProperty("k49")).isEqualTo("value24");
		assertThat(this.aws.actions()).containsExactly(BATCH, BATCH);
		assertThat(this.aws.calls.stream().mapToInt((call) -> call.list("SecretIdList", 20).size()).sum())
			.isEqualTo(25);
	}

	@Test
	void deniedBatchFallsBackToSingleReadsAndIsNotTriedAgain() {
		this.aws.denied.add(BATCH);
		assertThat(this.app.start(references(5, 5)).getProperty("k4")).isEqualTo("value4");
		assertThat(this.app.config().reload().problems()).isEmpty();
		assertThat(this.aws.actions()).containsOnlyOnce(BATCH).filteredOn(SINGLE::equals).hasSize(10);
	}

	@Test
	void arnsReachTheirOwnRegionAndAccount() {
		String abroad = FakeSecrets.partialArn("us-east-2", FakeAws.ACCOUNT, "prod/db");
		String shared = FakeSecrets.partialArn(App.REGION, "999988887777", "prod/db");
		this.secrets.put("prod/db", "home");
		this.secrets.put(abroad, "abroad");
		this.secrets.put(shared, "shared");
		Environment environment = this.app.start("stage=prod", "a=${aws-sm@${stage}/db}",
				"b=${aws-sm@" + abroad + "-AbC123}", "c=${aws-sm@" + abroad + "}", "d=${aws-sm@" + shared + "}");
		assertThat(environment.resolvePlaceholders("${a} ${b} ${c} ${d}")).isEqualTo("home abroad abroad shared");
		assertThat(this.aws.calls).hasSize(3);
	}

	@Test
	void versionIsAStageOrAnId() {
		this.secrets.put("db", "one", "two", "three");
		Environment environment = this.app.start("a=${aws-sm@db}", "b=${aws-sm@db|version=AWSPREVIOUS}",
				"c=${aws-sm@db|version=" + FakeSecrets.versionId(1) + "}", "d=${aws-sm@db|version=stage:AWSCURRENT}");
		assertThat(environment.resolvePlaceholders("${a} ${b} ${c} ${d}")).isEqualTo("three two one three");
	}

	@Test
	void valuesArriveUnchanged() {
		String pem = "-----BEGIN KEY-----\r\nü${aws-sm@other}\n-----END KEY-----\n";
		byte[] binary = { 0, -1, -2, 10 };
		this.secrets.put("pem", pem);
		this.secrets.put("agent", "007");
		this.secrets.put("flag", "true");
		this.secrets.put("port", "5432");
		this.secrets.put("binary", binary);
		Environment environment = this.app.start("pem=${aws-sm@pem}", "agent=${aws-sm@agent}", "flag=${aws-sm@flag}",
				"port=${aws-sm@port}", "url=db://h:${aws-sm@port}/x", "binary=${aws-sm@binary}");
		assertThat(environment.getProperty("pem")).isEqualTo(pem);
		assertThat(environment.resolvePlaceholders("${agent} ${flag} ${url}")).isEqualTo("007 true db://h:5432/x");
		assertThat(environment.getProperty("port", Integer.class)).isEqualTo(5432);
		assertThat(Binder.get(environment).bind("binary", byte[].class).get()).isEqualTo(binary);
		assertThat(this.aws.actions()).containsExactly(BATCH);
	}

	@Test
	void jsonSecretServesFieldsAndLayers() {
		this.secrets.put("prod/db", "{\"password\":\"pw\",\"pool\":{\"hosts\":[\"a\",\"b\"]}}");
		this.secrets.put("prod/api-key", "plain");
		Environment environment = this.app.start("host=${aws-sm@prod/db#pool.hosts[1]}",
				"layered-config.layers=aws-sm:prod/db?prefix=db,aws-sm:prod/api-key");
		assertThat(environment.resolvePlaceholders("${host} ${db.password} ${db.pool.hosts[0]} ${api-key}"))
			.isEqualTo("b pw a plain");
	}

	@Test
	void fieldOfPlainTextIsAProblemThatDoesNotQuoteIt() {
		this.secrets.put("plain", "hush-text");
		assertThat(this.app.problems("a=${aws-sm@plain#password}")).singleElement().asString().doesNotContain("hush");
	}

	@Test
	void pathLayerPagesOnAndLeavesOutADeletedSecret() {
		IntStream.range(0, 120).forEach((i) -> this.secrets.put("shop/keys/k" + i, "v" + i));
		this.secrets.put("shop/old", "gone");
		this.secrets.put("shopping/other", "foreign");
		this.secrets.deleted.add("shop/old");
		Environment environment = this.app.start("layered-config.layers=aws-sm:shop/");
		assertThat(Binder.get(environment).bind("keys", Map.class).get()).hasSize(120);
		assertThat(environment.getProperty("keys.k119")).isEqualTo("v119");
		assertThat(environment.getProperty("old")).isNull();
	}

	@Test
	void failuresInsideABatchAreToldApartInOneReport() {
		this.secrets.put("good", "hush");
		this.secrets.deleted.add("old");
		this.secrets.forbidden.add("theirs");
		assertThat(this.app.problems("a=${aws-sm@good}", "b=${aws-sm@old}", "c=${aws-sm@theirs}", "d=${aws-sm@absent}"))
			.anySatisfy((problem) -> assertThat(problem.message())
				.contains("grant " + SINGLE + " to arn:aws:sts::111122223333:assumed-role/shop/i-1"))
			.extracting(Problem::key, Problem::kind)
			.containsExactlyInAnyOrder(tuple("b", Kind.DISABLED), tuple("c", Kind.DENIED), tuple("d", Kind.NOT_FOUND));
	}

	@Test
	void misspelledNameFailsAloneAndNotItsBatch() {
		this.secrets.put("good", "hush");
		this.app.failsWith(Kind.MALFORMED, "ValidationException", "a=${aws-sm@good}", "b=${aws-sm@no good}");
	}

	@Test
	void optionalForgivesWhatIsNotFound() {
		Environment environment = this.app.start("a=${aws-sm@absent|default=x}",
				"layered-config.layers=optional:aws-sm:nothing,optional:aws-sm:nowhere/");
		assertThat(environment.getProperty("a")).isEqualTo("x");
	}

	@Test
	void reloadSeesARotatedSecret() {
		this.secrets.put("db", "one");
		Environment environment = this.app.start("a=${aws-sm@db}");
		this.secrets.put("db", "one", "two");
		assertThat(this.app.config().reload().changedKeys()).containsExactly("a");
		assertThat(environment.getProperty("a")).isEqualTo("two");
	}

}
