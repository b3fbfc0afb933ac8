package dev.layeredconfig.actuate;

import java.util.List;
import java.util.Map;

import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.application.ApplicationConfig;
import dev.layeredconfig.internal.reference.HeldLease;

/** Describes the leases in use, for the endpoint and for health. */
final class LeaseStatus {

	private LeaseStatus() {
	}

	static List<Map<String, Object>> of(ApplicationConfig config) {
		return config.services().leases().inUse().stream().map((lease) -> describe(lease, config)).toList();
	}

	private static Map<String, Object> describe(HeldLease lease, ApplicationConfig config) {
		Problem.Kind trouble = lease.trouble();
		// A placeholder may have put a secret into the name.
		String name = config.current().get().inEffect().redaction().texts().mask(lease.name().name());
		return WriteOperations.object("secret", lease.scheme() + "@" + name, "secondsLeft",
				lease.timeLeft().toSeconds(), "status", (trouble != null) ? trouble.name() : "OK");
	}

}
