package dev.layeredconfig.internal.sops.write;

/** Finds the line around a position in a text. */
final class Lines {

	private Lines() {
	}

	static int start(String text, int position) {
		return text.lastIndexOf('\n', position - 1) + 1;
	}

	/** Returns the position of the line feed, or the end of the text. */
	static int end(String text, int position) {
		int end = text.indexOf('\n', position);
		return (end >= 0) ? end : text.length();
	}

	static int column(String text, int position) {
		return position - start(text, position);
	}

	/** Returns what stands before a position on its line. */
	static String before(String text, int position) {
		return text.substring(start(text, position), position);
	}

}
