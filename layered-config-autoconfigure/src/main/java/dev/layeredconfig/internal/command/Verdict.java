package dev.layeredconfig.internal.command;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.application.ApplicationConfig;

/** What {@code check} has found. */
record Verdict(boolean offline, List<Problem> problems) {

	static Verdict of(ApplicationConfig config, boolean offline, List<Problem> problems) {
		return new Verdict(offline, problems);
	}

	/** Returns the verdict on a start that ended before the check. */
	static Verdict ofEarlyEnd(boolean offline, List<Problem> problems) {
		return new Verdict(offline, problems);
	}

	Map<String, Object> toMap() {
		Map<String, Object> verdict = new LinkedHashMap<>();
		verdict.put("valid", this.problems.isEmpty());
		verdict.put("offline", this.offline);
		verdict.put("problems", this.problems);
		return verdict;
	}

	String text() {
		if (!this.problems.isEmpty()) {
			return new InvalidConfigException(this.problems).getMessage() + "\n";
		}
		return "The configuration is valid" + (this.offline ? ", as far as can be told without stores and keys" : "")
				+ ".\n";
	}

}
