package dev.layeredconfig.scenario;

import java.util.Map;
import java.util.Properties;
import java.util.UUID;

import dev.layeredconfig.ConfigScope;
import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.Secret;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

import org.springframework.boot.WebApplicationType;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.ConfigurationPropertiesBinding;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Scope;
import org.springframework.context.support.PropertySourcesPlaceholderConfigurer;
import org.springframework.core.convert.converter.Converter;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.MutablePropertySources;

import static dev.layeredconfig.scenario.WithAndWithoutTheLibrary.OPTED_IN;
import static org.assertj.core.api.Assertions.assertThat;

/** A record's bean and the library's API agree, whenever the API is first used. */
class DormantRecordsTests {

	@RegisterExtension
	final App app = new App();

	@Test
	void firstReloadIsRejectedWhenAReplacedSourceBreaksARecord() {
		startWithOwnSource("1");
		sources().replace("own", workers("junk"));
		assertThat(this.app.config().reload().applied()).isFalse();
	}

	@Test
	void firstReloadNamesTheKeysOfARemovedSource() {
		startWithOwnSource("1");
		sources().remove("own");
		assertThat(this.app.config().reload().changedKeys()).containsExactly("shop.workers");
	}

	@Test
	void prototypeRecordWithASecretSeesARuntimeOverride() {
		LayeredConfig config = this.app.with(Login.class).yaml("login.user: a").start().config();
		config.apply(config.plan(Map.of("login.user", "b")));
		assertThat(this.app.bean(Login.class).user()).isEqualTo("b");
	}

	@Test
	void prototypeRecordSeesAMapEntryOfAScope() {
		this.app.with(Request.class).start();
		try (ConfigScope scope = this.app.config().override(Map.of("request.headers.tenant", "b"))) {
			assertThat(this.app.bean(Request.class).headers()).containsEntry("tenant", "b");
		}
	}

	@WithAndWithoutTheLibrary
	void eachPrototypeRecordDrawsItsOwnRandomValue(String mode) {
		this.app.with(Request.class).yaml("request.id: ${random.uuid}").start(mode);
		assertThat(this.app.bean(Request.class).id()).isNotEqualTo(this.app.bean(Request.class).id());
	}

	@Test
	void getAgreesWithABeanWhoseConstructorGeneratesAValue() {
		this.app.with(Node.class).start();
		assertThat(this.app.config().get(Node.class)).isEqualTo(this.app.bean(Node.class));
	}

	@Test
	void getAgreesWithABeanWhoseRandomValueComesFromAConfigurer() {
		this.app.with(Shop.class, RandomConfigurer.class).start();
		assertThat(this.app.config().get(Shop.class)).isEqualTo(this.app.bean(Shop.class));
	}

	@Test
	void getAgreesWithALazyBeanThatALaterSourceSets() {
		this.app.with(Shop.class).start("--spring.main.lazy-initialization=true").config().explain("shop.workers");
		sources().addFirst(workers("2"));
		Shop bean = this.app.bean(Shop.class);
		assertThat(this.app.config().get(Shop.class)).isEqualTo(bean);
	}

	@Test
	void firstGetAfterCloseGivesARecordThatNeedsAConverter() {
		LayeredConfig config = this.app.with(Till.class, Conversion.class).yaml("till.price: 3c").start().config();
		Till bean = this.app.bean(Till.class);
		this.app.stop();
		assertThat(config.get(Till.class)).isEqualTo(bean);
	}

	@Test
	void childThatSharesTheEnvironmentBindsWithItsOwnConverter() {
		this.app.yaml("till.price: 3c").start(OPTED_IN);
		try (ConfigurableApplicationContext child = new SpringApplicationBuilder(Child.class, Conversion.class)
			.web(WebApplicationType.NONE)
			.parent(this.app.context)
			.environment(this.app.context.getEnvironment())
			.run()) {
			assertThat(child.getBean(Till.class).price()).isEqualTo(new Money(3));
		}
	}

	@WithAndWithoutTheLibrary
	void recordReadsEverySourceOfAConfigurerWhenSomeValueIsRandom(String mode) {
		this.app.with(Shop.class, ThreeSourceConfigurer.class).yaml("instance: ${random.uuid}").start(mode);
		assertThat(this.app.bean(Shop.class).workers()).isEqualTo(2);
	}

	private void startWithOwnSource(String workers) {
		this.app.customizers.add((application) -> application
			.addInitializers((context) -> context.getEnvironment().getPropertySources().addFirst(workers(workers))));
		this.app.with(Shop.class).start();
	}

	private MutablePropertySources sources() {
		return this.app.context.getEnvironment().getPropertySources();
	}

	private static MapPropertySource workers(String value) {
		return new MapPropertySource("own", Map.of("shop.workers", value));
	}

	@ConfigurationProperties("shop")
	record Shop(Integer workers) {
	}

	@Scope("prototype")
	@ConfigurationProperties("login")
	record Login(String user, Secret password) {
	}

	@Scope("prototype")
	@ConfigurationProperties("request")
	record Request(String id, Map<String, String> headers) {
	}

	@ConfigurationProperties("node")
	record Node(String id) {

		Node {
			id = (id != null) ? id : UUID.randomUUID().toString();
		}

	}

	@ConfigurationProperties("till")
	record Till(Money price) {
	}

	record Money(int cents) {
	}

	@EnableConfigurationProperties(Till.class)
	static class Child {

	}

	static class Conversion {

		@Bean
		@ConfigurationPropertiesBinding
		static Converter<String, Money> moneyConverter() {
			return (text) -> new Money(Integer.parseInt(text.replace("c", "")));
		}

	}

	static class RandomConfigurer {

		@Bean
		static PropertySourcesPlaceholderConfigurer configurer() {
			Properties properties = new Properties();
			properties.put("shop.workers", "${random.int}");
			PropertySourcesPlaceholderConfigurer configurer = new PropertySourcesPlaceholderConfigurer();
			configurer.setProperties(properties);
			return configurer;
		}

	}

	static class ThreeSourceConfigurer {

		@Bean
		static PropertySourcesPlaceholderConfigurer configurer() {
			MutablePropertySources sources = new MutablePropertySources();
			sources.addLast(new MapPropertySource("first", Map.of("a", "1")));
			sources.addLast(workers("2"));
			sources.addLast(new MapPropertySource("last", Map.of("b", "3")));
			PropertySourcesPlaceholderConfigurer configurer = new PropertySourcesPlaceholderConfigurer();
			configurer.setPropertySources(sources);
			return configurer;
		}

	}

}
