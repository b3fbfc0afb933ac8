package dev.layeredconfig.benchmarks;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Prints comparisons as Markdown. */
final class Table {

	private final List<String> rows = new ArrayList<>();

	/**
	 * Adds a row.
	 * @param most the highest ratio that meets the target; zero if there is no target
	 */
	void add(String work, Figure ours, String peer, Figure theirs, double most) {
		double ratio = ours.value() / theirs.value();
		this.rows.add(String.format(Locale.ROOT, "| %s | %s | %s: %s | %s | %s |", work, ours, peer, theirs,
				rounded(ratio), (most == 0) ? "" : rounded(most) + ((ratio <= most) ? ", met" : ", **missed**")));
	}

	static String rounded(double value) {
		return new BigDecimal(value).round(new MathContext((value < 1000) ? 3 : 4))
			.stripTrailingZeros()
			.toPlainString();
	}

	@Override
	public String toString() {
		return "| Work | Ours | Compared with | Ratio | Target |\n| --- | --- | --- | --- | --- |\n"
				+ String.join("\n", this.rows);
	}

	/** A measurement, and what else is worth knowing of it. */
	record Figure(double value, String unit, String note) {

		@Override
		public String toString() {
			return rounded(this.value) + " " + this.unit + this.note;
		}

	}

}
