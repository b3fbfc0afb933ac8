package dev.layeredconfig.internal.command;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;

import dev.layeredconfig.InvalidConfigException;
import dev.layeredconfig.Problem;
import dev.layeredconfig.Problem.Kind;
import dev.layeredconfig.internal.application.ApplicationConfig;
import dev.layeredconfig.internal.key.Key;
import dev.layeredconfig.internal.key.MalformedKey;
import dev.layeredconfig.internal.key.Spelling;
import dev.layeredconfig.internal.load.Load;
import dev.layeredconfig.internal.load.LoadServices;
import dev.layeredconfig.internal.load.UnlistedLayers;
import dev.layeredconfig.internal.sops.PrivateKeyFinder;
import dev.layeredconfig.internal.sops.SopsFormat;
import dev.layeredconfig.internal.sops.SopsLayers;
import dev.layeredconfig.internal.sops.recipients.AgeKeys;
import dev.layeredconfig.internal.sops.recipients.CreationRule;
import dev.layeredconfig.internal.sops.write.FileUpdate;
import dev.layeredconfig.internal.sops.write.NewSopsFiles;
import dev.layeredconfig.internal.sops.write.OpenSopsFile;
import dev.layeredconfig.internal.stack.Layer;
import dev.layeredconfig.internal.stack.Source;
import dev.layeredconfig.spi.Entry;
import dev.layeredconfig.spi.Limits;
import dev.layeredconfig.spi.LoadContext;
import dev.layeredconfig.spi.SopsKeyUnwrapper;
import dev.layeredconfig.spi.SourceException;
import org.jspecify.annotations.Nullable;

/** Runs {@code set}, {@code unset} or {@code encrypt}. */
final class SopsFileCommand {

	private final CommandOptions options;

	private final ApplicationConfig config;

	/**
	 * The command's own configuration is loaded offline, but the file's key may be
	 * remote.
	 */
	private final LoadServices online;

	private final Path path;

	private final FileAsLayer file;

	private final Limits limits;

	private final Set<String> notes = new LinkedHashSet<>();

	private List<String> recipients = List.of();

	private SopsFileCommand(CommandOptions options, ApplicationConfig config, LoadServices online) {
		this.options = options;
		this.config = config;
		this.online = online;
		this.path = CommandOptions.path(options.file());
		this.file = FileAsLayer.find(config.current().get(), this.path, Key.of(options.key()));
		this.limits = config.settings().limits().forReading();
	}

	static WriteResult run(CommandOptions options, ApplicationConfig config) {
		LoadServices offline = config.services();
		try (LoadServices online = new LoadServices(offline.classLoader(), offline.bootstrap(), offline.notices(),
				false)) {
			return new SopsFileCommand(options, config, online).run();
		}
		catch (SourceException ex) {
			throw new InvalidConfigException(List.of(new Problem(ex.kind(), options.file(), null, ex.getMessage())));
		}
	}

	private WriteResult run() {
		// Nobody should type a secret only to hear that the file's format is wrong.
		this.file.format();
		String key = this.options.key();
		String name = this.options.file();
		return switch (this.options.name()) {
			case SET -> {
				byte[] value = Objects
					.requireNonNull(this.online.bootstrap().getOrElseSupply(SecretInput.class, SecretInput::ofProcess))
					.read(key, this.limits);
				yield update((before) -> set(before, value), "Set " + key + " in " + name + ".",
						key + " has this value already in " + name + ".");
			}
			case UNSET -> update(this::unset, "Removed " + key + " from " + name + ".", "");
			default -> update(this::encrypt, "Encrypted " + name + ".", "");
		};
	}

	private WriteResult update(FileUpdate.Change change, String ifChanged, String ifNot) {
		boolean changed = FileUpdate.apply(this.path, false, this.limits, change);
		Layer layer = this.file.layer();
		if (layer == null) {
			this.notes.add("No active SOPS layer names this file. To load it, add sops:" + this.options.file()
					+ " to layered-config.layers. If another profile has that layer, run this with the profile active, so that its options apply.");
		}
		else if (changed && FileAsLayer.isOnClassPath(layer)) {
			this.notes.add("The application reads this file from its class path, so build it again.");
		}
		return new WriteResult(changed ? ifChanged : ifNot, changed, this.recipients, List.copyOf(this.notes));
	}

	private byte[] set(byte @Nullable [] before, byte[] value) {
		OpenSopsFile sops = (before == null || before.length == 0) ? newFiles().empty() : open(before);
		Key key = this.file.keyOf(this.options.key());
		List<String> existing = this.file.namesOf(this.options.key(), sops.entries());
		for (String name : existing.isEmpty() ? List.of(this.file.newNameOf(this.options.key())) : existing) {
			sops = sops.with(name, value, this.file.lookalikesOf(key));
		}
		if (key.isSetting() || key.isAtOrBelow(Key.of("spring.config"))) {
			throw new SourceException(Kind.UNTRUSTED, "a layer cannot set " + key
					+ "; store the value under a key of your own, and refer to that with a placeholder");
		}
		List<String> names = this.file.namesOf(this.options.key(), sops.entries());
		this.notes.addAll(new NewValueCheck(this.config, this.file, key).run(sops.entries(), names));
		if (sops.entries().stream().anyMatch((entry) -> names.contains(entry.key()) && !entry.isSecret())) {
			String rule = "the file's " + sops.rule().field() + " leaves " + key + " unencrypted";
			if (this.file.generation().types().secretKeys().isSecret(key)) {
				throw new SourceException(Kind.UNTRUSTED, rule + ", but it is a secret; use a file with another rule");
			}
			this.notes.add("Warning: " + rule + ".");
		}
		else if (this.file.format() == SopsFormat.DOTENV && new String(value, StandardCharsets.UTF_8).contains("\\n")) {
			this.notes.add("Warning: sops edit would turn a backslash and n in this value into a line break. "
					+ "A YAML file has no such problem.");
		}
		return sops.bytes();
	}

	private byte[] unset(byte @Nullable [] before) {
		OpenSopsFile sops = open(existing(before));
		List<String> names = this.file.namesOf(this.options.key(), sops.entries());
		if (names.isEmpty()) {
			Set<String> keys = this.file.toSource(sops.entries()).contents().keySet();
			String closest = Spelling.closest(this.options.key(),
					keys.stream().filter((each) -> !mayHoldSecret(each)).toList());
			boolean section = keys.stream().anyMatch((each) -> Key.of(each).isBelow(Key.of(this.options.key())));
			throw new SourceException(Kind.NOT_FOUND, "has no value for " + this.options.key() + "; " + (section
					? "unset the keys below it one by one"
					: (closest != null) ? "did you mean " + closest + "?" : "give the key as explain shows it"));
		}
		for (String name : names) {
			sops = sops.without(name);
		}
		return sops.bytes();
	}

	private byte[] encrypt(byte @Nullable [] before) {
		byte[] plain = existing(before);
		OpenSopsFile sops = newFiles().encrypt(plain);
		noteKeys(sops, (entry) -> !entry.isSecret() && entry.bytes().length > 0,
				"Left unencrypted by the rule " + sops.rule().field() + ": ");
		noteKeys(sops, (entry) -> String.valueOf(entry.text()).contains("${"),
				"Warning: a SOPS layer expands no placeholders, and these values have one: ");
		noteKeys(sops, (entry) -> entry.bytes().length == 0 && mayHoldSecret(entry.key()),
				"Warning: keys are never encrypted, and these may hold a value, as after a missing space: ");
		return sops.bytes();
	}

	private void noteKeys(OpenSopsFile sops, Predicate<Entry> test, String introduction) {
		List<String> keys = sops.entries().stream().filter(test).map(Entry::key).map(MalformedKey::mask).toList();
		if (!keys.isEmpty()) {
			this.notes.add(introduction + String.join(", ", keys) + ".");
		}
	}

	private static boolean mayHoldSecret(String key) {
		return MalformedKey.of(key, Set.of()) != null;
	}

	private static byte[] existing(byte @Nullable [] contents) {
		if (contents == null) {
			throw new SourceException(Kind.NOT_FOUND,
					"does not exist; check the path, or create it with the set command");
		}
		return contents;
	}

	private OpenSopsFile open(byte[] contents) {
		SopsLayers layers = (this.online.extensions().provider("sops") instanceof SopsLayers own) ? own
				: new SopsLayers(new SopsKeyUnwrapper[0]);
		try {
			return OpenSopsFile.open(this.file.fileName(), this.file.format(), contents, this.limits,
					(parsed) -> layers.dataKey(parsed, context()));
		}
		catch (SourceException ex) {
			if (ex.kind() == Kind.NOT_ENCRYPTED) {
				throw new SourceException(ex.kind(),
						"is not encrypted; run --layered-config.command=encrypt on it first");
			}
			if (ex.kind() == Kind.NO_KEY) {
				throw new SourceException(ex.kind(),
						ex.getMessage() + ". If only the sops program opens it, use sops set");
			}
			throw ex;
		}
	}

	private NewSopsFiles newFiles() {
		LoadContext context = context();
		List<String> local = AgeKeys.recipientsOf(PrivateKeyFinder.storedAgeIdentities(context));
		CreationRule rule = CreationRule.find(this.path, context.variables(), local, this.limits);
		this.recipients = rule.recipients();
		this.notes.add("Encrypted for " + String.join(", ", this.recipients) + " (" + rule.origin() + ").");
		if (Collections.disjoint(local, this.recipients)) {
			this.notes.add("Warning: no age identity that is stored here opens this file.");
		}
		return new NewSopsFiles(this.file.fileName(), this.file.format(), rule, this.limits);
	}

	private LoadContext context() {
		List<Source> sources = this.file.generation().inputs().sources();
		return new UnlistedLayers(Load.ofSettings(this.online, sources, this.config.base().profiles())).context();
	}

}
