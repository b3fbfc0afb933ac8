package dev.layeredconfig.internal.sops.write;

import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

import dev.layeredconfig.internal.sops.SopsFormat;
import dev.layeredconfig.internal.sops.recipients.AgeKeys;
import dev.layeredconfig.internal.sops.recipients.CreationRule;

/**
 * The metadata of a new file. Its time and MAC are stand-ins until the file is sealed.
 */
final class MetadataText {

	/** The release of sops whose format is written. */
	private static final String VERSION = "3.13.2";

	/** The data key as an age file, by recipient. */
	private final Map<String, String> wrapped = new LinkedHashMap<>();

	/** The other fields, sorted as sops sorts them. */
	private final Map<String, Object> fields = new TreeMap<>();

	MetadataText(CreationRule creation, DataKey key) {
		creation.recipients().forEach((recipient) -> this.wrapped.put(recipient, AgeKeys.wrap(key.bytes(), recipient)));
		this.fields.put("lastmodified", Instant.EPOCH.toString());
		this.fields.put("mac", key.encrypt("0", "str", ""));
		this.fields.put(creation.rule().field(), creation.rule().argument());
		this.fields.put("version", VERSION);
		if (creation.macOnlyEncrypted()) {
			this.fields.put("mac_only_encrypted", true);
		}
	}

	/** Returns whole lines; for JSON, a member of the top-level object. */
	String in(SopsFormat format) {
		return switch (format) {
			case YAML -> yaml();
			case JSON -> json();
			default -> dotenv();
		};
	}

	private String yaml() {
		StringBuilder text = new StringBuilder("sops:\n    age:\n");
		this.wrapped.forEach((recipient, armored) -> text
			.append("        - enc: |\n" + armored.indent(12) + "          recipient: " + recipient + "\n"));
		this.fields.forEach((field, value) -> text.append("    " + field + ": "
				+ (field.equals("version") ? value : (value instanceof String string) ? Quoting.yamlKey(string) : value)
				+ "\n"));
		return text.toString();
	}

	private String json() {
		List<String> recipients = new ArrayList<>();
		this.wrapped.forEach((recipient, armored) -> recipients.add("\t\t\t{\n\t\t\t\t\"enc\": "
				+ Quoting.quoted(armored) + ",\n\t\t\t\t\"recipient\": \"" + recipient + "\"\n\t\t\t}"));
		StringBuilder text = new StringBuilder(
				"\"sops\": {\n\t\t\"age\": [\n" + String.join(",\n", recipients) + "\n\t\t]");
		this.fields.forEach((field, value) -> text.append(
				",\n\t\t\"" + field + "\": " + ((value instanceof String string) ? Quoting.quoted(string) : value)));
		return text + "\n\t}";
	}

	private String dotenv() {
		StringBuilder text = new StringBuilder();
		int index = 0;
		for (Map.Entry<String, String> each : this.wrapped.entrySet()) {
			String item = "sops_age__list_" + index++ + "__map_";
			text.append(item + "enc=" + each.getValue().replace("\n", "\\n") + "\n");
			text.append(item + "recipient=" + each.getKey() + "\n");
		}
		this.fields.forEach((field, value) -> text.append("sops_" + field + "=" + value + "\n"));
		return text.toString();
	}

}
