package dev.layeredconfig.integration.leaks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

import dev.layeredconfig.ConfigScope;
import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.Plan;
import dev.layeredconfig.Reload;
import dev.layeredconfig.Secret;
import dev.layeredconfig.internal.command.Commands;
import dev.layeredconfig.integration.BoxStore;
import dev.layeredconfig.integration.Site;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.boot.WebApplicationType;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

import static dev.layeredconfig.integration.Site.io;
import static org.assertj.core.api.Assertions.assertThat;

/** Drives each source of secrets down each path of failure, with the logs at TRACE. */
@ExtendWith(OutputCaptureExtension.class)
class FailureSweepTests {

	@RegisterExtension
	final Site site = new Site();

	private final Sweep sweep = new Sweep();

	@AfterEach
	void nothingHoldsAMarker(CapturedOutput output) {
		this.sweep.assertClean(output.getAll());
	}

	@ParameterizedTest
	@EnumSource
	void secretThatFailsAtStartOrInACommandIsNotPrinted(Source source) throws Exception {
		for (String key : List.of("r.number", "r.picky.text", "bean.number", "bean.sized", "made.number", "made.sized",
				"made.picky", "injected")) {
			try (Site own = new Site()) {
				own.yaml(Source.SETTINGS + source.plant(own, key));
				this.sweep.seeFailure(() -> own.start(application(own), Sweep.trace()));
			}
		}
		this.site.yaml(Source.SETTINGS + source.plant(this.site, "r.fine") + "\n"
				+ Demands.FAILING_KEYS.stream().map((key) -> key + ": a b ${r.fine}\n").collect(Collectors.joining()));
		this.sweep.seeFailure(this::start);
		assertThat(commands(false).get(0)).contains("r.sized", "r.list", "r.choice", "r.unit", "r.picky", "r.unknown");
		commands(true);
	}

	@ParameterizedTest
	@EnumSource
	void validSecretIsNotPrintedByACommandNorByARejectedReload(Source source) {
		String yaml = Source.SETTINGS + source.plant(this.site, "r.fine") + "\n";
		this.site.yaml(yaml);
		assertThat(commands(false).get(2)).contains("r.fine", "******");
		LayeredConfig config = start();
		assertThat(this.sweep.see(config.get(Demands.Values.class)).fine().reveal()).containsAnyOf("Zq7x", "4f9c1e");
		this.sweep.see(List.of(config.toString(), config.snapshot().toString(),
				config.live(Demands.Values.class).toString(), config.explain("r.fine")));
		for (String key : Demands.FAILING_KEYS) {
			this.site.yaml(yaml + key + ": a b ${r.fine}");
			Reload reload = config.reload();
			assertThat(reload.applied()).as(key).isFalse();
			this.sweep.see(reload);
		}
	}

	@ParameterizedTest
	@EnumSource
	void listenerThatThrowsASecretDoesNotGetItLogged(Source source, CapturedOutput output) {
		String yaml = Source.SETTINGS + source.plant(this.site, "r.fine") + "\n";
		this.site.yaml(yaml);
		LayeredConfig config = start();
		config.live(Demands.Values.class).onChange((before, after) -> {
			throw new IllegalStateException("cannot log in", new IOException("refused " + before.fine().reveal()));
		});
		this.site.yaml(yaml + "r.round: 1\nr.fixed: ${r.fine}");
		Reload reload = config.reload();
		this.sweep.see(reload);
		assertThat(reload.needsRestart()).containsExactly("r.fixed");
		assertThat(output.getAll().contains("listener failed")).isTrue();
	}

	@ParameterizedTest
	@ValueSource(strings = { "yml", "json", "ini", "properties", "env" })
	void secretFileThatDoesNotParseIsNotQuoted(String format) {
		this.site.file("planted." + format, "[\"" + Source.VALUE + "\\u12\n" + Source.VALUE + " = \"\\u");
		for (String layer : List.of((format.equals("env") ? "dotenv" : "file") + ":{dir}/planted.%s?secret=true",
				"sops:{dir}/planted.%s")) {
			this.site.yaml(Source.SETTINGS + "layered-config.layers: '" + layer.formatted(format) + "'");
			this.sweep.seeFailure(this::start);
		}
	}

	@Test
	void referenceThatFailsDoesNotQuoteItsSecret() {
		this.site.file("plain", Source.VALUE)
			.file("document", "{\"a\": \"" + Source.VALUE + "\"}")
			.file("cut", "{\"a\": \"" + Source.VALUE)
			.file("broken", BoxStore.BROKEN + Source.VALUE)
			.yaml(Source.SETTINGS + """
					layered-config.layers: [ 'box:{dir}/cut?format=json', 'box:{dir}/broken' ]
					a: ${box@{dir}/plain#field}
					b: ${box@{dir}/document#absent}
					c: ${box@{dir}/cut#a}
					d: ${box@{dir}/plain|base64}
					e: ${box@{dir}/broken}
					f: ${box@{dir}/plain|to-file={dir}/plain/below}
					g: ${box@{dir}/${box@{dir}/plain}}
					h: ${file@{dir}/${box@{dir}/document#a}}
					""");
		this.sweep.seeFailure(this::start);
		assertThat(commands(false).get(0)).contains("plain", "document", "cut", "broken");
	}

	@Test
	void sopsFileThatWasChangedOrHasNoKeyGivesNothingAway() {
		String file = io(() -> Files.readString(Path.of("src/test/resources/secrets.enc.yaml")));
		String key = io(() -> Files.readString(Path.of("src/test/resources/demo-age-key.txt")));
		this.site.file("changed.yaml", file.replaceFirst(" +username: .*\n", ""))
			.yaml(Source.SETTINGS + "layered-config.layers: sops:{dir}/changed.yaml");
		this.sweep.seeFailure(this::start);
		this.site.file("key.txt", key.strip() + "X")
			.env("SOPS_AGE_KEY", key.strip() + "Y")
			.yaml("layered-config.sops.age-key-files: '{dir}/key.txt'\n"
					+ "layered-config.layers: sops:classpath:secrets.enc.yaml");
		this.sweep.seeFailure(this::start);
		commands(false);
	}

	@Test
	void plainValueOfASecretComponentIsMasked() {
		this.site.env("ACME_R_FINE", Source.VALUE).yaml(Source.SETTINGS + "r.fine: shadowed " + Source.VALUE);
		commands(false);
		this.sweep.see(start().explain("r.fine"));
		this.site.env("ACME_R_SIZED", Source.VALUE);
		this.sweep.seeFailure(this::start);
		commands(false);
	}

	@Test
	void overridesAndExplicitValuesAreMasked() {
		this.site.yaml(Source.SETTINGS);
		LayeredConfig config = start();
		for (Map<String, ?> bad : List.of(Map.of("r.sized", Source.VALUE),
				Map.of("r.fixed", Source.VALUE, "r.round", "x"), Map.of("r.number", Secret.of(Source.VALUE)),
				Map.of("r.picky.text", Secret.of(Source.VALUE)), Map.of("r.unknown", Secret.of(Source.VALUE)))) {
			this.sweep.seeFailure(() -> config.override(bad));
			this.sweep.seeFailure(() -> config.get(Demands.Values.class, bad));
			Plan plan = config.plan(bad);
			this.sweep.see(List.of(plan.toString(), plan.changes(), plan.problems()));
			this.sweep.see(config.apply(plan));
		}
		Map<String, ?> good = Map.of("r.fine", Source.VALUE, "bean.fine", Secret.of(Source.VALUE));
		try (ConfigScope scope = config.override(good)) {
			this.sweep.see(List.of(scope.toString(), config.explain("r.fine"), config.explain("bean.fine")));
		}
		Plan plan = config.plan(good);
		this.sweep.see(List.of(plan.toString(), plan.changes()));
		this.sweep.see(config.apply(plan));
		assertThat(this.sweep.see(config.get(Demands.Values.class)).fine().reveal()).isEqualTo(Source.VALUE);
		this.sweep.see(config.plan(Map.of("r.fine", "other")).changes());
	}

	private List<String> commands(boolean offline) {
		return this.sweep.see(Commands.printAll(application(this.site), offline, this.site.arguments(Sweep.trace())));
	}

	private LayeredConfig start() {
		return this.site.start(application(this.site), Sweep.trace()).getBean(LayeredConfig.class);
	}

	private static SpringApplicationBuilder application(Site site) {
		return site.builder(Demands.class).web(WebApplicationType.NONE);
	}

}
