package dev.layeredconfig.internal.load;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

import dev.layeredconfig.Problem;
import dev.layeredconfig.internal.format.Text;
import dev.layeredconfig.internal.key.Spelling;
import dev.layeredconfig.internal.key.VariableAliases;
import dev.layeredconfig.internal.key.VariableNames;
import dev.layeredconfig.internal.stack.EntriesPropertySource;
import dev.layeredconfig.internal.stack.Layer;
import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

import org.springframework.util.StringUtils;

/**
 * Gives a layer's entries their final keys: renames, the mount point, and variable names.
 */
final class LayerMapping {

	private static final String FILE_SUFFIX = "_FILE";

	private final Layer layer;

	private final LoadSession session;

	private final VariableNames names;

	private final List<Problem> problems;

	private final Map<String, Entry> entries = new LinkedHashMap<>();

	private final Map<String, String> aliases = new HashMap<>();

	private final Map<String, String> guesses = new HashMap<>();

	private final Map<String, Mapped> variables = new HashMap<>();

	private final KeyCollisions collisions;

	LayerMapping(Layer layer, LoadSession session, VariableNames names, List<Problem> problems) {
		this.layer = layer;
		this.session = session;
		this.names = names;
		this.problems = problems;
		this.collisions = new KeyCollisions(layer, session.services.notices());
	}

	EntriesPropertySource map(String sourceName) {
		Map<String, String> renames = new LinkedHashMap<>();
		this.layer.location().options().forEach((option, to) -> {
			if (option.startsWith("map.")) {
				renames.put(option.substring("map.".length()), to);
			}
		});
		String mount = this.layer.prefix();
		boolean ignoreEmpty = this.layer.has("ignore-empty", true) && !this.layer.unreadable();
		for (Entry given : this.layer.entries()) {
			if (ignoreEmpty && "".equals(given.text())) {
				continue;
			}
			Entry entry = withSecrecy(given);
			String renamed = rename(entry, renames);
			if (entry.isVariable() && renamed == null) {
				addVariable(entry, mount);
				continue;
			}
			String key = Spelling.join(mount, (renamed != null) ? renamed : entry.key());
			this.collisions.checkKey(entry, key);
			this.entries.put(key, key.equals(entry.key()) ? entry : entry.withKey(key));
			if (entry.isVariable()) {
				this.aliases.put(entry.key(), key);
			}
		}
		return new EntriesPropertySource(sourceName, this.entries, this.layer,
				new VariableAliases(this.aliases, this.guesses));
	}

	private Entry withSecrecy(Entry entry) {
		if (this.layer.has("secret", true)) {
			return entry.asSecret();
		}
		if (!entry.isSecret() || !this.layer.has("secret", false) || this.layer.unreadable()) {
			return entry;
		}
		Entry open = Entry.of(entry.key(), entry.bytes(), entry.text())
			.at(Objects.requireNonNullElse(entry.origin(), this.layer.name()));
		return entry.isVariable() ? open.asVariable() : open;
	}

	private static @Nullable String rename(Entry entry, Map<String, String> renames) {
		for (Map.Entry<String, String> rename : renames.entrySet()) {
			String from = rename.getKey();
			if (Spelling.squash(from).equals(Spelling.squash(entry.key()))) {
				return rename.getValue();
			}
			if (entry.key().startsWith(from + ".") || entry.key().startsWith(from + "[")) {
				return rename.getValue() + entry.key().substring(from.length());
			}
		}
		return null;
	}

	private void addVariable(Entry variable, String mount) {
		String scheme = this.layer.scheme();
		String prefix = this.session.settings.envPrefix();
		String bare = (prefix != null && !scheme.equals("env")) ? VariableNames.withoutPrefix(prefix, variable.key())
				: null;
		boolean stripped = bare != null;
		String name = (bare != null) ? bare : variable.key();
		VariableNames.Match match = this.names.match(mount, name);
		Entry entry = variable;
		boolean fromFile = this.session.settings.envFiles() && name.endsWith(FILE_SUFFIX) && !match.known()
				&& !name.endsWith("_" + FILE_SUFFIX) && (scheme.equals("env") || scheme.equals("dotenv"));
		if (fromFile) {
			String shorter = name.substring(0, name.length() - FILE_SUFFIX.length());
			VariableNames.Match target = this.names.match(mount, shorter);
			// A .env file also serves other programs, with variables such as
			// COMPOSE_FILE.
			fromFile = stripped || scheme.equals("env") || target.known();
			if (fromFile) {
				name = shorter;
				match = target;
				entry = read(variable, match.key());
			}
		}
		if (!match.key().isEmpty()) {
			this.collisions.checkVariable(variable, match.key());
			add(new Mapped(variable.key(), entry.withKey(match.key()), match, stripped, fromFile), name);
		}
	}

	private Entry read(Entry variable, String key) {
		String origin = Objects.requireNonNullElse(variable.origin(), variable.key());
		String path = Objects.requireNonNullElse(variable.text(), "");
		try {
			byte[] bytes = this.session.readOnce(path);
			return Entry.of(key, bytes, Text.value(bytes)).asSecret().at(path + " (" + origin + ")");
		}
		catch (SourceException ex) {
			// The path is not shown: the secret itself is easily put here by mistake.
			this.problems.add(new Problem(ex.kind(), key, origin, "the file that " + origin + " names: "
					+ (path.isEmpty() ? ex.getMessage() : ex.getMessage().replace(path, "..."))));
			return Entry.of(key, "").at(origin).asSecret();
		}
	}

	private void add(Mapped mapped, String bareName) {
		String key = mapped.match().key();
		String squashed = Spelling.squash(key);
		Mapped rival = this.variables.get(squashed);
		boolean clash = rival != null && !rival.variable().equals(mapped.variable())
				&& (rival.match().key().equals(key) || !(rival.match().certain() && mapped.match().certain()));
		if (rival != null && clash) {
			if (rival.prefixed() == mapped.prefixed() && (rival.fromFile() != mapped.fromFile()
					|| !Arrays.equals(rival.entry().bytes(), mapped.entry().bytes()))) {
				this.problems.add(new Problem(Problem.Kind.CONFLICT, key, mapped.entry().origin(),
						"set by both " + describe(rival) + " and " + describe(mapped) + "; remove one of them"));
			}
			if (rival.prefixed() && !mapped.prefixed()) {
				return;
			}
			this.entries.remove(rival.match().key());
			this.aliases.replaceAll((alias, target) -> target.equals(rival.match().key()) ? key : target);
		}
		this.variables.put(squashed, mapped);
		this.entries.put(key, mapped.entry());
		this.aliases.put(StringUtils.trimLeadingCharacter(bareName, '_'), key);
		if (!mapped.fromFile()) {
			this.aliases.put(mapped.variable(), key);
		}
		if (!mapped.match().certain()) {
			this.guesses.put(squashed, key);
		}
	}

	private String describe(Mapped mapped) {
		String origin = String.valueOf(mapped.entry().origin());
		return origin.contains(mapped.variable()) ? origin : mapped.variable() + " (" + origin + ")";
	}

	private record Mapped(String variable, Entry entry, VariableNames.Match match, boolean prefixed, boolean fromFile) {
	}

}
