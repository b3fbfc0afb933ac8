package dev.layeredconfig.internal.boot;

import java.util.List;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.Problem;

import org.springframework.core.env.PropertySource;

/**
 * Rejects a reload in which the Config Server did not answer. Its client puts a failure
 * off until the end of the start, which a reload never reaches, so a server that is down
 * would look like one with no values. The receipt is a source that the client adds after
 * each answer.
 */
final class ConfigServerReceipt {

	private ConfigServerReceipt() {
	}

	/** Requires a new receipt for each old one. */
	static void require(List<PropertySource<?>> before, List<PropertySource<?>> after) {
		for (PropertySource<?> old : before) {
			if (BootSourceNames.isConfigServerReceipt(old.getName())
					&& after.stream().noneMatch((source) -> source != old && source.getName().equals(old.getName()))) {
				throw new InvalidConfigException(List.of(new Problem(Problem.Kind.UNREACHABLE, "configserver", null,
						"the Config Server gave no configuration; check it and reload, "
								+ "or restart if it is no longer to be used")));
			}
		}
	}

}
