package dev.layeredconfig.internal.command;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.application.ApplicationConfig;
import dev.layeredconfig.internal.audit.AuditFinding;
import dev.layeredconfig.internal.audit.AuditFindings;
import dev.layeredconfig.internal.pipeline.KeyChecks;

/** What {@code check} has found. */
record Verdict(boolean offline, List<Problem> problems, AuditFindings findings) {

	static Verdict of(ApplicationConfig config, boolean offline, List<Problem> problems) {
		return new Verdict(offline, problems,
				KeyChecks.findings(config.current().get(), problems, config.current().warnings()));
	}

	/** Returns the verdict on a start that ended before the check. */
	static Verdict ofEarlyEnd(boolean offline, List<Problem> problems) {
		return new Verdict(offline, problems, AuditFindings.NONE);
	}

	Map<String, Object> toMap() {
		Map<String, Object> verdict = new LinkedHashMap<>();
		verdict.put("valid", this.problems.isEmpty());
		verdict.put("offline", this.offline);
		verdict.put("problems", this.problems);
		verdict.put("warnings", this.findings.warnings());
		verdict.put("notes", this.findings.notes());
		return verdict;
	}

	String text() {
		return outcome() + section("warning", this.findings.warnings()) + section("note", this.findings.notes());
	}

	private static String section(String noun, List<AuditFinding> findings) {
		return findings.isEmpty() ? "" : "\n" + AuditFindings.text(noun, findings) + "\n";
	}

	private String outcome() {
		if (!this.problems.isEmpty()) {
			return new InvalidConfigException(this.problems).getMessage() + "\n";
		}
		return "The configuration is valid" + (this.offline ? ", as far as can be told without stores and keys" : "")
				+ ".\n";
	}

}
