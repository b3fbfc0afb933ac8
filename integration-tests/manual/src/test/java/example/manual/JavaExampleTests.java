package example.manual;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;

import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.Problem;
import dev.layeredconfig.autoconfigure.LayeredConfigAutoConfiguration;
import dev.layeredconfig.test.InMemoryStore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.context.properties.ConfigurationPropertiesScan;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.ComponentScan;
import org.springframework.test.util.ReflectionTestUtils;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

/** Compiles the manual's Java examples as printed, and runs those that need no store. */
class JavaExampleTests {

	private static final String SEARCH_CLIENT = """
			package com.example.shop;
			@org.springframework.stereotype.Component("client")
			class PickyClient implements SearchClient {
				String token;
				public boolean accepts(String token) { return token.startsWith("good"); }
				public void setToken(String token) { this.token = token; }
			}
			""";

	@RegisterExtension
	final ReadersProject project = new ReadersProject();

	static List<Page> pagesWithJavaFiles() throws IOException {
		return Page.all().stream().filter((page) -> !page.javaFiles().isEmpty()).toList();
	}

	private static SpringApplicationBuilder application() {
		return new SpringApplicationBuilder(Main.class).web(WebApplicationType.NONE).registerShutdownHook(false);
	}

	@ParameterizedTest
	@MethodSource("pagesWithJavaFiles")
	void examplesCompile(Page page) throws IOException {
		assertThat(this.project.compile(page.javaFiles())).hasSameSizeAs(page.javaFiles());
	}

	@Test
	void processorDescribesTheRecordAndTheLombokClass() throws IOException {
		Page page = Page.named("ide.md");
		this.project.compile(page.javaFiles(), "-Alayeredconfig.descriptions=error");
		assertThat(this.project.resource("META-INF/layered-config/descriptions.properties")).content()
			.contains(page.blocks("properties").get(0), "MailProperties.security=How the connection is secured.");
		assertThat(this.project.resource("META-INF/spring-configuration-metadata.json")).content()
			.contains("shop.routes.*.url", "mail.security", "starttls");
		assertThatThrownBy(() -> application().run("--mail.security=none")).rootCause()
			.hasMessageContaining("mail.security");
	}

	@Test
	void javaBeanNeedsItsHostAndHasADefaultPort() throws IOException {
		Class<?> mail = this.project.compile(Page.named("classes.md").javaFiles()).get(0);
		assertThatThrownBy(() -> application().run()).rootCause()
			.hasMessageContainingAll("mail.host: required", "SMTP_HOST");
		try (ConfigurableApplicationContext context = application().run("--mail.host=smtp")) {
			assertThat(context.getBean(mail)).extracting("host", "port").containsExactly("smtp", 25);
		}
	}

	@Test
	void strictRecordBindsItsPagesYaml() throws IOException {
		Page page = Page.named("records.md");
		Class<?> shop = this.project.compile(page.javaFiles()).get(0);
		this.project.write("application.yml", page.blocks("yaml").get(0));
		try (ConfigurableApplicationContext context = application().run()) {
			assertThat(context.getBean(shop).toString()).contains("url=postgresql://db/shop", "S3[bucket=invoices]");
		}
	}

	@Test
	void liveRecordFollowsItsFile() throws IOException {
		Page page = Page.named("live.md");
		Class<?> orders = this.project.compile(page.javaFiles()).get(0);
		this.project.write("application.yml",
				page.blocks("yaml").get(0).replace("orders.yml", this.project.resource("orders.yml").toString()));
		try (ConfigurableApplicationContext context = application().run()) {
			Callable<Boolean> acceptsTwenty = () -> ReflectionTestUtils.invokeMethod(context.getBean(orders), "accepts",
					20);
			await().until(acceptsTwenty, (accepted) -> !accepted);
			this.project.write("orders.yml", "orders.limit: 20");
			await().atMost(Duration.ofMinutes(1)).until(acceptsTwenty);
		}
	}

	@Test
	void ownStoreAndStepResolveAReference() throws IOException {
		Page page = Page.named("extending.md");
		this.project.compile(page.javaFiles());
		this.project.write("META-INF/spring.factories", page.blocks("properties").get(0));
		Path keyring = this.project.write("keyring/greeting", "6869\n").getParent();
		String fromHere = Path.of("").toAbsolutePath().relativize(keyring).toString();
		this.project.write("application.yml", page.blocks("yaml").get(0).replace("./keyring", "./" + fromHere));
		try (ConfigurableApplicationContext context = application().run()) {
			assertThat(context.getEnvironment().getProperty("greeting")).isEqualTo("hi");
		}
	}

	@Test
	void followerRefusesABadTokenAndPassesOnAGoodOne() throws IOException {
		this.project.compile(List.of(Page.named("rotation.md").javaFiles().get(0), SEARCH_CLIENT));
		InMemoryStore store = new InMemoryStore("vault").put("token", "good-first");
		try (ConfigurableApplicationContext context = application().addBootstrapRegistryInitializer(store)
			.run("--search.token=${vault@token}")) {
			LayeredConfig config = context.getBean(LayeredConfig.class);
			store.put("token", "bad-second");
			assertThat(config.reload().problems()).extracting(Problem::kind).containsExactly(Problem.Kind.DENIED);
			store.put("token", "good-third");
			config.reload();
			assertThat(context.getBean("client")).extracting("token").isEqualTo("good-third");
		}
	}

	@ComponentScan("com.example")
	@ConfigurationPropertiesScan("com.example")
	@ImportAutoConfiguration(LayeredConfigAutoConfiguration.class)
	static class Main {

	}

}
