package dev.layeredconfig.internal.sops;

import java.time.DateTimeException;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import org.jspecify.annotations.Nullable;

/**
 * Parses YAML timestamps and formats them as Go does, since sops is written in Go.
 */
final class GoTime {

	private static final Pattern TIMESTAMP = Pattern.compile("(\\d{4})-(\\d\\d?)-(\\d\\d?)"
			+ "(?:([Tt]| +)(\\d\\d?):(\\d\\d?):(\\d\\d?)(?:[.,](\\d++))?(Z|[+-]\\d\\d:\\d\\d)?)?");

	private GoTime() {
	}

	/** Returns null for text that go-yaml does not treat as a timestamp. */
	static @Nullable OffsetDateTime parse(String text) {
		Matcher time = TIMESTAMP.matcher(text);
		if (!time.matches()) {
			return null;
		}
		String zone = time.group(9);
		if (time.group(4) != null && time.group(4).isBlank() == (zone != null)) {
			return null;
		}
		int nanos = Integer.parseInt((Objects.toString(time.group(8), "") + "000000000").substring(0, 9));
		try {
			return OffsetDateTime.of(field(time, 1), field(time, 2), field(time, 3), field(time, 5), field(time, 6),
					field(time, 7), nanos, (zone != null) ? ZoneOffset.of(zone) : ZoneOffset.UTC);
		}
		catch (DateTimeException ex) {
			return null;
		}
	}

	static String format(OffsetDateTime time) {
		return DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(time);
	}

	private static int field(Matcher time, int group) {
		return (time.group(group) != null) ? Integer.parseInt(time.group(group)) : 0;
	}

}
