package dev.layeredconfig.internal.audit;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The warnings and the notes about one configuration. */
public record AuditFindings(List<AuditFinding> warnings, List<AuditFinding> notes) {

	public static final AuditFindings NONE = new AuditFindings(List.of(), List.of());

	static AuditFindings of(List<AuditFinding> all) {
		Map<Boolean, List<AuditFinding>> parts = all.stream()
			.sorted(Comparator.comparing(AuditFinding::key))
			.collect(Collectors.partitioningBy((finding) -> finding.kind().isNote()));
		return new AuditFindings(parts.getOrDefault(false, List.of()), parts.getOrDefault(true, List.of()));
	}

	/** Returns these findings after some other warnings. */
	public AuditFindings after(List<AuditFinding> others) {
		return new AuditFindings(Stream.concat(others.stream(), this.warnings.stream()).distinct().toList(),
				this.notes);
	}

	/**
	 * Lists findings under a count, one on each line.
	 * @param noun what one of them is called
	 */
	public static String text(String noun, List<AuditFinding> findings) {
		StringBuilder text = new StringBuilder(findings.size() + " " + noun + ((findings.size() == 1) ? ":" : "s:"));
		for (AuditFinding finding : findings) {
			String place = finding.key() + ((finding.origin() != null) ? " (" + finding.origin() + ")" : "");
			String line = (place.isEmpty() ? "" : place + ": ") + finding.message();
			text.append("\n  ").append(line.replaceAll("\\p{Cntrl}+", " "));
		}
		return text.toString();
	}

}
