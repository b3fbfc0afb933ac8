package dev.layeredconfig.internal.pipeline;

/**
 * How far the application has come, which decides what a run of the pipeline checks and
 * may change.
 */
public enum Stage {

	/**
	 * The layers are loaded, and no record is bound yet. Problems are kept for the one
	 * report.
	 */
	LOADING,
	/**
	 * A command runs. The result stands even with problems, so that it can be explained,
	 * and no file is replaced.
	 */
	COMMAND,
	/** Beans are being created, and some of them may add property sources. */
	STARTING,
	/** The one check before the first ordinary bean. */
	CHECKING,

	/**
	 * Spring has failed to bind something, and all problems are wanted for the report.
	 */
	EXPLAINING,

	/** The last beans have been created. From here on, {@code @Fixed} values are held. */
	STARTED,
	/** Changes are announced, and are tried on the whole application first. */
	RUNNING,

	/** As {@link #RUNNING}, for a refresh that Spring Cloud has asked for. */
	REFRESHING;

	public boolean isRunning() {
		return this == RUNNING || this == REFRESHING;
	}

	/** Tells whether all that Spring binds itself is checked, and not only a change. */
	boolean checksApplication() {
		return this == COMMAND || this == CHECKING || this == EXPLAINING;
	}

	/**
	 * Tells whether a generation is committed whatever its problems, but without
	 * replacing files.
	 */
	public boolean isProvisional() {
		return this == LOADING || this == COMMAND;
	}

}
