package dev.layeredconfig.scenario;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;

import dev.layeredconfig.Explanation;
import dev.layeredconfig.Problem;
import dev.layeredconfig.Secret;
import dev.layeredconfig.spi.SecretResult;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

import static org.assertj.core.api.Assertions.assertThat;

@ExtendWith(OutputCaptureExtension.class)
class ReferenceTests {

	@RegisterExtension
	final App app = new App();

	private final MemoryStore store = this.app.store;

	@Test
	void colonsAndNestedPlaceholdersBelongToTheKey() {
		this.store.put("arn:aws:sm:prod/db", "right").put("a#b|c}", "escaped");
		this.app.yaml("stage: prod\na: ${mem@arn:aws:sm:${stage}/db}\nb: ${mem@a\\#b\\|c\\}}").start();
		assertThat(this.app.get("a") + this.app.get("b")).isEqualTo("rightescaped");
		assertThat(this.app.report("--stage=test")).contains("for a default, write |default=");
	}

	@Test
	void fieldsAndStepsApply() {
		this.store.put("doc", "{\"db\":{\"port\":5432},\"hosts\":[\"h\"]}")
			.put("b", " aGk= \n")
			.put("x", "6869")
			.put("v|version=3", "old");
		this.app.env("HOME_TOWN", "Ulm")
			.file("f.json", "{\"k\":\"file\"}")
			.yaml("""
					layered-config.sops.age-key-files: classpath:shop/demo-age-key.txt
					all: ${mem@doc#db.port} ${mem@doc#hosts[0]} ${mem@b|trim|base64} ${mem@x|hex} ${mem@v|version=3} ${mem@gone|default=d:e}
					local: ${env@HOME_TOWN} ${file@{dir}/f.json#k} ${sops@classpath:shop/secrets.enc.yaml#shop.database.username}
					unset: ${mem@gone|optional}
					""")
			.start();
		assertThat(this.app.get("all")).isEqualTo("5432 h hi hi old d:e");
		assertThat(this.app.get("local")).isEqualTo("Ulm file shop_app");
		assertThat(this.app.context.getEnvironment().containsProperty("unset")).isFalse();
		assertThat(this.app.config().explain("local").steps()).extracting(Explanation.Step::expression)
			.contains("${env@HOME_TOWN}");
	}

	@ParameterizedTest
	@ValueSource(strings = { "007", "true", "-----BEGIN X-----\nabc\n-----END X-----\n" })
	void plainSecretsStayAsTheyAreAndHaveNoFields(String secret) {
		this.store.put("s", secret);
		assertThat(this.app.yaml("a: ${mem@s}").start().get("a")).isEqualTo(secret);
		assertThat(this.app.report("--b=${mem@s#field}")).contains("has no fields").doesNotContain(secret);
	}

	@Test
	void numericSecretServesAsIntStringAndPartOfAUrl() {
		this.store.put("port", "5432");
		this.app.with(Ports.class)
			.yaml("p: { number: '${mem@port}', text: '${mem@port}', url: 'pg://db:${mem@port}/x' }")
			.start();
		assertThat(this.app.bean(Ports.class)).isEqualTo(new Ports(5432, "5432", URI.create("pg://db:5432/x")));
	}

	@Test
	void eachSecretIsReadOnceAndAllAtOnce() {
		CountDownLatch together = new CountDownLatch(25);
		StringBuilder yaml = new StringBuilder();
		for (int i = 0; i < 50; i++) {
			yaml.append("k%d: ${mem@s%d}%n".formatted(i, i % 25));
			this.store.secrets.put("s" + i, () -> {
				together.countDown();
				return new SecretResult.Found(
						Secret.of(String.valueOf(App.io(() -> together.await(20, TimeUnit.SECONDS)))), null);
			});
		}
		this.app.with(Ports.class).yaml(yaml.toString()).start();
		assertThat(IntStream.range(0, 50).mapToObj((i) -> this.app.get("k" + i))).containsOnly("true");
		assertThat(this.store.reads).hasSize(25);
	}

	@Test
	void shadowedReferenceIsNotFetched() {
		this.app.yaml("a: ${mem@a}\nb: ${set:${mem@b}}\nset: here\nlist: [ '${mem@c}', '${mem@d}' ]")
			.env("A", "laptop")
			.start("--list=x");
		assertThat(this.app.get("a") + this.app.get("b")).isEqualTo("laptophere");
		assertThat(this.store.reads).isEmpty();
	}

	@Test
	void failuresAreToldApartAndDefaultsForgiveOnlyNotFound() {
		this.store.fail("d", Problem.Kind.DENIED)
			.fail("x", Problem.Kind.DISABLED)
			.fail("t", Problem.Kind.THROTTLED)
			.fail("u", Problem.Kind.UNREACHABLE);
		this.app.yaml("""
				layered-config.timeout: 700ms
				a: ${mem@d|default=1}
				b: ${mem@x|optional}
				c: ${mem@t}
				d: ${mem@u}
				e: ${mem@gone}
				f: ${vault@x}
				g: ${typo@x}
				""");
		assertThat(this.app.problems()).containsExactlyInAnyOrder("a DENIED", "b DISABLED", "c THROTTLED",
				"d UNREACHABLE", "e NOT_FOUND", "f UNSUPPORTED", "g UNSUPPORTED");
	}

	@Test
	void throttlingIsRetried() {
		this.store.secrets.put("s",
				() -> (this.store.reads.size() < 3) ? new SecretResult.Failed(Problem.Kind.THROTTLED, "slow down")
						: new SecretResult.Found(Secret.of("third"), null));
		assertThat(this.app.yaml("a: ${mem@s}").start().get("a")).isEqualTo("third");
	}

	@Test
	void storeThatNeverAnswersIsNamedWhileWaitingAndCutOff(CapturedOutput output) {
		this.store.secrets.put("s", () -> App.io(() -> new SynchronousQueue<SecretResult>().take()));
		this.app.yaml("layered-config: { timeout: 2500ms, layers: 'optional:mem:s' }");
		assertThat(this.app.report()).contains("raise layered-config.timeout");
		assertThat(output.getAll()).contains("Still waiting for");
	}

	@Test
	void locationMayUseAnEarlierLayerOrAReference(CapturedOutput output) {
		this.store.put("which", "second").put("first", "{\"a\":1}").put("second", "{\"b\":2}");
		this.app.file("n.yml", "name: first")
			.yaml("layered-config.layers: [ 'file:{dir}/n.yml', 'mem:${name}', 'mem:${mem@which}' ]")
			.start();
		assertThat(this.app.get("a") + this.app.get("b")).isEqualTo("12");
		assertThat(output.getAll()).containsPattern("Layers, lowest first: .*mem:first \\(1 key, \\d+ ms\\)")
			.doesNotContain("mem:second");
	}

	@Test
	void cycleOfReferencesIsShown() {
		this.app.yaml("a: ${mem@x${b}}\nb: ${mem@y${a}}");
		assertThat(this.app.report()).contains("references form a cycle");
	}

	@Test
	void textThatIsNotConfigurationCausesNoFetch() {
		this.store.put("outer", "${mem@inner} ${file@/etc/hostname}").put("inner", "no");
		this.app.with(Ports.class).yaml("p.text: ${mem@outer}").start();
		assertThat(this.app.get("p.text")).isEqualTo("${mem@inner} ${file@/etc/hostname}");
		assertThat(this.app.context.getEnvironment().resolvePlaceholders("${mem@inner}")).isEqualTo("${mem@inner}");
		assertThat(this.app.config().get(Ports.class, Map.of("p.text", "${mem@inner}")).text())
			.isEqualTo("${mem@inner}");
		this.app.config().apply(this.app.config().plan(Map.of("p.text", "${mem@inner}")));
		assertThat(this.app.config().reload().applied()).isTrue();
		assertThat(this.store.reads).containsOnly("outer");
	}

	@Test
	void referenceInAnAnnotationSaysWhereItBelongs() {
		assertThat(this.app.with(Injected.class).report()).contains("put 'my.key: ${mem@a:b}' in application.yml");
	}

	@Test
	void placeholderThatAnotherLibraryAnswersIsLeftAlone() {
		assertThat(this.app.yaml("layered-config.env-prefix: A\na: ${sm@x}").start("--sm@x=theirs").get("a"))
			.isEqualTo("theirs");
	}

	@Test
	void toFileIsPrivateReplacedOnlyOnSuccessAndRemovedAtTheEnd() throws IOException {
		this.store.put("key", "one");
		this.app.with(Ports.class).yaml("a: ${mem@key|to-file}").start();
		Path file = Path.of(this.app.get("a"));
		assertThat(Files.getPosixFilePermissions(file)).isEqualTo(PosixFilePermissions.fromString("rw-------"));
		this.store.put("key", "two");
		this.app.yaml("a: ${mem@key|to-file}\np.number: x");
		assertThat(this.app.config().reload().applied()).isFalse();
		assertThat(file).hasContent("one");
		this.app.yaml("a: ${mem@key|to-file}").config().reload();
		assertThat(file).hasContent("two");
		assertThat(file.getParent().toFile().list()).hasSize(1);
		this.app.stop();
		assertThat(file.getParent()).doesNotExist();
	}

	@Test
	void tooManyReferencesNameTheLimit() {
		this.app.yaml("layered-config.limits.references: 2\na: ${mem@1}${mem@2}${mem@3}");
		assertThat(this.app.report()).contains("raise layered-config.limits.references");
		assertThat(this.store.reads).isEmpty();
	}

	@ConfigurationProperties("p")
	record Ports(int number, String text, URI url) {
	}

	static class Injected {

		@org.springframework.beans.factory.annotation.Value("${mem@a:b}")
		String text;

	}

}
