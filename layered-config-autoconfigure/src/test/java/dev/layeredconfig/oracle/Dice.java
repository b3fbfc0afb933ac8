package dev.layeredconfig.oracle;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;

/** Random choices that a seed repeats. */
final class Dice {

	private final Random random;

	Dice(long seed) {
		// Random's first draws are alike for neighbouring seeds.
		this.random = new Random(new SplittableRandom(seed).nextLong());
	}

	boolean oneIn(int cases) {
		return this.random.nextInt(cases) == 0;
	}

	int between(int least, int most) {
		return this.random.nextInt(least, most + 1);
	}

	<T> T pick(List<T> choices) {
		return choices.get(this.random.nextInt(choices.size()));
	}

	<T> List<T> shuffled(Collection<T> items) {
		List<T> copy = new ArrayList<>(items);
		Collections.shuffle(copy, this.random);
		return copy;
	}

}
