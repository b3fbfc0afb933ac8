package dev.layeredconfig.scenario;

import java.io.IOException;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;

import dev.layeredconfig.ConfigScope;
import dev.layeredconfig.Explanation;
import dev.layeredconfig.LayeredConfig;
import dev.layeredconfig.annotation.Strict;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.Tag;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.core.io.DefaultResourceLoader;

import static org.assertj.core.api.Assertions.assertThat;

@Tag("slow")
class PrecedencePropertyTests {

	/** The model: highest first, and the first that is set wins. */
	private static final List<String> RANKS = List.of("explicit", "inner", "outer", "override", "argument", "prefixed",
			"raised", "plain", "later", "earlier", "yaml", "jar");

	@Provide
	Arbitrary<List<String>> present() {
		return Combinators
			.combine(Arbitraries.integers().between(0, RANKS.size()),
					Arbitraries.of(true, false).list().ofSize(RANKS.size()))
			.as((top, flags) -> IntStream.range(top, RANKS.size())
				.filter((i) -> i == top || flags.get(i))
				.mapToObj(RANKS::get)
				.toList());
	}

	@Property(tries = 60, seed = "2")
	void highestSourceWins(@ForAll("present") List<String> present) throws IOException {
		BiFunction<String, String, String> line = (rank, start) -> present.contains(rank) ? start + rank + "\n" : "";
		Function<String, Map<String, String>> values = (rank) -> present.contains(rank) ? Map.of("p.the-word", rank)
				: Map.of();
		try (App app = App.create();
				URLClassLoader jar = new URLClassLoader(new URL[] { URI.create(app.dir.toUri() + "lib/").toURL() },
						getClass().getClassLoader())) {
			app.customizers.add((application) -> application.setResourceLoader(new DefaultResourceLoader(jar)));
			Map.of("prefixed", "ACME_P_THE_WORD", "plain", "P_THEWORD")
				.forEach((rank, name) -> values.apply(rank).values().forEach((value) -> app.env(name, value)));
			app.with(One.class)
				.file("lib/META-INF/layered-config/defaults.yml", line.apply("jar", "p.the_word: "))
				.file("raised.ini", line.apply("raised", "p.the-word="))
				.file(".env", line.apply("later", "P_THE_WORD="))
				.file("earlier.properties", line.apply("earlier", "p.theWord="))
				.yaml(line.apply("yaml", "p.the-word: ")
						+ """
								layered-config.env-prefix: ACME
								layered-config.layers: [ "file:{dir}/raised.ini?above-env=true", "file:{dir}/earlier.properties", "dotenv:{dir}/.env" ]
								""")
				.start(present.contains("argument") ? "--p.the-word=argument" : "--other");
			LayeredConfig config = app.config();
			config.apply(config.plan(values.apply("override")));
			try (ConfigScope outer = config.override(values.apply("outer"));
					ConfigScope inner = config.override(values.apply("inner"))) {
				List<String> standing = present.stream().filter((rank) -> !rank.equals("explicit")).toList();
				assertThat(config.get(One.class, values.apply("explicit")).theWord())
					.isEqualTo(present.isEmpty() ? "default" : present.get(0));
				assertThat(config.get(One.class).theWord()).isEqualTo(standing.isEmpty() ? "default" : standing.get(0));
				assertThat(app.get("p.the-word")).isEqualTo(standing.isEmpty() ? null : standing.get(0));
				assertThat(config.explain("p.the-word").shadowed()).extracting(Explanation.Candidate::value)
					.isEqualTo(standing.stream().skip(1).toList());
			}
		}
	}

	@Strict
	@ConfigurationProperties("p")
	record One(@DefaultValue("default") String theWord) {
	}

}
