package dev.layeredconfig.scenario;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;

import dev.layeredconfig.annotation.Strict;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

import org.springframework.beans.factory.config.EmbeddedValueResolver;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.Binder;

import static org.assertj.core.api.Assertions.assertThat;

class LiteralPropertyTests {

	@Provide
	Arbitrary<List<String>> secrets() {
		return Arbitraries
			.of("${", "}", "{", "$", "#{", "#", "\\", "\\\\", ":", "'", "\"", "x", "1+1", "${x}", "${x:y}", "${mem@s0}",
					" ", "\n", "\u00e9", "{cipher}")
			.list()
			.ofMinSize(1)
			.ofMaxSize(8)
			.map((parts) -> String.join("", parts))
			.list()
			.ofSize(50);
	}

	@Property(tries = 30, seed = "1")
	void secretArrivesByteForByteOnEveryPath(@ForAll("secrets") List<String> secrets) {
		try (App app = App.create()) {
			StringBuilder yaml = new StringBuilder("x: expanded\nlayered-config.layers: dir:{dir}/s\n");
			for (int i = 0; i < secrets.size(); i++) {
				app.store.put("s" + i, secrets.get(i));
				app.file("s/all.values.file" + i, (secrets.get(i) + "\n").getBytes(StandardCharsets.UTF_8));
				yaml.append(
						"all.values.store%1$d: ${mem@s%1$d}\nall.values.inside%1$d: <${all.values.file%1$d}|${mem@s%1$d}>\n"
							.formatted(i));
			}
			app.with(All.class).yaml(yaml.toString()).start();
			Map<String, String> boots = Binder.get(app.context.getEnvironment()).bind("all", All.class).get().values();
			for (int i = 0; i < secrets.size(); i++) {
				String secret = secrets.get(i);
				Map.of("file" + i, secret, "store" + i, secret, "inside" + i, "<" + secret + "|" + secret + ">")
					.forEach((name, expected) -> {
						String key = "all.values." + name;
						assertThat(app.bean(All.class).values().get(name)).as("record").isEqualTo(expected);
						assertThat(boots.get(name)).as("Boot's binder").isEqualTo(expected);
						assertThat(app.get(key)).as("environment").isEqualTo(expected);
						assertThat(new EmbeddedValueResolver(app.context.getBeanFactory())
							.resolveStringValue("${" + key + "}")).as("@Value").isEqualTo(expected);
					});
			}
		}
	}

	@Strict
	@ConfigurationProperties("all")
	record All(Map<String, String> values) {
	}

}
