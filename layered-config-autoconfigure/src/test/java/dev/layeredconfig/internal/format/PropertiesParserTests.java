package dev.layeredconfig.internal.format;

import java.io.IOException;
import java.io.StringReader;
import java.util.Properties;
import java.util.stream.Collectors;

import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.Limits;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

import static org.assertj.core.api.Assertions.assertThat;

class PropertiesParserTests {

	@Property(tries = 2000, seed = "6")
	void lineWithoutEscapesReadsAsInTheJdk(
			@ForAll @net.jqwik.api.constraints.Chars({ 'a', '.', '=', ':', ' ', '\t', '\f', '#' }) String text)
			throws IOException {
		String line = "k" + text.strip();
		Properties expected = new Properties();
		expected.load(new StringReader(line));
		assertThat(PropertiesParser.parse("f", line, new Limits(1 << 20, 10, 10), SyntaxErrors.NO_WARNINGS)
			.stream()
			.collect(Collectors.toMap(Entry::key, Entry::text))).isEqualTo(expected);
	}

}
