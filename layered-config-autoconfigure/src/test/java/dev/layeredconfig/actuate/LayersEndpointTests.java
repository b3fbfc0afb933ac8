package dev.layeredconfig.actuate;

import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;

@ParameterizedClass
@ValueSource(strings = { "servlet", "reactive" })
class LayersEndpointTests {

	@TempDir
	static Path dir;

	static Service service;

	@Parameter
	String stack;

	@BeforeParameterizedClassInvocation
	static void start(String stack) {
		service = Shop.in(dir)
			.start(Shop.Application.class, "--spring.main.web-application-type=" + stack,
					"--management.endpoint.layers.show-values=always",
					"--management.endpoint.layers.access=unrestricted",
					"--spring.jackson.property-naming-strategy=SNAKE_CASE");
	}

	@AfterParameterizedClassInvocation(injectArguments = false)
	static void stop() {
		service.close();
	}

	@AfterEach
	void restore() {
		service.file("live.yml", Shop.LIVE).config().reload();
		service.config().apply(service.config().plan(Collections.singletonMap("shop.workers", null)));
	}

	@Test
	void keyHasItsWinnerWhatItShadowsAndItsDefault() {
		Service.Reply reply = service.get("layers?key=shop.workers");
		assertThat(reply.at("/keys")).hasSize(1);
		assertThat(reply.string("/keys/0/winner/value")).isEqualTo("4");
		assertThat(reply.string("/keys/0/winner/origin")).endsWith("live.yml:1");
		assertThat(reply.string("/keys/0/shadowed/0/origin")).endsWith("application.yml:4");
		assertThat(reply.string("/keys/0/defaultValue")).isEqualTo("8");
		assertThat(service.get("layers?key=shop.greeting").string("/keys/0/steps/0/expression"))
			.isEqualTo("${shop.name}");
	}

	@Test
	void optionalLayerThatWasNotFoundIsListed() {
		assertThat(service.get("layers").at("/layers")).anySatisfy((layer) -> {
			assertThat(layer.get("name").asString()).endsWith("absent.yml");
			assertThat(layer.get("status").asString()).isEqualTo("not found");
			assertThat(layer.get("millis").isNumber()).isTrue();
		});
	}

	@Test
	void browsersGetThePageAndEveryoneElseJson() {
		service.file("live.yml", "shop.name: Café </script>").config().reload();
		Service.Reply page = service.get("layers", "Accept", "text/html,application/xml;q=0.9,*/*;q=0.8");
		assertThat(page.type()).startsWith("text/html");
		assertThat(page.text()).contains("Café \\u003c/script>").doesNotContain("tiger-lily");
		Service.Reply json = service.get("layers", "Accept", "*/*");
		assertThat(json.type()).contains("json");
		assertThat(json.text()).contains("Café </script>").doesNotContain("tiger-lily");
	}

	@Test
	void reloadAnswersWithWhatChangedOrWithTheProblems() {
		service.file("live.yml", "shop.workers: 500");
		Service.Reply refused = service.post("layers/reload", Map.of());
		assertThat(refused.status()).isEqualTo(409);
		assertThat(refused.string("/problems/0/message")).contains("64");
		assertThat(service.get("layers").string("/lastReload/problems/0/key")).isEqualTo("shop.workers");
		service.file("live.yml", "shop.workers: 5");
		assertThat(service.post("layers/reload", Map.of()).string("/changedKeys")).isEqualTo("[\"shop.workers\"]");
	}

	@Test
	void planChangesNothingUntilItIsAppliedAndMayBeAppliedTwice() {
		Service.Reply plan = plan("{\"shop.workers\": 16}");
		assertThat(plan.string("/changes/0/oldValue")).isEqualTo("4");
		assertThat(plan.string("/changes/0/newValue")).isEqualTo("16");
		assertThat(workers()).isEqualTo(4);
		assertThat(apply(plan).status()).isEqualTo(200);
		assertThat(apply(plan).string("/changedKeys")).isEqualTo("[]");
		assertThat(workers()).isEqualTo(16);
		apply(plan("{\"shop.workers\": null}"));
		assertThat(workers()).isEqualTo(4);
	}

	@Test
	void planTakesAnObjectAndKeepsItsValuesAsWritten() {
		Service.Reply plan = service.post("layers/plan", """
				{"note": "é", "overrides": {
					"shop.greeting": "Grüß \\"dich\\" 😀", "shop.name": 1.10, "shop.workers": null}}""");
		assertThat(plan.status()).isEqualTo(200);
		assertThat(plan.string("/changes/0/newValue")).isEqualTo("Grüß \"dich\" 😀");
		assertThat(plan.string("/changes/1/newValue")).isEqualTo("1.10");
	}

	@Test
	void planRefusesAnObjectThatIsNotFlat() {
		for (String overrides : List.of("{\"shop\": {\"name\": \"snow-drop\"}}", "[\"snow-drop\"]")) {
			Service.Reply plan = service.post("layers/plan", "{\"overrides\": " + overrides + "}");
			assertThat(plan.status()).isEqualTo(400);
			assertThat(plan.string("/error")).contains("flat JSON object").doesNotContain("snow");
		}
		assertThat(service.post("layers/plan", "{\"overrides\": {\"a\": ").status()).isEqualTo(400);
	}

	@Test
	void planTakesAnObjectOnTheManagementPortUnderAnotherPath(@TempDir Path other) {
		try (Service separate = Shop.in(other)
			.start(Shop.Application.class, "--spring.main.web-application-type=" + this.stack,
					"--management.endpoint.layers.access=unrestricted", "--management.server.port=0",
					"--management.server.address=127.0.0.1", "--management.endpoints.web.base-path=/ops",
					"--management.endpoints.web.path-mapping.layers=config")) {
			assertThat(separate.post("config/plan", "{\"overrides\": {\"shop.workers\": 16}}").string("/changes/0/key"))
				.isEqualTo("shop.workers");
		}
	}

	@Test
	void planFromAnEarlierRevisionIsRefused() {
		Service.Reply plan = plan("{\"shop.workers\": 16}");
		service.file("live.yml", "shop.workers: 5").config().reload();
		Service.Reply refused = apply(plan);
		assertThat(refused.status()).isEqualTo(409);
		assertThat(refused.string("/problems/0/message")).contains("plan again");
		assertThat(workers()).isEqualTo(5);
	}

	@Test
	void planWithProblemsGetsNoIdAndShowsNoSecret() {
		Service.Reply plan = plan("{\"shop.wrokers\": 1, \"shop.password\": \"snow-drop-77\"}");
		assertThat(plan.status()).isEqualTo(409);
		assertThat(plan.at("/plan").isMissingNode()).isTrue();
		assertThat(plan.text()).contains("did you mean shop.workers").doesNotContain("snow-drop", "tiger-lily");
	}

	@Test
	void onlyTheLatestPlansAreKept() {
		Service.Reply first = plan("{\"shop.workers\": 16}");
		IntStream.range(0, 32).forEach((i) -> plan("{}"));
		assertThat(apply(first).status()).isEqualTo(404);
	}

	@Test
	void badRequestsSayWhatToSend() {
		for (String text : List.of("", "[]", "{\"a\": snow-drop}", "{\"a\": [1]}", "{} {}", "{\"a\":")) {
			assertThat(plan(text).status()).as(text).isEqualTo(400);
			assertThat(plan(text).string("/error")).contains("flat JSON object").doesNotContain("snow");
		}
		assertThat(service.post("layers/apply", Map.of()).string("/error")).contains("plan is missing");
		assertThat(service.post("layers/other", Map.of()).string("/error")).contains("reload, plan or apply");
		assertThat(service.get("layers?key=%5B%20..").status()).isEqualTo(200);
	}

	private static Service.Reply plan(String overrides) {
		return service.post("layers/plan", Map.of("overrides", overrides));
	}

	private static Service.Reply apply(Service.Reply plan) {
		return service.post("layers/apply", Map.of("plan", plan.string("/plan")));
	}

	private static int workers() {
		return service.config().get(Shop.class).workers();
	}

}
