package dev.layeredconfig.benchmarks.apps;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * Runs an application's {@code main} method, and prints what the JVM has spent once that
 * returns or exits.
 */
public final class Launcher {

	public static final String READY = "launcher: ready";

	private Launcher() {
	}

	/**
	 * Runs an application.
	 * @param args its class, and then its arguments
	 */
	public static void main(String[] args) throws ReflectiveOperationException {
		Thread onExit = new Thread(Launcher::report);
		Runtime.getRuntime().addShutdownHook(onExit);
		try {
			Class.forName(args[0])
				.getMethod("main", String[].class)
				.invoke(null, (Object) Arrays.copyOfRange(args, 1, args.length));
		}
		finally {
			Runtime.getRuntime().removeShutdownHook(onExit);
		}
		report();
		Runtime.getRuntime().halt(0);
	}

	private static void report() {
		// A command has redirected System.out.
		PrintStream out = new PrintStream(new FileOutputStream(FileDescriptor.out), true, StandardCharsets.UTF_8);
		out.println(READY);
		out.println(ProcessHandle.current().info().totalCpuDuration().orElseThrow().toMillis());
		out.println(ManagementFactory.getClassLoadingMXBean().getTotalLoadedClassCount());
	}

}
