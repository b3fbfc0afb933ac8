package dev.layeredconfig.oracle;

import java.util.List;

import dev.layeredconfig.oracle.Shape.Root;

/**
 * The application that one seed stands for.
 *
 * @param optionalObjects whether an {@code Optional} may hold more than a scalar
 * @param edited the inputs after an edit of the files
 */
record Sample(int seed, boolean optionalObjects, List<Root> roots, Inputs initial, Inputs edited) {

	/** The longest key's segments, by seed. Shallow samples are easier to read. */
	private static final List<Integer> SEGMENTS = List.of(3, 4, 5, 12, 4, 5, 6, 8, 4, 7, 10);

	static Sample of(int seed) {
		Dice dice = new Dice(seed);
		boolean optionalObjects = seed % 5 == 0;
		List<Root> roots = new TypeGenerator(dice, optionalObjects).roots(SEGMENTS.get(seed % SEGMENTS.size()));
		InputGenerator generator = new InputGenerator(dice, roots);
		Inputs initial = generator.inputs();
		Inputs edited = (seed % 6 == 5) ? generator.reorder(initial) : generator.edit(initial);
		return new Sample(seed, optionalObjects, roots, (seed % 6 == 1) ? generator.withBadValue(initial) : initial,
				(seed % 6 == 4) ? generator.withBadValue(edited) : edited);
	}

	/** In the other samples, the refresh is the first thing that needs the library. */
	boolean readsRecordsBeforeRefresh() {
		return this.seed % 4 != 2;
	}

	String className() {
		return "Seed" + this.seed;
	}

	String source() {
		return JavaSource.of(className(), this.roots);
	}

	String describe() {
		return "%s\n=== Inputs at start-up\n%s\n=== Files at the refresh\n%s".formatted(source(),
				this.initial.describe(), this.edited.describeFiles());
	}

}
