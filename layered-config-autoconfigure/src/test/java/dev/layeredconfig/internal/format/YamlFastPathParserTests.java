package dev.layeredconfig.internal.format;

import java.util.List;
import java.util.Random;
import java.util.function.Supplier;

import dev.layeredconfig.internal.format.TreeNode.Member;
import dev.layeredconfig.internal.sops.Fixtures;
import dev.layeredconfig.spi.SourceException;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

import static dev.layeredconfig.internal.format.FakeLoadContext.LIMITS;
import static org.assertj.core.api.Assertions.assertThat;

class YamlFastPathParserTests {

	private static final String REGULAR = """
			#ENC[a,b:c]
			a:
			    b: ENC[d,e:f]
			    # note
			    c:
			        - d
			        - e: null
			          f:
			            - 1

			        - g: h#i
			b: 0x1f
			c:
			    a: j
			sops:
			    k: "l"
			""";

	private static final List<String> EDITS = List.of("", " ", "  ", "\n", "\t", ":", ": ", "- ", "#", " #", "a", "b",
			"1", "~", "'", "\"", "[", "{", "&a ", "*a", "|", "? ", "é", "\u0085", "\u2028", "\u0007", "---\n", "...\n",
			"<<: ", "a: b\n");

	@Test
	void takesEveryCiphertextOfAFileThatSopsWrote() {
		YamlFastPathParser fastPath = new YamlFastPathParser(Fixtures.text("basic.yaml"));
		fastPath.read(new TreeSizeCounter(LIMITS), LIMITS);
		assertThat(fastPath.members()).extracting(Member::key).containsExactly("spring", "app");
	}

	@Property(seed = "1", tries = 5000)
	void givesTheSameTreeOrErrorAsSnakeYamlAlone(@ForAll Random random) {
		StringBuilder edited = new StringBuilder(REGULAR);
		for (int edits = random.nextInt(4); edits > 0; edits--) {
			int at = random.nextInt(edited.length());
			edited.replace(at, at + random.nextInt(3), EDITS.get(random.nextInt(EDITS.size())));
		}
		String text = edited.toString();
		assertThat(outcome(() -> YamlTreeParser.parseWithFastPath(text, LIMITS))).as(text)
			.isEqualTo(outcome(() -> YamlTreeParser.parse(text, LIMITS)));
	}

	private static Object outcome(Supplier<?> parse) {
		try {
			return parse.get();
		}
		catch (SourceException ex) {
			return ex.getMessage();
		}
	}

}
