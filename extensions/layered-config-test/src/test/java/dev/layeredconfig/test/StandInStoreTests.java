package dev.layeredconfig.test;

import java.util.List;

import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.Problem;
import dev.layeredconfig.Secret;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;

import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.test.context.ActiveProfiles;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

@SpringBootTest(classes = Shop.Application.class)
@ActiveProfiles("stores")
@StandInStore(scheme = "aws-sm",
		secrets = "arn:aws:secretsmanager:eu-west-1:1:secret:db={\"password\": \"pa${ss}=word\"}")
@StandInStore(scheme = "vault", secrets = "secret/shop/main={\"shop.workers\": 3}")
@StandInStore(scheme = "gcp-sm")
class StandInStoreTests {

	@Autowired
	Shop atStart;

	@Autowired
	LayeredConfig config;

	@Test
	void referencesAndLayersAreServedAsSecrets() {
		assertThat(this.atStart).isEqualTo(new Shop("Corner", 3, Secret.of("pa${ss}=word")));
		assertThat(this.config.explain("shop.workers").secret()).isTrue();
	}

	@Test
	void rotationAndFailureShowAtTheNextReload(@Autowired @Qualifier("gcp-sm") InMemoryStore store) {
		store.put("shop-shop-name", "Rotated");
		assertThat(this.config.reload().changedKeys()).containsExactly("shop.name");
		store.fail("shop-shop-name", Problem.Kind.DENIED);
		assertThat(this.config.reload().problems()).extracting(Problem::kind).containsExactly(Problem.Kind.DENIED);
		assertThat(this.config.get(Shop.class).name()).isEqualTo("Rotated");
	}

	@Test
	void mainMethodIsRefusedBeforeAnythingLoads() {
		assertThatThrownBy(() -> new StandIns.Factory().createContextCustomizer(ThroughMain.class, List.of()))
			.hasMessageContaining("useMainMethod");
	}

	@Nested
	@StandInStore(scheme = "vault", secrets = "secret/shop/main={\"shop.workers\": 4}")
	class WithOtherSecrets {

		@Test
		void getsItsOwnContext(@Autowired Shop shop) {
			assertThat(shop).isEqualTo(new Shop("Corner", 4, Secret.of("pa${ss}=word")));
		}

	}

	@SpringBootTest(useMainMethod = SpringBootTest.UseMainMethod.ALWAYS)
	@StandInStore(scheme = "vault")
	static class ThroughMain {

	}

}
