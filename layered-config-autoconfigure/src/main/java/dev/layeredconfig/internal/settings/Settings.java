package dev.layeredconfig.internal.settings;

import java.time.Duration;
import java.util.List;
import java.util.Set;

import dev.layeredconfig.Secret;
import dev.layeredconfig.spi.Limits;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.Assert;
import org.springframework.util.StringUtils;
import org.springframework.util.unit.DataSize;

/**
 * The library's own settings.
 *
 * @param enabled Whether layered-config does anything at all.
 * @param envPrefix Prefix of the environment variables that rank above plain ones. With
 * ACME, ACME_SHOP_WORKERS sets shop.workers.
 * @param envFiles Whether a prefixed or dotenv variable ending in _FILE names a file that
 * holds the value, as a secret.
 * @param layers Sources of configuration, later over earlier. Each is
 * [optional:]scheme:target[?option=value], or an object with a location and options.
 * @param skip Schemes whose layers and references are not read.
 * @param unknownKeys What an unknown key under a strict record's prefix does.
 * @param unresolvedPlaceholders What an unresolved placeholder does in keys outside
 * strict records.
 * @param checkKeys What a key, profile or reference that has no effect does.
 * @param ignoreKeys Prefixes of the keys that check-keys leaves alone.
 * @param maskLogs Whether known secrets are cut from every Logback and Log4j2 event, and
 * not only from the output of a failed start.
 * @param timeout Time allowed for all remote loading, retries included.
 * @param limits How much may be read.
 * @param overrides Runtime overrides.
 * @param watch Reloading when a file changes.
 * @param poll Reloading at intervals.
 * @param follow The clients that a reload reaches.
 * @param fingerprint The fingerprint in the info endpoint.
 */
@ConfigurationProperties(Settings.PREFIX)
public record Settings(@DefaultValue("true") boolean enabled, @Nullable String envPrefix,
		@DefaultValue("false") boolean envFiles, @DefaultValue List<LayerSetting> layers,
		@DefaultValue Set<String> skip, @DefaultValue("fail") Reaction unknownKeys,
		@DefaultValue("ignore") Reaction unresolvedPlaceholders, @DefaultValue("warn") KeyCheck checkKeys,
		@DefaultValue List<String> ignoreKeys, @DefaultValue("false") boolean maskLogs,
		@DefaultValue("30s") Duration timeout, @DefaultValue Bounds limits, @DefaultValue Overrides overrides,
		@DefaultValue Watch watch, @DefaultValue Poll poll, @DefaultValue Follow follow,
		@DefaultValue Fingerprint fingerprint) {

	public static final String PREFIX = "layered-config";

	/** Why an override of one of them is refused. */
	public static final String NOT_OVERRIDABLE = "the library's own settings cannot be overridden; set this in a local application file";

	/** The sections that our own modules read, when they are first needed. */
	public static final Set<String> MODULES = Set.of("sops", "aws", "gcp", "azure", "vault");

	/**
	 * The defaults above, so that an application without settings needs no bind. A test
	 * compares the two.
	 */
	public static final Settings DEFAULTS = new Settings(true, null, false, List.of(), Set.of(), Reaction.FAIL,
			Reaction.IGNORE, KeyCheck.WARN, List.of(), false, Duration.ofSeconds(30),
			new Bounds(DataSize.ofMegabytes(16), 100_000, 64, 10_000), new Overrides(null),
			new Watch(false, Duration.ofMillis(250), Duration.ofMillis(500)), new Poll(null), new Follow(true, true),
			new Fingerprint(null));

	public Settings {
		envPrefix = StringUtils.hasText(envPrefix) ? StringUtils.trimTrailingCharacter(envPrefix.strip(), '_') : null;
		requirePositive(timeout, "timeout");
	}

	/**
	 * Reads the text of {@code enabled}, which is needed before the settings are bound.
	 */
	public static boolean isOn(String enabled) {
		return !enabled.strip().matches("(?i)false|off|no|0");
	}

	private static void requirePositive(@Nullable Duration duration, String name) {
		Assert.isTrue(duration == null || duration.toMillis() > 0, () -> name + " must be at least 1ms");
	}

	/**
	 * What a finding does.
	 */
	public enum Reaction {

		/** Nothing. */
		IGNORE,
		/** Logs a warning. */
		WARN,
		/** Stops the start, or refuses the reload. */
		FAIL

	}

	/**
	 * What a key that has no effect does.
	 */
	public enum KeyCheck {

		/** Nothing. */
		OFF,

		/** Logs a warning once the application is ready. */
		WARN,

		/** Stops the start, or refuses the reload. */
		FAIL

	}

	/**
	 * How much may be read.
	 *
	 * @param size Largest file or value.
	 * @param keys Most keys in one layer.
	 * @param depth Deepest nesting in one layer.
	 * @param references Most references in the whole configuration.
	 */
	public record Bounds(@DefaultValue("16MB") DataSize size, @DefaultValue("100000") int keys,
			@DefaultValue("64") int depth, @DefaultValue("10000") int references) {
		public Limits forReading() {
			return new Limits(this.size.toBytes(), this.keys, this.depth);
		}

	}

	/**
	 * Runtime overrides.
	 *
	 * @param file Properties file that keeps runtime overrides across restarts. When
	 * empty, they last as long as the process.
	 */
	public record Overrides(@Nullable String file) {
	}

	/**
	 * Reloading when a file changes.
	 *
	 * @param enabled Whether to reload when a file or directory that was read changes.
	 * @param interval How often the files are looked at.
	 * @param debounce How long changed files must rest before they are read.
	 */
	public record Watch(@DefaultValue("false") boolean enabled, @DefaultValue("250ms") Duration interval,
			@DefaultValue("500ms") Duration debounce) {
		public Watch {
			requirePositive(interval, "interval");
		}

	}

	/**
	 * Reloading at intervals.
	 *
	 * @param interval Time between reloads, varied by a fifth and stretched after
	 * failures. When unset, nothing is polled.
	 */
	public record Poll(@Nullable Duration interval) {
		public Poll {
			requirePositive(interval, "interval");
		}

	}

	/**
	 * The clients that a reload reaches.
	 *
	 * @param datasource Whether Hikari pools take a changed login, size or time-out.
	 * @param ssl Whether changed SSL bundles are updated.
	 */
	public record Follow(@DefaultValue("true") boolean datasource, @DefaultValue("true") boolean ssl) {
	}

	/**
	 * The fingerprint in the info endpoint.
	 *
	 * @param key HMAC key under which secrets enter the fingerprint. Without one, they
	 * enter by their store's version id only.
	 */
	public record Fingerprint(@Nullable Secret key) {
	}

}
