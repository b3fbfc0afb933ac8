package dev.layeredconfig.vault.internal;

import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

import dev.layeredconfig.Problem;
import dev.layeredconfig.Problem.Kind;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import org.springframework.core.env.Environment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

class KeyValueTests extends VaultScenario {

	@Test
	void mountsOfBothVersionsAreFoundOut() {
		this.vault.secrets.put("old/db", List.of("{\"data\":\"v1\"}"));
		this.vault.secrets.put("team/kv/é db?", List.of("{\"v\":\"one\"}", "{\"v\":\"two\"}"));
		Environment environment = start("stage=old", "a=${vault@${stage}/db#data}", "b=${vault@team/kv/é db?#v}",
				"c=${vault@/team/kv/é db?#v|version=1}");
		assertThat(environment.resolvePlaceholders("${a} ${b} ${c}")).isEqualTo("v1 two one");
		assertThat(this.vault.count("sys/")).isEqualTo(2);
	}

	@Test
	void statedVersionSavesTheLookup() {
		assertThat(start(REFERENCE, "layered-config.vault.kv-version=2").getProperty("a")).isEqualTo("hush-pw");
		assertThat(this.vault.paths).containsExactly("secret/data/shop");
	}

	@Test
	void secretIsALayerWhoseValuesArriveUnchanged() {
		this.vault.secrets.put("secret/shop", List.of("""
				{"pem":"ü\\r\\n${vault@secret/x}\\n","agent":"007","rate":1.10,"db":{"port":5432,"hosts":["a"]}}"""));
		Environment environment = start("layered-config.layers=vault://secret/shop?prefix=shop",
				"url=db://h:${shop.db.port}");
		assertThat(environment.getProperty("shop.pem")).isEqualTo("ü\r\n${vault@secret/x}\n");
		assertThat(environment.resolvePlaceholders("${shop.agent} ${shop.rate} ${shop.db.hosts[0]} ${url}"))
			.isEqualTo("007 1.10 a db://h:5432");
	}

	@ParameterizedTest
	@CsvSource({ "secret/app/", "old/" })
	void folderLayerMergesItsOwnLiveSecretsByName(String folder) {
		this.vault.secrets.put(folder + "a", List.of("{\"x\":\"a\",\"y\":\"a\"}"));
		this.vault.secrets.put(folder + "b", List.of("{\"y\":\"b\"}"));
		this.vault.secrets.put(folder + "c", List.of(FakeVault.DELETED));
		this.vault.secrets.put(folder + "dev/d", List.of("{\"y\":\"dev\"}"));
		assertThat(start("layered-config.layers=vault:" + folder).resolvePlaceholders("${x} ${y}")).isEqualTo("a b");
	}

	@Test
	void springCloudVaultsDefaultContextsAreFourLayers() {
		this.vault.secrets.put("secret/application", List.of("{\"x\":1,\"y\":1,\"z\":1}"));
		this.vault.secrets.put("secret/till", List.of("{\"y\":2,\"z\":2}"));
		this.vault.secrets.put("secret/till/prod", List.of("{\"z\":3}"));
		Environment environment = start("spring.application.name=till", "spring.profiles.active=prod",
				"layered-config.layers=optional:vault:secret/application,optional:vault:secret/application/{profile},"
						+ "optional:vault:secret/${spring.application.name},"
						+ "optional:vault:///secret/${spring.application.name}/{profile}");
		assertThat(environment.resolvePlaceholders("${x}${y}${z}")).isEqualTo("123");
	}

	@Test
	void policyForTheApplicationsSecretAloneNeedsItsLayerAlone() {
		this.vault.secrets.put("secret/till", List.of("{\"x\":2}"));
		this.vault.forbidden
			.addAll(List.of("secret/data/application", "secret/data/application/prod", "secret/data/till/prod"));
		assertThat(start("spring.application.name=till", "spring.profiles.active=prod",
				"layered-config.layers=vault:secret/${spring.application.name}")
			.getProperty("x")).isEqualTo("2");
	}

	@ParameterizedTest
	@CsvSource({ "kv/", "team/kv/", "admin/team/kv/", "org/admin/team/kv/" })
	void pathMayStartWithAChildNamespace(String mount) {
		this.vault.secrets.put("team/kv/shop", List.of("{\"v\":1}"));
		this.vault.gate = (exchange) -> exchange.getRequestURI().getPath().contains("/sys/")
				? FakeVault.data("{\"path\":\"" + mount + "\",\"options\":{\"version\":\"2\"}}") : null;
		assertThat(start("a=${vault@team/kv/shop#v}").getProperty("a")).isEqualTo("1");
	}

	@Test
	void fiftySecretsAreInFlightAtOnce() {
		CountDownLatch all = new CountDownLatch(50);
		this.vault.gate = (exchange) -> {
			if (!exchange.getRequestURI().getPath().contains("/data/")) {
				return null;
			}
			all.countDown();
			return all.await(8, TimeUnit.SECONDS) ? null : FakeVault.DENIED;
		};
		assertThat(start(references(50, 50)).getProperty("k49")).isEqualTo("49");
	}

	@Test
	void failuresAreToldApartInOneReport() {
		this.vault.secrets.put("secret/gone", List.of(FakeVault.DELETED));
		this.vault.forbidden.add("secret/data/theirs");
		List<Problem> problems = problems(REFERENCE, "b=${vault@secret/gone#v}", "c=${vault@secret/theirs#v}",
				"d=${vault@secret/absent#v}");
		assertThat(problems).extracting(Problem::key, Problem::kind)
			.containsExactlyInAnyOrder(tuple("b", Kind.DISABLED), tuple("c", Kind.DENIED), tuple("d", Kind.NOT_FOUND));
		assertThat(problems.toString()).contains("grant read on secret/data/theirs");
	}

	@Test
	void optionalForgivesWhatIsNotFound() {
		assertThat(start("layered-config.layers=optional:vault:secret/absent,optional:vault:secret/empty/",
				"a=${vault@secret/shop#password|version=7|default=x}")
			.getProperty("a")).isEqualTo("x");
	}

	@ParameterizedTest
	@CsvSource({ "secret/data/shop, NOT_FOUND, without data/", "secret/../sys/health, MALFORMED, as a segment",
			"secret, MALFORMED, names no secret", "old/db|version=1, MALFORMED, keeps no versions",
			"secret/shop|version=latest, MALFORMED, is a number", "nowhere/shop, DENIED, the mount exists" })
	void wrongNameIsExplained(String name, Kind kind, String words) {
		refused(kind, words, "a=${vault@" + name + "}");
	}

	@Test
	void wrongStatedVersionDoesNotPassForAMissingSecret() {
		refused(Kind.MALFORMED, "version 2 mount", OPTIONAL, "layered-config.vault.kv-version=1");
	}

}
