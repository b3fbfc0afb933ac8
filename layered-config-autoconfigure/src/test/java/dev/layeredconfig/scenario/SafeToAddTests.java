package dev.layeredconfig.scenario;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

import dev.layeredconfig.Live;
import dev.layeredconfig.Problem;
import jakarta.validation.constraints.Max;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.autoconfigure.context.MessageSourceAutoConfiguration;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.validation.annotation.Validated;

import static dev.layeredconfig.scenario.WithAndWithoutTheLibrary.DISABLED;
import static dev.layeredconfig.scenario.WithAndWithoutTheLibrary.DORMANT;
import static dev.layeredconfig.scenario.WithAndWithoutTheLibrary.OPTED_IN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

/** Adding the library leaves binding, validation messages and injection as they were. */
class SafeToAddTests {

	@RegisterExtension
	final App app = new App();

	@ParameterizedTest
	@ValueSource(strings = { DISABLED, DORMANT, OPTED_IN })
	void listWithinAListBinds(String mode) {
		this.app.with(Api.class).start(mode, "--app.client.endpoints[0].headers[0].name=x");
		assertThat(this.app.bean(Api.class).client().endpoints().get(0).headers())
			.containsExactly(new Header("x", null));
	}

	@ParameterizedTest
	@ValueSource(strings = { DISABLED, DORMANT, OPTED_IN })
	void listWithinAListBindsFromAVariable(String mode) {
		this.app.with(Api.class).env("APP_CLIENT_ENDPOINTS_0_HEADERS_0_NAME", "x").start(mode);
		assertThat(this.app.bean(Api.class).client().endpoints().get(0).headers())
			.containsExactly(new Header("x", null));
	}

	@ParameterizedTest
	@ValueSource(strings = { DISABLED, DORMANT, OPTED_IN })
	void longPrefixBinds(String mode) {
		this.app.with(FarDown.class).start(mode, "--a.b.c.d.e.header.name=x");
		assertThat(this.app.bean(FarDown.class).header()).isEqualTo(new Header("x", null));
	}

	@ParameterizedTest
	@ValueSource(strings = { DISABLED, DORMANT, OPTED_IN })
	void mapsWithinMapsBind(String mode) {
		this.app.with(Routes.class).start(mode, "--routes.by-region.eu.west[/files/**][0].name=x");
		assertThat(this.app.bean(Routes.class).byRegion())
			.isEqualTo(Map.of("eu", Map.of("west", Map.of("/files/**", List.of(new Header("x", null))))));
	}

	@ParameterizedTest
	@ValueSource(strings = { DORMANT, OPTED_IN })
	void badValueOfALongKeyIsReportedByThatKey(String mode) {
		assertThat(this.app.with(Api.class).problems(mode, "--app.client.endpoints[0].headers[0].rank=first"))
			.containsExactly("app.client.endpoints[0].headers[0].rank INVALID");
	}

	@Test
	void longKeyThatAReloadBringsBinds() {
		this.app.with(Api.class).yaml("other: 1").start().yaml("app.client.endpoints[0].headers[0].name: x");
		assertThat(this.app.config().reload().problems()).isEmpty();
		assertThat(this.app.config().get(Api.class).client().endpoints().get(0).headers())
			.containsExactly(new Header("x", null));
	}

	@ParameterizedTest
	@ValueSource(strings = { DISABLED, DORMANT, OPTED_IN })
	void brokenConstraintIsNamedWhenTheApplicationHasMessages(String mode) {
		assertThat(failureWithMessages(mode, "--shop.workers=500")).contains("shop.workers", "64")
			.doesNotContain("not initialized");
	}

	@ParameterizedTest
	@ValueSource(strings = { DISABLED, DORMANT, OPTED_IN })
	void brokenConstraintUsesTheApplicationsOwnMessage(String mode) {
		assertThat(failureWithMessages(mode, "--shop.tills=9")).contains("shop.tills", "there is room for 3 tills");
	}

	@ParameterizedTest
	@ValueSource(strings = { DORMANT, OPTED_IN })
	void rejectedReloadUsesTheApplicationsOwnMessage(String mode) {
		withMessages().yaml("shop.tills: 1").start(mode).yaml("shop.tills: 9");
		assertThat(this.app.config().reload().problems()).extracting(Problem::message)
			.singleElement()
			.asString()
			.contains("there is room for 3 tills");
	}

	@WithAndWithoutTheLibrary
	void applicationsOwnSupplierOfARecordIsInjected(String mode) {
		this.app.with(Shop.class, OwnSupplier.class, NeedsSupplier.class).start(mode);
		assertThat(this.app.bean(NeedsSupplier.class).shop()).isSameAs(OwnSupplier.SUPPLIER);
	}

	@WithAndWithoutTheLibrary
	void collectionsOfSuppliersHoldOnlyTheApplicationsOwn(String mode) {
		this.app.with(Shop.class, OwnSupplier.class, NeedsAllSuppliers.class).start(mode);
		NeedsAllSuppliers injected = this.app.bean(NeedsAllSuppliers.class);
		assertThat(injected.list()).containsExactly(OwnSupplier.SUPPLIER);
		assertThat(injected.byName()).containsOnlyKeys("ownSupplier");
	}

	@WithAndWithoutTheLibrary
	void optionalSupplierOfARecordStaysAbsent(String mode) {
		this.app.with(Shop.class, MayUseSupplier.class).start(mode);
		assertThat(this.app.bean(MayUseSupplier.class).optional()).isEmpty();
		assertThat(this.app.bean(MayUseSupplier.class).provider().getIfAvailable()).isNull();
	}

	@WithAndWithoutTheLibrary
	void lookUpOfOneSupplierFindsTheApplicationsOwn(String mode) {
		this.app.with(Shop.class, OwnSupplier.class).start(mode);
		assertThat(this.app.context.getBean(Supplier.class)).isSameAs(OwnSupplier.SUPPLIER);
	}

	@ParameterizedTest
	@ValueSource(strings = { DORMANT, OPTED_IN })
	void liveAndTheApplicationsOwnSupplierAreInjectedSideBySide(String mode) {
		this.app.with(Shop.class, OwnSupplier.class, NeedsLive.class, NeedsSupplier.class, NeedsAllSuppliers.class)
			.start(mode, "--shop.workers=2");
		assertThat(this.app.bean(NeedsLive.class).shop().get().workers()).isEqualTo(2);
		assertThat(this.app.bean(NeedsSupplier.class).shop()).isSameAs(OwnSupplier.SUPPLIER);
		assertThat(this.app.bean(NeedsAllSuppliers.class).list()).containsExactly(OwnSupplier.SUPPLIER);
	}

	private String failureWithMessages(String... args) {
		Throwable thrown = catchThrowable(() -> withMessages().start(args));
		assertThat(thrown).as("the failure of the start").isNotNull();
		return NestedExceptionUtils.getMostSpecificCause(thrown).getMessage();
	}

	private App withMessages() {
		// Boot remembers for the whole JVM whether a bundle exists, so the name is our
		// own.
		this.app.env("SPRING_MESSAGES_BASENAME", "shop-messages");
		this.app.resource("shop-messages.properties", "shop.too-many-tills=there is room for {value} tills");
		return this.app.with(Shop.class, Messages.class);
	}

	@ConfigurationProperties("app")
	record Api(Client client) {
	}

	record Client(List<Endpoint> endpoints) {
	}

	record Endpoint(List<Header> headers) {
	}

	record Header(String name, Integer rank) {
	}

	@ConfigurationProperties("a.b.c.d.e")
	record FarDown(Header header) {
	}

	@ConfigurationProperties("routes")
	record Routes(Map<String, Map<String, Map<String, List<Header>>>> byRegion) {
	}

	@Validated
	@ConfigurationProperties("shop")
	record Shop(@Max(64) int workers, @Max(value = 3, message = "{shop.too-many-tills}") int tills) {
	}

	@ImportAutoConfiguration(MessageSourceAutoConfiguration.class)
	static class Messages {

	}

	static class OwnSupplier {

		static final Supplier<Shop> SUPPLIER = () -> new Shop(1, 1);

		@Bean
		Supplier<Shop> ownSupplier() {
			return SUPPLIER;
		}

	}

	record NeedsSupplier(Supplier<Shop> shop) {
	}

	record NeedsAllSuppliers(List<Supplier<?>> list, Map<String, Supplier<?>> byName) {
	}

	record MayUseSupplier(Optional<Supplier<Shop>> optional, ObjectProvider<Supplier<Shop>> provider) {
	}

	record NeedsLive(Live<Shop> shop) {
	}

}
