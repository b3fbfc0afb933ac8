package dev.layeredconfig.internal.source;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.key.VariableNames;
import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.LayerProvider;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.Location;
import dev.layeredconfig.spi.SourceException;

import org.springframework.util.StringUtils;

/**
 * Loads {@code env:} layers: the environment variables that start with a prefix.
 */
public final class EnvLayers implements LayerProvider {

	private static final Pattern LINK_PORT = Pattern.compile(".*_PORT_\\d+_(TCP|UDP|SCTP)(_(PROTO|PORT|ADDR))?");

	private static final Pattern LINK_SERVICE = Pattern.compile("(.*)_SERVICE_(HOST|PORT(_.*)?)");

	private static final Pattern LINK_ADDRESS = Pattern.compile("(tcp|udp|sctp)://(\\[[0-9a-f:]+]|[0-9.]+):\\d+");

	@Override
	public String scheme() {
		return "env";
	}

	@Override
	public Set<String> options() {
		return Set.of("typed");
	}

	@Override
	public List<Entry> load(Location location, LoadContext context) {
		String prefix = StringUtils.trimTrailingCharacter(location.target(), '_');
		String typedOption = location.options().getOrDefault("typed", "false");
		if (!Set.of("true", "false").contains(typedOption)) {
			throw new SourceException(Problem.Kind.MALFORMED, "the option typed must be true or false");
		}
		boolean typed = typedOption.equals("true");
		List<Entry> entries = new ArrayList<>();
		List<String> links = new ArrayList<>();
		List<String> faults = new ArrayList<>();
		new TreeMap<>(context.variables()).forEach((name, text) -> {
			// Typed variables have their prefix in any case.
			boolean anyCase = typed && name.regionMatches(true, 0, prefix, 0, prefix.length());
			String key = VariableNames.withoutPrefix(anyCase ? name.substring(0, prefix.length()) : prefix, name);
			if (key == null) {
				return;
			}
			if (isServiceLink(name, name.substring(0, prefix.length()), context.variables())) {
				links.add(name);
				return;
			}
			try {
				(typed ? TypedVariableDecoder.decode(key, text, context) : List.of(Entry.of(key, text)))
					.forEach((entry) -> entries.add(entry.at(name).asVariable()));
			}
			catch (SourceException ex) {
				faults.add(name + " " + ex.getMessage());
			}
		});
		if (!faults.isEmpty()) {
			throw new SourceException(Problem.Kind.INVALID, String.join("\n", faults));
		}
		if (!links.isEmpty()) {
			context.notice("Skipped Kubernetes service links under " + prefix + ": " + String.join(", ", links)
					+ ". Set enableServiceLinks: false to be rid of them");
		}
		return entries;
	}

	private static boolean isServiceLink(String name, String prefix, Map<String, String> variables) {
		if (isAddress(name, variables) || LINK_PORT.matcher(name).matches()) {
			return true;
		}
		// X_SERVICE_HOST may be the user's own. A real service link also sets X_PORT.
		Matcher service = LINK_SERVICE.matcher(name);
		return service.matches() && (isAddress(service.group(1) + "_PORT", variables)
				|| (service.group(1).equals(prefix) && variables.containsKey(prefix + "_SERVICE_HOST")));
	}

	private static boolean isAddress(String name, Map<String, String> variables) {
		return name.endsWith("_PORT") && LINK_ADDRESS.matcher(variables.getOrDefault(name, "")).matches();
	}

}
