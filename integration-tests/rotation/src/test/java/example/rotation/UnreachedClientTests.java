package example.rotation;

import javax.net.ssl.X509KeyManager;
import javax.sql.DataSource;

import com.zaxxer.hikari.HikariDataSource;
import dev.layeredconfig.Reload;
import org.junit.jupiter.api.Test;

import org.springframework.boot.jdbc.autoconfigure.DataSourceProperties;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Primary;
import org.springframework.jdbc.datasource.SimpleDriverDataSource;

import static org.assertj.core.api.Assertions.assertThat;

/** A key is listed while a client that no follower reaches has its old value. */
class UnreachedClientTests extends Scenario {

	private static final String KEYSTORE = "spring.ssl.bundle.pem.partner.keystore";

	private void store(Identity identity) {
		write("tls.crt", identity.certificatePem());
		write("tls.key", identity.keyPem());
	}

	@Test
	void bundleWhoseUserTakesNoUpdatesNeedsARestart() throws Exception {
		Identity first = Identity.create("first", "EC");
		store(first);
		configure(KEYSTORE + ".certificate=${file@{dir}/tls.crt}", KEYSTORE + ".private-key=${file@{dir}/tls.key}",
				"spring.autoconfigure.exclude=org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration");
		start(PartnerClient.class);
		store(Identity.create("second", "EC"));
		Reload reload = reload();
		assertThat(this.context.getBean(X509KeyManager.class).getCertificateChain("ssl"))
			.containsExactly(first.certificate());
		assertThat(reload.needsRestart()).contains(KEYSTORE + ".certificate");
	}

	@Test
	void loginOfAnUnpooledDataSourceBesideAPoolNeedsARestart() {
		Postgres database = Postgres.get();
		Postgres.User first = database.newUser();
		store("spring.datasource", first);
		configure(loginAt("spring.datasource"), "spring.datasource.url=" + database.url());
		start(PooledAndUnpooled.class);
		store("spring.datasource", database.newUser());
		Reload reload = reload();
		assertThat(userOf(this.context.getBean("unpooled", DataSource.class))).isEqualTo(first.name());
		assertThat(reload.needsRestart()).contains("spring.datasource.password");
	}

	static class PartnerClient {

		@Bean
		X509KeyManager partnerKeys(SslBundles bundles) {
			return (X509KeyManager) bundles.getBundle("partner").getManagers().getKeyManagers()[0];
		}

	}

	static class PooledAndUnpooled {

		@Bean
		@Primary
		DataSource pooled(DataSourceProperties properties) {
			return properties.initializeDataSourceBuilder().type(HikariDataSource.class).build();
		}

		@Bean
		DataSource unpooled(DataSourceProperties properties) {
			return properties.initializeDataSourceBuilder().type(SimpleDriverDataSource.class).build();
		}

	}

}
