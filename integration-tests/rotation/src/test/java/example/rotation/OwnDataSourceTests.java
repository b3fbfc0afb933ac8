package example.rotation;

import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

import javax.sql.DataSource;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import dev.layeredconfig.Problem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.aop.framework.ProxyFactory;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.jdbc.DataSourceBuilder;
import org.springframework.boot.jdbc.autoconfigure.DataSourceProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Primary;
import org.springframework.jdbc.datasource.LazyConnectionDataSourceProxy;
import org.springframework.jdbc.datasource.lookup.AbstractRoutingDataSource;

import static org.assertj.core.api.Assertions.assertThat;

/** Pools that the application declares or wraps. */
class OwnDataSourceTests extends Scenario {

	private final Postgres database = Postgres.get();

	private final Postgres.User first = this.database.newUser();

	private String pool(String prefix, String urlKey) {
		store(prefix, this.first);
		return loginAt(prefix) + prefix + "." + urlKey + "=" + this.database.url();
	}

	private String userOf(String bean) {
		return userOf(this.context.getBean(bean, DataSource.class));
	}

	@Test
	void eachOfSeveralPoolsOnOneUrlAndLoginFollowsItsOwnKeys() {
		List<String> names = List.of("orders", "stock", "reports", "archive");
		String pools = String.join("\n", pool("app.orders", "url"), pool("app.stock", "url"),
				pool("app.reports", "jdbc-url"), pool("app.archive", "jdbc-url"), "app.reports.maximum-pool-size=1",
				"app.archive.maximum-pool-size=1");
		configure(pools, "app.orders.pool.maximum-pool-size=1");
		start(SeveralPools.class);
		List<String> expected = new ArrayList<>(names.stream().map(this::userOf).toList());
		for (String name : names) {
			Postgres.User next = this.database.newUser();
			store("app." + name, next.withNewPassword());
			assertThat(reload().problems()).extracting(Problem::key).containsExactly("app." + name + ".password");
			store("app." + name, next);
			reloadFully();
			expected.set(names.indexOf(name), next.name());
			eventually().untilAsserted(() -> assertThat(names.stream().map(this::userOf)).isEqualTo(expected));
		}

		configure(pools, "app.orders.pool.maximum-pool-size=3");
		reloadFully();
		assertThat(names).map((name) -> this.context.getBean(name, HikariDataSource.class).getMaximumPoolSize())
			.containsExactly(3, 2, 1, 1);

		configure(pools.replace("disable", "disable&ApplicationName=other"), "app.orders.pool.maximum-pool-size=3");
		assertThat(reload().needsRestart()).containsExactlyInAnyOrder("app.orders.url", "app.stock.url",
				"app.reports.jdbc-url", "app.archive.jdbc-url");
	}

	@Test
	void poolWithItsOwnAddressDoesNotClaimBootsKeys() {
		configure(pool("app.reports", "jdbc-url"), pool("spring.datasource", "url"), "app.reports.maximum-pool-size=1");
		start(ReportsPool.class);
		store("spring.datasource", this.database.newUser());
		assertThat(reload().needsRestart()).containsExactly("spring.datasource.password", "spring.datasource.username");
		assertThat(userOf("reports")).isEqualTo(this.first.name());
	}

	@ParameterizedTest
	@ValueSource(classes = { LazyWrapper.class, JdkProxy.class, AopProxy.class, Routing.class })
	void wrappedPoolFollows(Class<?> wrapping) {
		configure(pool("spring.datasource", "url"), "spring.datasource.hikari.maximum-pool-size=1");
		start(wrapping);
		DataSource source = dataSource();
		assertThat(source).isNotInstanceOf(HikariDataSource.class);
		assertThat(userOf(source)).isEqualTo(this.first.name());
		for (int rotation = 0; rotation < 2; rotation++) {
			Postgres.User next = this.database.newUser();
			store("spring.datasource", next);
			reloadFully();
			eventually().until(() -> userOf(source).equals(next.name()));
		}
	}

	private static HikariDataSource poolOf(DataSourceProperties properties) {
		HikariDataSource pool = properties.initializeDataSourceBuilder().type(HikariDataSource.class).build();
		pool.setMaximumPoolSize(2);
		return pool;
	}

	@Configuration(proxyBeanMethods = false)
	static class ReportsPool {

		@Bean
		@ConfigurationProperties("app.reports")
		HikariDataSource reports() {
			return DataSourceBuilder.create().type(HikariDataSource.class).build();
		}

	}

	@Configuration(proxyBeanMethods = false)
	static class SeveralPools extends ReportsPool {

		@Bean
		@Primary
		@ConfigurationProperties("app.orders")
		DataSourceProperties ordersProperties() {
			return new DataSourceProperties();
		}

		@Bean
		@Primary
		@ConfigurationProperties("app.orders.pool")
		HikariDataSource orders(DataSourceProperties properties) {
			return poolOf(properties);
		}

		@Bean
		@ConfigurationProperties("app.stock")
		DataSourceProperties stockProperties() {
			return new DataSourceProperties();
		}

		@Bean
		DataSource stock(@Qualifier("stockProperties") DataSourceProperties properties) {
			return poolOf(properties);
		}

		@Bean
		@ConfigurationProperties("app.archive")
		HikariConfig archiveSettings() {
			return new HikariConfig();
		}

		@Bean
		DataSource archive(@Qualifier("archiveSettings") HikariConfig settings) {
			return new HikariDataSource(settings);
		}

	}

	@Configuration(proxyBeanMethods = false)
	static class LazyWrapper {

		@Bean
		@ConfigurationProperties("spring.datasource.hikari")
		HikariDataSource pool(DataSourceProperties properties) {
			return poolOf(properties);
		}

		@Bean
		@Primary
		DataSource lazy(HikariDataSource pool) {
			return new LazyConnectionDataSourceProxy(pool);
		}

	}

	/** Wraps Boot's pool as tracing libraries do. */
	static class JdkProxy implements BeanPostProcessor {

		@Override
		public Object postProcessAfterInitialization(Object bean, String name) {
			return !(bean instanceof HikariDataSource) ? bean
					: Proxy.newProxyInstance(getClass().getClassLoader(),
							new Class<?>[] { DataSource.class, AutoCloseable.class },
							(proxy, method, arguments) -> method.invoke(bean, arguments));
		}

	}

	static class AopProxy implements BeanPostProcessor {

		@Override
		public Object postProcessAfterInitialization(Object bean, String name) {
			return (bean instanceof HikariDataSource) ? new ProxyFactory(bean).getProxy() : bean;
		}

	}

	/** Its pool is no bean. */
	static class Routing extends AbstractRoutingDataSource implements AutoCloseable {

		private final HikariDataSource pool;

		Routing(DataSourceProperties properties) {
			this.pool = poolOf(properties);
			setTargetDataSources(Map.of("main", this.pool));
		}

		@Override
		protected Object determineCurrentLookupKey() {
			return "main";
		}

		@Override
		public void close() {
			this.pool.close();
		}

	}

}
