package dev.layeredconfig.internal.audit;

import java.util.Set;

/**
 * Where an application's own code is.
 *
 * @param packages the packages that it scans for components
 * @param classNames the classes of its beans, except for Spring's
 */
public record ApplicationCode(Set<String> packages, Set<String> classNames) {

	boolean owns(String className) {
		return this.packages.stream().anyMatch((name) -> className.startsWith(name + "."));
	}

}
