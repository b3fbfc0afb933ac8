package dev.layeredconfig.internal.secrecy;

import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import org.junit.jupiter.api.Test;
import tools.jackson.core.json.JsonWriteFeature;
import tools.jackson.databind.json.JsonMapper;

import org.springframework.web.util.UriUtils;

import static org.assertj.core.api.Assertions.assertThat;

class SecretMatcherTests {

	private final Random random = new Random(1);

	@Test
	void cutsWhatAPlainSearchForEachSecretFinds() {
		for (int round = 0; round < 2000; round++) {
			List<String> secrets = Stream.generate(() -> word("ab\u0161", 4 + this.random.nextInt(6)))
				.limit(this.random.nextInt(100))
				.toList();
			String text = word("ab\u0161", this.random.nextInt(40));
			assertThat(new SecretMatcher(secrets).mask(text)).as("%s in %s", secrets, text)
				.isEqualTo(plainSearch(secrets, text));
		}
	}

	private static String plainSearch(List<String> secrets, String text) {
		StringBuilder result = new StringBuilder();
		int coveredUntil = 0;
		for (int i = 0; i < text.length(); i++) {
			boolean covered = i < coveredUntil;
			for (String secret : secrets) {
				if (secret.length() >= 6 && text.startsWith(secret, i)) {
					coveredUntil = Math.max(coveredUntil, i + secret.length());
				}
			}
			result.append(covered ? "" : (i < coveredUntil) ? "******" : text.substring(i, i + 1));
		}
		return result.toString();
	}

	@Test
	void cutsWhatOtherLibrariesEncode() {
		JsonMapper escaping = JsonMapper.builder()
			.enable(JsonWriteFeature.ESCAPE_NON_ASCII, JsonWriteFeature.ESCAPE_FORWARD_SLASHES)
			.build();
		for (int round = 0; round < 2000; round++) {
			String secret = "x" + word("aZ09 +%&=/:@~*\"\\\n\t\u0001\u00e9\u20ac\ud83d\udd11", 6) + "y";
			SecretMatcher matcher = new SecretMatcher(List.of(secret));
			assertThat(
					List.of(secret, URLEncoder.encode(secret, StandardCharsets.UTF_8), UriUtils.encode(secret, "UTF-8"),
							UriUtils.encodeUserInfo(secret, "UTF-8"), UriUtils.encodeQueryParam(secret, "UTF-8")))
				.allSatisfy((form) -> assertThat(matcher.mask("100% <" + form + "> %2")).isEqualTo("100% <******> %2"));
			assertThat(List.of(JsonMapper.shared(), escaping)).allSatisfy(
					(json) -> assertThat(matcher.mask(json.writeValueAsString(secret))).isEqualTo("\"******\""));
		}
	}

	@Test
	void brokenEscapesStayAsTheyAre() {
		SecretMatcher matcher = new SecretMatcher(List.of("hunter22"));
		for (int round = 0; round < 5000; round++) {
			String text = word("%%%\\uCEF089n", this.random.nextInt(24));
			assertThat(matcher.mask(text)).isEqualTo(text);
			assertThat(matcher.mask(text + " hunt%65r22")).isEqualTo(text + " ******");
		}
	}

	@Test
	void cutsASecretThatAParserHasTrimmed() {
		assertThat(new SecretMatcher(List.of("open sesame\n")).mask("'open sesame', 'opensesame'"))
			.isEqualTo("'******', '******'");
	}

	@Test
	void tellsTenThousandKeysWithOneHeaderApart() {
		String header = "-----BEGIN PRIVATE KEY-----\n" + word("ABCDEFGH", 1700);
		SecretMatcher matcher = new SecretMatcher(
				IntStream.range(0, 10_000).mapToObj((i) -> header + i + "-").toList());
		assertThat(matcher.mask("<" + header + "9876->")).isEqualTo("<******>");
		assertThat(matcher.occursIn(header + "10000-")).isFalse();
	}

	private String word(String alphabet, int length) {
		int[] letters = alphabet.codePoints().toArray();
		return this.random.ints(length, 0, letters.length)
			.mapToObj((index) -> Character.toString(letters[index]))
			.collect(Collectors.joining());
	}

}
