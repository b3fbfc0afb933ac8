package dev.layeredconfig.internal.command;

import java.io.PrintStream;
import java.util.function.IntConsumer;

/**
 * Where a command prints, and how it ends. One in the bootstrap registry stands in for
 * the process's.
 *
 * @param out takes the result
 * @param err takes the reason why there is none
 * @param exit takes the exit code, and does not return
 */
public record Terminal(PrintStream out, PrintStream err, IntConsumer exit) {

	/** Reserves standard output for the result, by sending all else to standard error. */
	static Terminal ofProcess() {
		Terminal terminal = new Terminal(System.out, System.err, System::exit);
		System.setOut(System.err);
		return terminal;
	}

}
