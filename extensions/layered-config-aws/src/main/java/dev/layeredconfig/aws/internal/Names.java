package dev.layeredconfig.aws.internal;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import dev.layeredconfig.spi.SecretName;
import org.jspecify.annotations.Nullable;

/**
 * What can be read from an AWS name or ARN.
 */
final class Names {

	// The region becomes part of a host name, so nothing else may pass for one: with
	// "s3", the host would be somebody's bucket.
	private static final Pattern ARN = Pattern.compile("arn:[a-z-]+:[a-z]+:([a-z]{2,4}(?:-[a-z]+){1,3}-\\d+):\\d+:");

	private static final Pattern INDEX = Pattern.compile("/(0|[1-9]\\d*)(?=/|$)");

	private static final Pattern NUMBERED_VARIABLE = Pattern.compile("[A-Z][A-Z0-9_]*_\\d+(_[A-Z0-9_]*)?");

	private Names() {
	}

	/**
	 * Gives an ARN's region, or null for a plain name.
	 */
	static @Nullable String region(String name) {
		Matcher arn = ARN.matcher(name);
		return arn.lookingAt() ? arn.group(1) : null;
	}

	/**
	 * Splits names by region and account. One request reaches one region, and two
	 * accounts may hold the same name, which a reply would not tell apart.
	 */
	static List<List<SecretName>> batches(List<SecretName> names, int size) {
		List<List<SecretName>> batches = new ArrayList<>();
		Map<String, List<SecretName>> open = new LinkedHashMap<>();
		for (SecretName name : names) {
			Matcher arn = ARN.matcher(name.name());
			String home = arn.lookingAt() ? arn.group() : "";
			List<SecretName> batch = open.get(home);
			if (batch == null || batch.size() == size) {
				batch = new ArrayList<>();
				open.put(home, batch);
				batches.add(batch);
			}
			batch.add(name);
		}
		return batches;
	}

	/**
	 * Gives the key for a name below a layer's path: {@code db/hosts/0} is
	 * {@code db.hosts[0]}.
	 */
	static String key(String relativeName) {
		if (NUMBERED_VARIABLE.matcher(relativeName).matches()) {
			// As a variable name, its number would be read as a list index.
			return relativeName.toLowerCase(Locale.ROOT).replace('_', '-');
		}
		return INDEX.matcher(relativeName).replaceAll("[$1]").replace('/', '.');
	}

}
