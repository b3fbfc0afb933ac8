package dev.layeredconfig.oracle;

import java.util.List;

/** A type that binds from one text, with texts that Boot accepts for it. */
enum Scalar implements Shape {

	TEXT("String", "\"initial\"", "plain", "two words", "a,b", "", "007", "no", "1.50", "me@example.com", "grüße",
			" padded ", "#{1+1}", "${nowhere}", "C:\\temp", "it's"),

	INT("int", "5", "1", "42", "-7", "0x10", "010"),

	LONG("long", "6L", "2", "9007199254740993"),

	BOOLEAN("boolean", "true", "true", "false", "yes", "off"),

	DOUBLE("double", "0.5", "1.50", "3", "1e3"),

	INTEGER("Integer", "7", "3", "64", ""),

	DECIMAL("BigDecimal", "BigDecimal.TEN", "1.10", "250"),

	COLOUR("Colour", "Colour.RED", "RED", "green", "dark-blue", "darkBlue", "DARK_BLUE"),

	DURATION("Duration", "Duration.ofSeconds(9)", "5s", "250", "PT2M", "1d"),

	SIZE("DataSize", "DataSize.ofBytes(9)", "2MB", "512"),

	ADDRESS("URI", "URI.create(\"urn:initial\")", "https://example.com/a?b=c", "urn:x"),

	ANYTHING("Object", "\"initial\"", "word", "12", "true");

	final String initializer;

	final List<String> texts;

	private final String java;

	Scalar(String java, String initializer, String... texts) {
		this.java = java;
		this.initializer = initializer;
		this.texts = List.of(texts);
	}

	@Override
	public String java() {
		return this.java;
	}

	@Override
	public String boxed() {
		return (this == INT) ? "Integer" : Character.toUpperCase(this.java.charAt(0)) + this.java.substring(1);
	}

	@Override
	public int depth() {
		return 0;
	}

	boolean acceptsAnyText() {
		return this == TEXT || this == ANYTHING;
	}

}
