package example.manual;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

/** Holds the modules and versions in the manual's build snippets to the BOM. */
class DependencyExampleTests {

	private static final Pattern MAVEN = Pattern
		.compile("<artifactId>(layered-config-[a-z]+)</artifactId>(?:\\s*<version>(.*?)</version>)?");

	private static final Pattern GRADLE = Pattern.compile("\"dev\\.layeredconfig:([a-z-]+)(?::(.*?))?\"");

	@Test
	void snippetsNameModulesThatExistInTheCurrentVersion() throws IOException {
		List<MatchResult> bom = MAVEN.matcher(Files.readString(Page.ROOT.resolve("layered-config-bom/pom.xml")))
			.results()
			.toList();
		String parentVersion = bom.get(0).group(2);
		List<MatchResult> printed = Page.all()
			.stream()
			.flatMap((page) -> Stream.concat(find(MAVEN, page.blocks("xml")), find(GRADLE, page.blocks("kts"))))
			.toList();
		assertThat(printed).isNotEmpty().allSatisfy((dependency) -> {
			assertThat(bom).extracting((module) -> module.group(1)).contains(dependency.group(1));
			assertThat(dependency.group(2)).as(dependency.group()).isIn(null, parentVersion);
		});
	}

	private static Stream<MatchResult> find(Pattern pattern, List<String> blocks) {
		return pattern.matcher(String.join("", blocks)).results();
	}

}
