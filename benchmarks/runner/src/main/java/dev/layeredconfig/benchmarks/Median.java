package dev.layeredconfig.benchmarks;

import java.util.Locale;
import java.util.stream.DoubleStream;

/**
 * The median of a sample, with an interval that holds the true median with at least 95%
 * confidence, however the sample is distributed. Too small a sample gives its range.
 */
record Median(double value, double low, double high) {

	/** The range of fewer values holds the median with less confidence. */
	static final int SMALLEST_SAMPLE = 6;

	static Median of(DoubleStream sample) {
		double[] sorted = sample.sorted().toArray();
		int size = sorted.length;
		// Each value lies below the true median with a chance of one half.
		int outside = 0;
		double exactly = Math.pow(0.5, size) * size;
		for (double atMost = Math.pow(0.5, size) + exactly; atMost <= 0.025; atMost += exactly) {
			outside++;
			exactly *= (double) (size - outside) / (outside + 1);
		}
		return new Median((sorted[(size - 1) / 2] + sorted[size / 2]) / 2, sorted[outside], sorted[size - 1 - outside]);
	}

	@Override
	public String toString() {
		return String.format(Locale.ROOT, "%.3f (%.3f to %.3f)", this.value, this.low, this.high);
	}

}
