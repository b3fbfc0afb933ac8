package example.bookshop;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

import dev.layeredconfig.autoconfigure.OfflineCheck;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

import org.springframework.boot.SpringApplication;
import org.springframework.core.io.ClassPathResource;

import static org.assertj.core.api.Assertions.assertThat;

/** One {@code check} of the bookshop, run as a pipeline would run it. */
class CheckCommandTests {

	@TempDir
	Path directory;

	@Test
	void oneCheckReportsEveryKindOfMistake() throws Exception {
		Files.writeString(this.directory.resolve("main.yml"),
				new ClassPathResource("application.yml").getContentAsString(StandardCharsets.UTF_8)
					.replace("  opens: 9\n", ""));
		Files.writeString(this.directory.resolve("bookshop.yml"), """
				spring.datasource.hikari.maximum-pool-size: lots
				server.servlet.session.cookie.same-site: sometimes
				shop.catalog.page-size: twenty
				shop.payments.attempts: 50
				server.error.include-message: always
				server.prot: 8081
				""");
		try (BookshopProcess check = new BookshopProcess(ClassPath.withLibrary(), this.directory,
				"--spring.config.location=file:main.yml,classpath:application-layered.yml",
				"--spring.profiles.active=layered", "--layered-config.command=check", "--layered-config.format=json")) {
			String output = check.failedStart();
			JsonNode result = JsonMapper.shared().readTree(output.substring(output.indexOf("{\n  \"valid\"")));
			assertThat(result.required("problems").findValuesAsString("key")).containsExactlyInAnyOrder(
					"spring.datasource.hikari.maximum-pool-size", "server.servlet.session.cookie.same-site",
					"shop.catalog.page-size", "shop.opens", "shop.payments.attempts");
			assertThat(result.required("warnings")).hasSize(2);
			assertThat(result.required("warnings").toString()).contains("spring.web.error.include-message",
					"did you mean server.port?", "bookshop.yml:6");
			assertThat(output).doesNotContain("HikariPool", "Tomcat initialized");
		}
	}

	@Test
	void poolSizeThatOnlyHikariRefusesIsAProblem() {
		assertThat(OfflineCheck.run(new SpringApplication(BookshopApplication.class),
				"--spring.datasource.hikari.maximum-pool-size=0"))
			.singleElement()
			.satisfies((problem) -> assertThat(problem.key() + ": " + problem.message())
				.isEqualTo("spring.datasource.hikari.maximum-pool-size: maxPoolSize cannot be less than 1"));
	}

}
