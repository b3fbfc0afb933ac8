package dev.layeredconfig.processor.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

import javax.annotation.processing.Processor;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.boot.configurationmetadata.ConfigurationMetadataProperty;
import org.springframework.boot.configurationprocessor.ConfigurationMetadataAnnotationProcessor;

import static org.assertj.core.api.Assertions.assertThat;

class MetadataTests {

	private static final String SHOP = """
			/**
			 * @param currency Shown on invoices.
			 * @param workers Threads.
			 * @param routes By region.
			 * @param mirrors Tried in order.
			 * @param payment How customers pay.
			 * @param levels By logger.
			 * @param main The usual route.
			 */
			@ConfigurationProperties("shop")
			public record Shop(@OneOf({"EUR", "USD"}) String currency, @RenamedFrom("legacy.threads") int workers,
					Map<String, Route> routes, List<? extends Route> mirrors, Payment payment,
					@OneOf({"on", "off"}) Map<String, String> levels, @RenamedFrom("primary") Optional<Route> main) {
				public sealed interface Payment {}
				/** @param number Card number. */
				public record CreditCard(String number) implements Payment {}
				/** @param days Days to pay. */
				public record Invoice(@Name("due-days") @DefaultValue("14") int days) implements Payment {}
			}
			""";

	private static final String ROUTE = """
			/**
			 * @param baseUrl Where it leads.
			 * @param mode How it is used.
			 */
			public record Route(@RenamedFrom("address") String baseUrl,
					@OneOf({"read", "write"}) @DefaultValue("read") String mode) {
				public Route {}
			}
			""";

	private Project project;

	@BeforeEach
	void createProject(@TempDir Path directory) throws IOException {
		this.project = new Project(directory).source("Shop", SHOP).source("Route", ROUTE);
	}

	@ParameterizedTest
	@ValueSource(booleans = { true, false })
	void everyKeyIsDescribedWhicheverProcessorRunsFirst(boolean bootFirst) throws IOException {
		Processor boot = new ConfigurationMetadataAnnotationProcessor();
		Processor ours = new PropertiesProcessor();
		assertThat(this.project.compile(bootFirst ? List.of(boot, ours) : List.of(ours, boot))).isEmpty();
		Map<String, ConfigurationMetadataProperty> keys = this.project.metadata();
		assertThat(keys.values()).allSatisfy((key) -> assertThat(key.getDescription()).as(key.getId()).isNotBlank());
		assertThat(keys.get("shop.routes.*.base-url").getDescription()).isEqualTo("Where it leads.");
		assertThat(keys.get("shop.mirrors[*].mode").getDefaultValue()).isEqualTo("read");
		assertThat(keys.get("shop.payment.due-days").getType()).isEqualTo("java.lang.Integer");
		assertThat(this.project.hints("shop.currency")).containsExactly("EUR", "USD");
		assertThat(this.project.hints("shop.levels")).containsExactly("on", "off");
		assertThat(this.project.hints("shop.routes.*.mode")).containsExactly("read", "write");
		assertThat(this.project.hints("shop.payment.type")).containsExactly("credit-card", "invoice");
		assertThat(keys.get("legacy.threads").getDeprecation().getReplacement()).isEqualTo("shop.workers");
		assertThat(keys.get("shop.routes.*.address").getDeprecation().getReplacement())
			.isEqualTo("shop.routes.*.base-url");
		assertThat(keys.get("shop.primary.mode").getDeprecation().getReplacement()).isEqualTo("shop.main.mode");
	}

	@Test
	void javacFindsTheProcessorOnItsPath() throws IOException {
		assertThat(this.project.compile(List.of(), "-processorpath", System.getProperty("java.class.path"))).isEmpty();
		assertThat(this.project.hints("shop.currency")).containsExactly("EUR", "USD");
	}

	@Test
	void usersOwnMetadataWinsAndIsUntouchedByRecompiling() throws IOException {
		String own = """
				{"properties": [{"name": "shop.extra", "type": "java.lang.String", "description": "Mine."},
				                {"name": "shop.routes.*.mode", "description": "Better."}],
				 "hints": [{"name": "shop.currency", "values": [{"value": "CHF"}]}],
				 "ignored": {"properties": [{"name": "shop.mirrors[*].mode"}, {"name": "shop.levels"}]}}
				""";
		Path additional = Files.writeString(this.project.output("additional-spring-configuration-metadata.json"), own);
		this.project.compile();
		String first = Files.readString(this.project.output("spring-configuration-metadata.json"));
		assertThat(this.project.source("Shop", SHOP).source("Route", ROUTE).compile()).isEmpty();
		assertThat(this.project.output("spring-configuration-metadata.json")).hasContent(first);
		assertThat(additional).hasContent(own);
		assertThat(this.project.metadata()).containsKey("shop.extra")
			.doesNotContainKeys("shop.mirrors[*].mode", "shop.levels");
		assertThat(this.project.metadata().get("shop.routes.*.mode").getDescription()).isEqualTo("Better.");
		assertThat(this.project.hints("shop.currency")).containsExactly("CHF");
	}

	@Test
	void recompilingDropsWhatTheSourceNoLongerHas() throws IOException {
		this.project.compile();
		this.project.source("Shop", SHOP.replace("USD", "GBP"))
			.source("Route", "/** @param host A name. */ public record Route(String host) {}")
			.compile();
		assertThat(this.project.hints("shop.currency")).containsExactly("EUR", "GBP");
		assertThat(this.project.metadata()).containsKey("shop.routes.*.host")
			.doesNotContainKeys("shop.routes.*.mode", "shop.routes.*.address");
		assertThat(this.project.descriptions()).containsKey("shop.Route.host").doesNotContainKey("shop.Route.mode");
	}

	@Test
	void compilingOneFileKeepsWhatTheOthersGave() throws IOException {
		this.project.compile();
		assertThat(this.project.source("Mail", """
				/** @param from The sender. */
				@ConfigurationProperties(prefix = "mail") record Mail(String from) {}
				""").compile()).isEmpty();
		assertThat(this.project.hints("shop.routes.*.mode")).containsExactly("read", "write");
		assertThat(this.project.metadata().get("shop.routes.*.mode").getDescription()).isEqualTo("How it is used.");
		assertThat(this.project.descriptions()).containsEntry("shop.Mail.from", "The sender.")
			.containsEntry("shop.Shop$CreditCard.number", "Card number.");
	}

	@Test
	void descriptionsAreOneLineOfPlainText() throws IOException {
		assertThat(this.project.source("Tree", """
				/**
				 * @param urlPrefix Größe in €, as {@code List<String>} or {@code ${a}},
				 *     see {@link java.time.Duration#parse(CharSequence) the format} and {@link Tree#url}.
				 * @param url <b>Bold</b>: a &lt; b &#64; c:\\dir<p>for me@example.com
				 * @param children More of the same.
				 * @since 1
				 */
				@ConfigurationProperties("tree") record Tree(String urlPrefix, String url, List<Tree> children) {}
				""").compile()).isEmpty();
		assertThat(this.project.descriptions())
			.containsEntry("shop.Tree.urlPrefix", "Größe in €, as List<String> or ${a}, see the format and Tree.url.")
			.containsEntry("shop.Tree.url", "Bold: a < b @ c:\\dir for me@example.com")
			.containsEntry("shop.Tree.children", "More of the same.");
	}

	@Test
	void manualsExampleIsFullyDescribed(@TempDir Path directory) throws IOException {
		Project example = new Project(directory).source("ShopProperties", """
				import java.net.URI;
				/**
				 * @param currency Shown on invoices.
				 * @param routes   Back ends by region.
				 */
				@ConfigurationProperties("shop")
				public record ShopProperties(@OneOf({ "EUR", "USD" }) String currency, Map<String, Route> routes) {
				    /** @param url Where requests go. */
				    public record Route(@RenamedFrom("address") URI url) {}
				}
				""");
		assertThat(example.compile("-Alayeredconfig.descriptions=error")).isEmpty();
		assertThat(example.metadata().get("shop.routes.*.url").getDescription()).isEqualTo("Where requests go.");
	}

}
