package dev.layeredconfig.internal.audit;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The warnings and the notes about one configuration. */
public record Findings(List<Finding> warnings, List<Finding> notes) {

	public static final Findings NONE = new Findings(List.of(), List.of());

	static Findings of(List<Finding> all) {
		Map<Boolean, List<Finding>> parts = all.stream()
			.sorted(Comparator.comparing(Finding::key))
			.collect(Collectors.partitioningBy((finding) -> finding.kind().isNote()));
		return new Findings(parts.getOrDefault(false, List.of()), parts.getOrDefault(true, List.of()));
	}

	/** Returns these findings after some other warnings. */
	public Findings after(List<Finding> others) {
		return new Findings(Stream.concat(others.stream(), this.warnings.stream()).distinct().toList(), this.notes);
	}

	/**
	 * Lists findings under a count, one on each line.
	 * @param noun what one of them is called
	 */
	public static String text(String noun, List<Finding> findings) {
		StringBuilder text = new StringBuilder(findings.size() + " " + noun + ((findings.size() == 1) ? ":" : "s:"));
		for (Finding finding : findings) {
			String place = finding.key() + ((finding.origin() != null) ? " (" + finding.origin() + ")" : "");
			String line = (place.isEmpty() ? "" : place + ": ") + finding.message();
			text.append("\n  ").append(line.replaceAll("\\p{Cntrl}+", " "));
		}
		return text.toString();
	}

}
