package dev.layeredconfig.internal.thread;

/** Starts threads that do not keep the JVM alive. */
public final class DaemonThreads {

	private DaemonThreads() {
	}

	public static Thread start(String purpose, Runnable task) {
		Thread thread = new Thread(task, "layered-config-" + purpose);
		thread.setDaemon(true);
		thread.start();
		return thread;
	}

}
