package dev.layeredconfig.internal.stack;

import java.util.List;
import java.util.Set;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.Problem;

import org.springframework.core.env.PropertySource;

/**
 * The source that Spring Cloud Config's client adds whenever its server has answered. The
 * client puts a failure off until the end of the start, which a reload never reaches, so
 * without this check a server that is down would look like one with no values.
 */
final class ConfigServerReceipt {

	private static final Set<String> NAMES = Set.of("configClient", "bootstrapProperties-configClient");

	private ConfigServerReceipt() {
	}

	/** Requires a new receipt for each old one. */
	static void require(List<PropertySource<?>> before, List<PropertySource<?>> after) {
		for (PropertySource<?> old : before) {
			if (NAMES.contains(old.getName())
					&& after.stream().noneMatch((source) -> source != old && source.getName().equals(old.getName()))) {
				throw new InvalidConfigException(List.of(new Problem(Problem.Kind.UNREACHABLE, "configserver", null,
						"the Config Server gave no configuration; check it and reload, "
								+ "or restart if it is no longer to be used")));
			}
		}
	}

}
