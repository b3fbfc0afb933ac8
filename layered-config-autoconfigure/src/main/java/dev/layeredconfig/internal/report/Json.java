package dev.layeredconfig.internal.report;

import java.io.StringWriter;
import java.lang.reflect.RecordComponent;
import java.util.Collection;
import java.util.Map;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.PrettyPrinter;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.util.DefaultIndenter;
import tools.jackson.core.util.DefaultPrettyPrinter;

import org.springframework.util.ReflectionUtils;

/** Writes maps, lists, records and scalars as indented JSON. */
public final class Json {

	private Json() {
	}

	public static String of(Object value) {
		StringWriter text = new StringWriter();
		DefaultIndenter lines = new DefaultIndenter("  ", "\n");
		ObjectWriteContext indented = new ObjectWriteContext.Base() {
			@Override
			public PrettyPrinter getPrettyPrinter() {
				return new DefaultPrettyPrinter().withObjectIndenter(lines).withArrayIndenter(lines);
			}
		};
		try (JsonGenerator json = new JsonFactory().createGenerator(indented, text)) {
			write(json, value);
		}
		return text + "\n";
	}

	private static void write(JsonGenerator json, @Nullable Object value) {
		if (value == null) {
			json.writeNull();
		}
		else if (value instanceof Map<?, ?> map) {
			json.writeStartObject();
			map.forEach((name, each) -> write(json.writeName(String.valueOf(name)), each));
			json.writeEndObject();
		}
		else if (value instanceof Collection<?> list) {
			json.writeStartArray();
			list.forEach((each) -> write(json, each));
			json.writeEndArray();
		}
		else if (value instanceof Record) {
			json.writeStartObject();
			for (RecordComponent component : value.getClass().getRecordComponents()) {
				write(json.writeName(component.getName()),
						ReflectionUtils.invokeMethod(component.getAccessor(), value));
			}
			json.writeEndObject();
		}
		else if (value instanceof Boolean flag) {
			json.writeBoolean(flag);
		}
		else if (value instanceof Number number) {
			json.writeNumber(number.toString());
		}
		else {
			json.writeString(value.toString());
		}
	}

}
